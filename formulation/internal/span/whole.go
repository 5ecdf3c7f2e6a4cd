package span

import (
	"context"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/formulation/internal/span/heuristic"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/formulation/internal/span/separate"
	"github.com/spanplan/spanplan/solver"
)

// maxWholeNonzeros keeps a whole model and its solver within several gigabytes.
const maxWholeNonzeros = 25_000_000

// Whole implements search.Scheme. The model has a block of flows for each failure.
func (sc *Scheme) Whole(ctx context.Context, in *instance.Instance, relaxFlows bool) (*search.WholeModel, error) {
	p, err := sc.prepare(ctx, in, true)
	if err != nil {
		return nil, err
	}
	b, separator := rows.New(p, p.Catalogues, capacity.Unscaled), separate.New(p, sc.pool, nil)
	if addAllRoutes(b, separator); !p.Limited() { // without route limits, the check takes no solver
		err = checkLimits(ctx, p, separator)
	}
	return wholeModel(b, relaxFlows), err
}

func wholeModel(b *rows.Builder, relaxFlows bool) *search.WholeModel {
	p := b.Problem
	w := &search.WholeModel{Core: b.Model, Key: append(search.CostKey(),
		"route_D_Q: units of demand D on its working route Q.",
		"flow_F_I_P: units of span I restored in failure F, on its route P or along span P.")}
	if p.Traits.Pairs == design.PairsMinimised {
		w.Key[0] = "Minimise the units left down, summed over ordered pairs of cuts; down_I_J counts for both orders."
	}
	if p.AllRoutes {
		w.Key = append(w.Key, "send_V_K: working units from node V along span K. build_K: 1 if candidate span K is built.")
	}
	w.Blocks = func(yield func(search.Block) bool) {
		for f := range p.Failures() {
			if !yield(search.Block{Size: b.BlockSize(f), Add: func(m *solver.Model) { b.On(m).AddBlock(f, !relaxFlows) }}) {
				return
			}
		}
	}
	w.Design = func(_ context.Context, values []float64) (*design.Design, error) {
		c := heuristic.RoundRouting(b, values)
		c.Bought = b.Bought.PurchaseAt(values)
		return c.Design(), nil
	}
	return w
}

// solveWhole gives the solver every block at once. With relaxed flows, a
// failure that does not restore in whole units gets a second, whole block.
func (s *state) solveWhole(ctx context.Context) error {
	b, inc := rows.New(s.p, s.p.Catalogues, s.inc.Prices), s.inc
	if addAllRoutes(b, s.separator); wholeModel(b, true).Size(maxWholeNonzeros).Nonzeros > maxWholeNonzeros {
		return fault.Errorf("the whole model would have more than %d nonzeros: use %s, or %w", maxWholeNonzeros, fault.NotWhole, fault.FewerRoutes(s.p.Options))
	}
	for f := range s.p.Failures() {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.AddBlock(f, !inc.Settings.RelaxFlows && !inc.Prices.Wide)
	}
	// Whole flows and nearly free spans give a depth-first solver no end of
	// branches that cost nothing, unless it has a design to start from.
	if inc.Prices.Wide && s.best == nil {
		if err := s.solveRoot(ctx); err != nil {
			return err
		}
	}
	for {
		inc.NoteSize(b.Model)
		inc.Report()
		known := len(s.explicit)
		var offerErr error
		offer := func(values []float64, _ solver.Progress) bool {
			offerErr = s.offer(ctx, heuristic.Round(b, values), b.PointAt(values))
			return offerErr == nil
		}
		options := solver.Options{Gap: inc.Settings.Gap, Improved: offer, Progress: func(at solver.Progress) { inc.RaiseBound(at.Bound / inc.Scale) }}
		if s.best != nil {
			options.Start = s.best.Start(b)
		}
		result, err := inc.SolveToGap(ctx, b.Model, options)
		switch {
		case err != nil:
			return err
		case result.Stop == solver.Infeasible:
			return fault.ErrCalledInfeasible
		}
		inc.RaiseBound(result.Bound / inc.Scale)
		if offerErr != nil || ctx.Err() != nil || !result.Feasible || !offer(result.Values, solver.Progress{}) ||
			inc.Within(max(inc.Settings.Gap, search.ClosedGap)) || len(s.explicit) == known {
			return offerErr
		}
		for _, f := range s.explicit[known:] {
			b.AddBlock(f, true)
		}
	}
}
