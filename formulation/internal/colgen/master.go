package colgen

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/solver"
)

// ErrInfeasible says that a master's columns so far cannot meet its rows. That
// proves nothing of the other columns, so give a master costly slack columns.
var ErrInfeasible = fault.FromSolver(errors.New("the solver finds a master problem infeasible"))

// Master is a restricted master problem, whose columns each stand for a C.
type Master[C any] struct {
	Model *solver.Model
	// Columns and Vars list what has been added, in order.
	Columns []C
	Vars    []solver.Var
	// Result is the last optimum. It lacks whatever has been added since.
	Result  solver.Result
	Session solver.Session

	known map[string]bool
}

// Open makes a master of a model, which is solved as an LP. The caller must close it.
func Open[C any](s solver.Solver, model *solver.Model) (*Master[C], error) {
	session, err := s.Open(model)
	return &Master[C]{Model: model, Session: session, known: map[string]bool{}}, fault.FromSolver(err)
}

// Close frees the solver. The columns and the last optimum stay readable.
func (m *Master[C]) Close() { m.Session.Close() }

// Add adds a column unless one with its key is there, and reports whether it did.
func (m *Master[C]) Add(key string, column C, v solver.Variable, entries []solver.Entry) bool {
	if m.known[key] {
		return false
	}
	m.known[key] = true
	m.Columns, m.Vars = append(m.Columns, column), append(m.Vars, m.Model.AddColumn(v, entries))
	return true
}

// Pricer looks at the master's Result, and adds columns of negative reduced
// cost, or rows that the point violates. It returns a bound on the LP over all
// columns, or −Inf if it knows none.
type Pricer func(context.Context) (bound float64, err error)

// Generate solves and prices in turn, until the pricer adds nothing or has had
// so many rounds. Result is then current. It returns the pricer's best bound.
func (m *Master[C]) Generate(ctx context.Context, rounds int, price Pricer) (bound float64, err error) {
	size := func() int { return len(m.Model.Vars()) + len(m.Model.Rows()) }
	bound = math.Inf(-1)
	for round := 0; ; round++ {
		if err := m.Solve(ctx); err != nil || round == rounds {
			return bound, err
		}
		before := size()
		found, err := price(ctx)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return bound, err
		}
		if bound = max(bound, found); size() == before {
			return bound, nil
		}
	}
}

// Solve solves the master as it stands, from the last basis.
func (m *Master[C]) Solve(ctx context.Context) error {
	result, err := m.Session.Solve(ctx, solver.Options{Relax: true})
	switch {
	case err != nil:
		return fault.FromSolver(err)
	case ctx.Err() != nil:
		return ctx.Err()
	case result.Stop == solver.Infeasible:
		return ErrInfeasible
	case result.Stop != solver.Solved:
		return fault.FromSolver(fmt.Errorf("the solver ends a master problem as %v", result.Stop))
	}
	m.Result = result
	return nil
}
