package separate

import (
	"context"
	"errors"
	"math"

	"github.com/spanplan/spanplan/formulation/internal/colgen"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

const (
	// With joint routing each solve is slow, so rounding begins once there are
	// spansPerViolation for each violated inequality, and does not wait for the last.
	spansPerViolation = 10
	// bindingSlack is the slack, in modules, below which a rounded row is worth handing on.
	bindingSlack = 0.3
)

// Relaxation is an LP with as many inequalities and working routes as it has needed so far.
type Relaxation struct {
	Rows      *rows.Builder
	Separator *Separator
	// Result is the last optimum. Bound is its value, less what routes that it lacks might save.
	Result solver.Result
	Bound  float64
	// RoundedPerSpan has Tighten also add about so many of the rows that hold only for whole modules and spans.
	RoundedPerSpan int
	// Residuals has it add the long rows of residual.go among those. The model must list its working routes.
	Residuals bool
	// Hasty has Tighten price routes just once between rounds of rows, which soon
	// change the prices anyway. Bound then lags behind Result until the end.
	Hasty bool

	master *colgen.Master[routes.Route]
	// links holds, by demand and candidate span, the linking rows in the model.
	links   map[int]map[int]int
	rounded []solver.Expr
}

// Relax opens the LP of a model. The caller must close it.
func (s *Separator) Relax(b *rows.Builder) (*Relaxation, error) {
	r := &Relaxation{Rows: b, Separator: s}
	if b.Problem.AllRoutes {
		r.startPricing()
	}
	var err error
	if r.master, err = colgen.Open[routes.Route](s.solver, b.Model); err != nil {
		return nil, err
	}
	return r, nil
}

// Close frees the solver. A nil relaxation has none.
func (r *Relaxation) Close() {
	if r != nil {
		r.master.Close()
	}
}

// Tighten solves the LP over all its routes, and adds violated rows until none is
// left, or until goOn, if not nil, says no to a bound on the way.
func (r *Relaxation) Tighten(ctx context.Context, goOn func(bound float64) bool) error {
	pricings := math.MaxInt
	if r.Hasty {
		pricings = 1
	}
	for {
		columns := len(r.Rows.Model.Vars())
		bound, err := r.master.Generate(ctx, pricings, r.priceRoutes)
		if errors.Is(err, colgen.ErrInfeasible) {
			return fault.ErrCalledInfeasible
		} else if err != nil {
			return err
		}
		result, priced := r.master.Result, !r.Hasty || len(r.Rows.Model.Vars()) == columns
		if r.Result, r.Bound = result, bound; goOn != nil && !goOn(bound) {
			return nil
		}
		violated, err := r.Separator.Violated(ctx, r.Rows.PointAt(result.Values))
		if err != nil {
			return err
		}
		p, added := r.Rows.Problem, r.Rows.State(violated...)
		if added == 0 && (r.linkCandidates() > 0 || !priced) {
			continue
		}
		if len(r.rounded) < r.RoundedPerSpan*p.Spans && (added == 0 || p.Joint && !p.AllRoutes && added*spansPerViolation < p.Spans) {
			added += r.AddRounded(r.Separator.violatedRounded(r.Rows, result.Values, r.Residuals))
		}
		if added == 0 {
			return nil
		}
	}
}

// Proven is Bound, less any part of the last optimum that the solver does not vouch for.
func (r *Relaxation) Proven() float64 { return r.Result.Bound + (r.Bound - r.Result.Objective) }

// Solve solves the LP as it stands. One with no optimum has the objective +Inf.
func (r *Relaxation) Solve(ctx context.Context) (solver.Result, error) {
	result, err := r.master.Session.Solve(ctx, solver.Options{Relax: true})
	if result.Stop != solver.Solved {
		result.Objective = math.Inf(1)
	}
	return result, errors.Join(fault.FromSolver(err), ctx.Err())
}

// AddRounded adds rows e ≥ 0 that come from rounding, and returns their number.
func (r *Relaxation) AddRounded(rounded []solver.Expr) int {
	for _, e := range rounded {
		r.Rows.Model.AtLeast("rounded", e, 0)
	}
	r.rounded = append(r.rounded, rounded...)
	return len(rounded)
}

// BindingRounded returns the rounded rows with little slack at the last optimum.
func (r *Relaxation) BindingRounded() (binding []solver.Expr) {
	for _, e := range r.rounded {
		if e.Value(r.Result.Values) < bindingSlack {
			binding = append(binding, e)
		}
	}
	return binding
}
