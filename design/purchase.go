package design

// Purchase says what must be bought for one span.
type Purchase struct {
	Span      string  `json:"span"`
	From      string  `json:"from"`
	To        string  `json:"to"`
	Length    float64 `json:"length"`
	Installed int     `json:"installed"`
	Working   int     `json:"working"`
	Spare     int     `json:"spare"`
	// Units is the capacity to buy, and Modules the modules that make it up.
	Units   int           `json:"buy_units"`
	Modules []ModuleCount `json:"buy_modules,omitempty"`
	Cost    float64       `json:"cost"`
}

// Purchases lists every span of a verified design, in the network's order.
// Their costs add up to TotalCost.
func (d *Design) Purchases() []Purchase {
	purchases := make([]Purchase, len(d.Spans))
	for k, built := range d.Spans {
		span := d.Network.Spans[k]
		p := Purchase{
			Span: span.ID, From: span.From, To: span.To, Length: span.Length,
			Installed: span.Installed, Working: built.Working, Spare: built.Spare,
			Units: max(built.Working+built.Spare-span.Installed, 0), Modules: built.Modules,
		}
		if len(built.Modules) == 0 {
			p.Cost = float64(p.Units) * span.Cost
		}
		for _, bought := range built.Modules {
			for _, offered := range d.Options.ModulesOn(span) {
				if offered.Size == bought.Size {
					p.Cost += float64(bought.Count) * offered.Cost
				}
			}
		}
		purchases[k] = p
	}
	return purchases
}
