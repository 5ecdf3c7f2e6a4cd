package design

import "slices"

// AsBuilt returns the design on the network that it leaves behind: built
// candidates are ordinary spans, and the others are gone, so they cannot fail.
// Its costs stay as they are. A design without candidates is returned itself.
func (d *Design) AsBuilt() *Design {
	if !d.Network.HasCandidates() {
		return d
	}
	c, exists := *d, map[string]bool{}
	c.Network = d.Network.WithBuilt(d.Built...)
	for _, span := range c.Network.Spans {
		exists[span.ID] = true
	}
	c.Spans = slices.DeleteFunc(slices.Clone(d.Spans), func(span Span) bool { return !exists[span.ID] })
	return &c
}
