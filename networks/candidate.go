package networks

import "slices"

// Candidate reports whether the span exists only if its BuildCost is paid.
func (s Span) Candidate() bool { return s.BuildCost != nil }

// HasCandidates reports whether any span is a candidate.
func (n *Network) HasCandidates() bool { return slices.ContainsFunc(n.Spans, Span.Candidate) }

// WithBuilt returns a copy in which the candidates with the given ids are
// ordinary spans, and the other candidates are gone, from risk groups too.
func (n *Network) WithBuilt(ids ...string) *Network {
	c, gone := n.Clone(), map[string]bool{}
	c.Spans = c.Spans[:0]
	for _, span := range n.Spans {
		if gone[span.ID] = span.Candidate() && !slices.Contains(ids, span.ID); !gone[span.ID] {
			span.BuildCost = nil
			c.Spans = append(c.Spans, span)
		}
	}
	for g, group := range c.RiskGroups {
		c.RiskGroups[g].Spans = slices.DeleteFunc(slices.Clone(group.Spans), func(id string) bool { return gone[id] })
	}
	c.RiskGroups = slices.DeleteFunc(c.RiskGroups, func(group RiskGroup) bool { return len(group.Spans) == 0 })
	return c
}
