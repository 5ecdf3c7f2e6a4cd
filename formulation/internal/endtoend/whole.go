package endtoend

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/admit"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/compact"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/negotiate"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/solver"
)

// mostNonzeros keeps a whole model within about 2 GB.
const mostNonzeros = 15_000_000

// Whole implements search.Scheme.
func (Scheme) Whole(ctx context.Context, in *instance.Instance, relaxFlows bool) (*search.WholeModel, error) {
	p, err := admit.Admit(ctx, in)
	if err != nil {
		return nil, err
	}
	model, err := compact.Build(ctx, in, p.Problem, compact.Options{Prices: capacity.Unscaled, RelaxFlows: relaxFlows, MostNonzeros: mostNonzeros})
	if err != nil {
		return nil, explainSize(err, false)
	}
	model.Offset += in.Network.InstalledCost + in.LeastRouting()
	read := func(ctx context.Context, values []float64) (*design.Design, error) {
		plan, err := wholePlan(ctx, p.Problem, model, values)
		if err != nil {
			return nil, fault.Rejected("%w", err)
		}
		bought := model.Capacities(values)
		for k, need := range p.Needs(p.Loads(plan)) {
			if need > float64(bought[k]) {
				return nil, fault.Rejected("in whole units its routes need %v on span %s, which has %d.\nIf the model had %s, export and solve it again without",
					need, in.Network.Spans[k].ID, bought[k], fault.RelaxFlows)
			}
		}
		return writer{in, p.Problem}.design(plan), nil
	}
	return &search.WholeModel{Core: model.Model, Key: slices.Concat(search.CostKey(), compact.Key()), Design: read}, nil
}

func explainSize(err error, solving bool) error {
	switch {
	case !errors.Is(err, compact.ErrTooLarge):
		return err
	case solving:
		return fault.Errorf("%w, with over %d nonzeros: use %s", err, mostNonzeros, fault.NotWhole)
	}
	return fault.Errorf("%w, with over %d nonzeros: give fewer %s, tighten or drop the route limits, or use %s, which lists no routes",
		err, mostNonzeros, fault.WorkingRoutes, fault.Solve)
}

// wholePlan reads a point of the whole model. Continuous flows are rounded, and
// rerouted to fit the point's capacities as far as that can be done.
func wholePlan(ctx context.Context, p *traffic.Problem, model *compact.Model, values []float64) (traffic.Plan, error) {
	plan, err := model.Plan(values)
	if err != nil {
		return nil, err
	}
	local := negotiate.New(p, 0)
	local.Start(p.Round(plan))
	local.Fit(ctx, model.Capacities(values), longPatience)
	return local.Plan(), nil
}

// solveWhole gives the solver the whole model, to look for a better design than the best.
func (r *run) solveWhole(ctx context.Context, nonzeros int) error {
	relaxed := r.inc.Settings.Whole && r.inc.Settings.RelaxFlows
	model, err := compact.Build(ctx, r.in, r.p, compact.Options{Prices: r.inc.Prices, RelaxFlows: relaxed, MostNonzeros: nonzeros})
	if err != nil {
		return err
	}
	r.inc.NoteSize(model.Model)
	var failed error
	take := func(values []float64) {
		if plan, err := wholePlan(ctx, r.p, model, values); err != nil {
			failed = fault.NotFound("the solver returns a point that is no design: %w", err)
		} else {
			failed = r.offer(ctx, plan)
		}
	}
	options := solver.Options{
		Gap: r.inc.Settings.Gap, Cutoff: r.cutoff(),
		Progress: func(at solver.Progress) { r.inc.RaiseBound(at.Bound / r.inc.Scale) },
		Improved: func(values []float64, _ solver.Progress) bool {
			take(values)
			return failed == nil
		},
	}
	result, err := r.inc.SolveToGap(ctx, model.Model, options)
	if err = cmp.Or(err, failed); err != nil {
		return err
	}
	if result.Stop == solver.Infeasible && r.inc.Best() == nil {
		return fault.ErrCalledInfeasible
	}
	if result.Feasible && ctx.Err() == nil {
		take(result.Values)
	}
	r.inc.RaiseBound(result.Bound / r.inc.Scale)
	return failed
}

// goal is the bound that would close the gap.
func (r *run) goal() float64 { return r.inc.Goal(r.inc.Settings.Gap) }

// cutoff lets a model find only what would bring the best design outside the gap.
func (r *run) cutoff() *float64 {
	if r.inc.Best() == nil {
		return nil
	}
	return new(r.inc.Below(r.goal()) * r.inc.Scale)
}
