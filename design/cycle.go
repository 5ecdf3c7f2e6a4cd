package design

// Cycle is a number of like p-cycles or rings, and the working units assigned
// to them.
type Cycle struct {
	// Spans go once round the cycle, in order.
	Spans  []string `json:"spans"`
	Copies int      `json:"copies"`
	// Size is the spare units that one copy holds on each of its spans. It is 1
	// for a p-cycle. A ring holds as many units again for working traffic.
	Size     int          `json:"size"`
	Protects []Assignment `json:"protects"`
}

// Assignment gives working units of a span to one side of a cycle. They fill
// the copies in order, so the first Size units of every assignment share the
// first copy.
type Assignment struct {
	Span string `json:"span"`
	// Via is the span of the cycle by which the side leaves Span's From node.
	// A span of the cycle has one side, and a straddler two.
	Via   string `json:"via"`
	Units int    `json:"units"`
}
