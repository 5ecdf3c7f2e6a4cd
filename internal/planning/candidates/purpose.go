package candidates

import (
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// Purpose says what a built span is for.
type Purpose struct {
	Span networks.Span
	// Connects says that without it, a demand would have no route at all.
	Connects bool
	// Exposed has the failures that would cut a demand off without it, and do not with it.
	Exposed []networks.Failure
	// Needed says that the design's protection, limits, fixed routes or targets cannot be met without it.
	Needed bool
	// Saving is set for any other span, if there was time. It is how much more
	// the cheapest design found costs with the other built spans but not this
	// one, after its build cost.
	Saving *float64
}

func weakPointsWithout(d *design.Design, span networks.Span) Purpose {
	n := d.AsBuilt().Network
	g := routes.NewGraph(n)
	k, _ := g.Span(span.ID)
	cutOff := func(f networks.Failure, alsoDown ...int) (demands int) {
		part := g.Components(append(alsoDown, f.Spans...)...)
		for _, demand := range n.Demands {
			from, _ := g.Node(demand.From)
			to, _ := g.Node(demand.To)
			if part[from] != part[to] && !f.TakesEnd(from, to) {
				demands++
			}
		}
		return demands
	}
	purpose := Purpose{Span: span, Connects: cutOff(networks.Failure{}, k) > 0}
	if purpose.Connects || d.Model.Traits().Protection == networks.Unprotected {
		return purpose
	}
	for f := range n.Failures(d.Options.Failures()...) {
		if cutOff(f, k) > cutOff(f) {
			purpose.Exposed = append(purpose.Exposed, f)
		}
	}
	return purpose
}
