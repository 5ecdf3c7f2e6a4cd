package formulation

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver"
)

// wholeTolerance allows for the integrality tolerance of any solver's defaults.
const wholeTolerance = 1e-4

func rejected(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrRejected, fmt.Sprintf(format, args...))
}

// Design turns another solver's solution of the exported model into a verified
// design. Only capacities and working routes are taken from it: the checker
// plans restoration afresh, in whole units. The design has no bound, since a
// solution file proves none.
func (e *Export) Design(ctx context.Context, solution *solver.Solution, o restorability.Options) (*design.Design, error) {
	if e.b.Model == tcmf {
		return nil, errors.New("TCMF measures a design, and makes none")
	}
	if err := e.checkSignature(solution.Values); err != nil {
		return nil, err
	}
	values, err := e.values(solution)
	if err != nil {
		return nil, err
	}
	var split [][]int
	for _, vars := range e.b.split {
		split = append(split, wholeValues(vars, values))
	}
	l := e.b.newLayout(split)
	for k, vars := range e.b.buy {
		l.counts[k] = wholeValues(vars, values)
	}
	d := l.design()
	if e.cycles != nil {
		d = e.cycles.planAt(values).design(l)
	}
	verdict, err := restorability.Certify(ctx, d, o)
	if err != nil {
		return nil, notFoundIfEnded(ctx, err)
	}
	if !verdict.Valid {
		return nil, rejected("its capacities fail the check: %s.\nIf the model had --relax-flows, export and solve it again without", strings.Join(verdict.Problems, "; "))
	}
	d.Solver = design.Solver{Name: solution.Format}
	return d, nil
}

func wholeValues(vars []solver.Var, values []float64) []int {
	whole := make([]int, len(vars))
	for x, v := range vars {
		whole[x] = int(math.Round(values[v]))
	}
	return whole
}

func (e *Export) checkSignature(named map[string]float64) error {
	if _, found := named[e.signature]; found {
		return nil
	}
	const remedy = "Give 'design' the same network and flags that 'export' had, which are at the top of the model file"
	for _, column := range slices.Sorted(maps.Keys(named)) {
		if strings.HasPrefix(column, signaturePrefix) {
			return rejected("it solves another model: it is marked %s, and this one is %s.\n%s", column, e.signature, remedy)
		}
	}
	return rejected("it solves another model, or is cut short: it lacks the column %s.\n%s", e.signature, remedy)
}

// values orders a solution, and checks it against the rows outside the blocks.
func (e *Export) values(solution *solver.Solution) ([]float64, error) {
	values := make([]float64, len(e.b.m.Vars()))
	for v, column := range e.b.m.Vars() {
		value, given := solution.Values[column.Name]
		switch {
		case !given && !solution.Sparse:
			return nil, rejected("it lacks the column %s, so the file is cut short: have the solver write it again", column.Name)
		case value < column.Lower-wholeTolerance || value > maxSolutionValue:
			return nil, rejected("it is infeasible: %s is %v", column.Name, value)
		case column.Integer && math.Abs(value-math.Round(value)) > wholeTolerance:
			return nil, rejected("it is fractional: %s is %v.\nSolve the model as a MIP, not as its LP relaxation", column.Name, value)
		}
		values[v] = value
	}
	for _, row := range e.b.m.Rows() {
		sum, largest := 0.0, 0.0
		for _, t := range row.Terms {
			sum += t.Coef * values[t.Var]
			largest = max(largest, math.Abs(t.Coef*values[t.Var]))
		}
		// Some solvers print only six digits.
		if excess := max(row.Lower-sum, sum-row.Upper); excess > 0.01+1e-5*largest {
			return nil, rejected("it is infeasible: row %s is violated by %.6g.\nCheck that the solver found a solution, and that the file is whole", row.Name, excess)
		}
	}
	return values, nil
}

const maxSolutionValue = 1e12
