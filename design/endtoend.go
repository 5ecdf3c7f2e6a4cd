package design

// Rerouting is the plan for one failure under end-to-end restoration.
type Rerouting struct {
	// Spans are all the spans that go down, in the network's order, and Node is
	// the node that fails, if one does. Failures that agree in both share a plan.
	Spans []string `json:"spans"`
	Node  string   `json:"node,omitempty"`
	// Routes carry the restored units whose working routes the failure hits,
	// except those that it leaves no route for. In the model Reroute they carry
	// every restored unit that survives, hit or not.
	Routes []Recovery `json:"routes"`
}

// Recovery carries units of a demand during a failure, over spans listed from
// From to To. Demand, From and To are as in the working routes that it replaces.
type Recovery struct {
	Demand string   `json:"demand,omitempty"`
	From   string   `json:"from"`
	To     string   `json:"to"`
	Units  int      `json:"units"`
	Spans  []string `json:"spans"`
}

// Waiver leaves a demand exposed to a failure that does not separate its ends.
// It is for a demand that no one backup protects against every such failure,
// as ducts and route limits can bring about, and needs SkipUnprotectable.
type Waiver struct {
	Demand string `json:"demand,omitempty"`
	From   string `json:"from"`
	To     string `json:"to"`
	// Spans and Node give the failure, as in Rerouting.
	Spans []string `json:"spans"`
	Node  string   `json:"node,omitempty"`
}
