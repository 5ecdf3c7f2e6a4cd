package candidates

import (
	"context"
	"errors"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/planning"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

const (
	// savingGap is the least gap for the designs behind a saving, which is only a guide.
	savingGap = 0.005
	// finalGap is the usual gap of a search. A design within it has too little to gain from a review.
	finalGap = 0.001
)

// MayImprove reports whether Review could return another design than d.
func MayImprove(d *design.Design) bool {
	return len(d.Built) > 0 && (d.Gap == nil || *d.Gap > finalGap)
}

// Review gives the purpose of each span that a verified design of p builds. It
// redesigns without each one that removes no weak point. If that costs less, it
// reviews and returns the cheaper design instead.
func Review(ctx context.Context, solve planning.Solve, p formulation.Problem, d *design.Design, settings formulation.Settings) (*design.Design, []Purpose) {
	settings.Gap = max(settings.Gap, savingGap)
	var purposes []Purpose
	for _, span := range d.Network.Spans {
		if !slices.Contains(d.Built, span.ID) {
			continue
		}
		purpose := weakPointsWithout(d, span)
		purpose.Needed = slices.ContainsFunc(p.Network.Demands, func(demand networks.Demand) bool {
			return demand.Fixed != nil && slices.Contains(slices.Concat(demand.Fixed.Working, demand.Fixed.Backup), span.ID)
		})
		if !purpose.Connects && !purpose.Needed && len(purpose.Exposed) == 0 && ctx.Err() == nil {
			others := slices.DeleteFunc(slices.Clone(d.Built), func(id string) bool { return id == span.ID })
			lesser := p.Settled()
			lesser.Network = p.Network.WithBuilt(others...)
			without, err := planning.InShare(ctx, len(d.Built)-len(purposes), solve, planning.AfterBuilding(lesser), settings)
			purpose.Needed = errors.Is(err, formulation.ErrInfeasible) || without != nil && leftOut(without) > leftOut(d)
			if without != nil && !purpose.Needed {
				without = withOffers(without, d, others)
				if MayImprove(d) && without.TotalCost < d.TotalCost*(1-formulation.Tolerance) && passes(ctx, without, settings) {
					return Review(ctx, solve, p, without, settings)
				}
				purpose.Saving = new(without.TotalCost - d.TotalCost)
			}
		}
		purposes = append(purposes, purpose)
	}
	return d, purposes
}

// leftOut counts what a design is excused from surviving.
func leftOut(d *design.Design) int {
	return len(d.Unprotected) + len(d.UnprotectedNodes) + len(d.Waivers)
}

// withOffers restates a design that took some candidates as given, and knew no
// others, as a rival to d: one that builds those, and is judged by d's bound.
func withOffers(found, d *design.Design, built []string) *design.Design {
	rival := *found
	rival.Network = d.Network.Clone()
	rival.Network.Demands = found.Network.Demands // targets may have given them other levels
	rival.Options.WorkingRoutes, rival.Solver = d.Options.WorkingRoutes, d.Solver
	rival.Built, rival.Spans, rival.Witnesses = built, nil, nil
	rest := found.Spans
	for _, span := range d.Network.Spans {
		if span.Candidate() && !slices.Contains(built, span.ID) {
			rival.Spans = append(rival.Spans, design.Span{ID: span.ID})
			continue
		}
		if rival.Spans, rest = append(rival.Spans, rest[0]), rest[1:]; span.Candidate() {
			rival.BuildCost += *span.BuildCost
		}
	}
	rival.TotalCost += rival.BuildCost
	proof := planning.Prove(rival.TotalCost, d.Bound, d.Status)
	rival.Objective, rival.Status, rival.Bound, rival.Gap = rival.TotalCost, proof.Status, proof.Bound, proof.Gap
	if rival.Targets != nil && rival.Targets.AddedCost == nil && d.Targets.AddedCost != nil {
		rival.Targets.AddedCost = new(*d.Targets.AddedCost + rival.TotalCost - d.TotalCost)
	}
	return &rival
}

// passes verifies a design even when time is up, so that no work is lost.
func passes(ctx context.Context, d *design.Design, settings formulation.Settings) bool {
	verdict, err := restorability.Certify(context.WithoutCancel(ctx), d, planning.CheckerOptions(settings))
	return err == nil && verdict.Valid
}
