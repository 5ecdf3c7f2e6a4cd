package candidates

import (
	"context"
	"errors"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/planning"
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
	// Needed says that the design's limits cannot be met without it.
	Needed bool
	// Saving is set for any other span, if there was time. It is how much more
	// the cheapest design found costs with the other built spans but not this
	// one, after its build cost.
	Saving *float64
}

// savingGap is the least gap for the designs behind a saving, which is only a guide.
const savingGap = 0.005

// Explain gives the purpose of each span that a verified design builds. It
// redesigns without each one that removes no weak point.
func Explain(ctx context.Context, d *design.Design, settings formulation.Settings) []Purpose {
	settings.Gap = max(settings.Gap, savingGap)
	var purposes []Purpose
	for _, span := range d.Network.Spans {
		if !slices.Contains(d.Built, span.ID) {
			continue
		}
		purpose := weakPointsWithout(d, span)
		if !purpose.Connects && len(purpose.Exposed) == 0 && ctx.Err() == nil {
			others := slices.DeleteFunc(slices.Clone(d.Built), func(id string) bool { return id == span.ID })
			p := formulation.Problem{Network: d.Network.WithBuilt(others...), Model: d.Model, Options: d.Options}
			without, err := planning.Solve(formulation.Solve).InShare(ctx, len(d.Built)-len(purposes), planning.AfterBuilding(p), settings)
			purpose.Needed = errors.Is(err, formulation.ErrInfeasible)
			if without != nil {
				purpose.Saving = new(without.TotalCost + d.BuildCost - *span.BuildCost - d.TotalCost)
			}
		}
		purposes = append(purposes, purpose)
	}
	return purposes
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
