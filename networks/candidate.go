package networks

import "slices"

// Candidate reports whether the span exists only if its BuildCost is paid.
func (s Span) Candidate() bool { return s.BuildCost != nil }

// HasCandidates reports whether any span is a candidate.
func (n *Network) HasCandidates() bool { return slices.ContainsFunc(n.Spans, Span.Candidate) }

// WithBuilt returns a copy in which the candidates with the given ids are
// ordinary spans, and the other candidates are gone, from risk groups too.
// Demands lose the backup routes and the later traffic that needed those. One
// whose own units need them is kept as it is, and leaves the copy invalid.
func (n *Network) WithBuilt(ids ...string) *Network {
	c, gone := n.Clone(), map[string]bool{}
	c.Spans = c.Spans[:0]
	for _, span := range n.Spans {
		if gone[span.ID] = span.Candidate() && !slices.Contains(ids, span.ID); !gone[span.ID] {
			span.BuildCost = nil
			c.Spans = append(c.Spans, span)
		}
	}
	isGone := func(id string) bool { return gone[id] }
	for g, group := range c.RiskGroups {
		c.RiskGroups[g].Spans = slices.DeleteFunc(slices.Clone(group.Spans), isGone)
	}
	c.RiskGroups = slices.DeleteFunc(c.RiskGroups, func(group RiskGroup) bool { return len(group.Spans) == 0 })
	part := c.parts()
	for i := range c.Demands {
		d := &c.Demands[i]
		if d.Units == 0 && part[d.From] != part[d.To] {
			d.Forecast = nil
		}
		switch {
		case d.Fixed == nil:
		case d.Units == 0 && slices.ContainsFunc(d.Fixed.Working, isGone):
			d.Fixed = nil
		case slices.ContainsFunc(d.Fixed.Backup, isGone):
			d.Fixed = &FixedRoutes{Working: d.Fixed.Working}
		}
	}
	return c
}
