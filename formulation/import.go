package formulation

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver"
)

const (
	// wholeTolerance allows for the integrality tolerance of any solver's defaults.
	wholeTolerance = 1e-4
	// A row may be off by rowTolerance, plus printedShare of its largest term, since some solvers print only six digits.
	rowTolerance, printedShare = 0.01, 1e-5
	// maxSolutionValue keeps counts far from overflow.
	maxSolutionValue = 1e12
)

// Design turns another solver's solution of the exported model into a verified
// design. Only capacities and working routes are taken from it: the checker
// plans restoration afresh, in whole units. The design has no bound, since a
// solution file proves none.
func (e *Export) Design(ctx context.Context, solution *solver.Solution, o restorability.Options) (*design.Design, error) {
	if e.in.Traits.Stated {
		return nil, errors.New("TCMF measures a design, and makes none")
	}
	if err := e.checkSignature(solution.Values); err != nil {
		return nil, err
	}
	values, err := e.values(solution)
	if err != nil {
		return nil, solution.Explain(err)
	}
	d, err := e.whole.Design(ctx, values)
	if err != nil {
		return nil, fault.OrEnded(ctx, err)
	}
	verdict, err := restorability.Certify(ctx, d, o)
	if err != nil {
		return nil, fault.OrEnded(ctx, err)
	}
	if !verdict.Valid {
		return nil, solution.Explain(fault.Rejected("its capacities fail the check: %s.\nIf the model had %s, export and solve it again without",
			strings.Join(verdict.Problems, "; "), fault.RelaxFlows))
	}
	d.Solver = design.Solver{Name: solution.Format}
	return d, nil
}

func (e *Export) checkSignature(named map[string]float64) error {
	if _, found := named[e.signature]; found {
		return nil
	}
	for _, column := range slices.Sorted(maps.Keys(named)) {
		if strings.HasPrefix(column, signaturePrefix) {
			return fault.Rejected("it solves another model: it is marked %s, and this one is %s.\nGive %s", column, e.signature, fault.SameProblem)
		}
	}
	return fault.Rejected("it solves another model, or is cut short: it lacks the column %s.\nGive %s", e.signature, fault.SameProblem)
}

// values orders a solution, and checks it against the rows outside the blocks.
func (e *Export) values(solution *solver.Solution) ([]float64, error) {
	values := make([]float64, len(e.whole.Core.Vars()))
	for v, column := range e.whole.Core.Vars() {
		value, given := solution.Values[column.Name]
		switch {
		case !given && !solution.Sparse:
			return nil, fault.Rejected("it lacks the column %s, so the file is cut short: have the solver write it again", column.Name)
		case value < column.Lower-wholeTolerance || value > maxSolutionValue:
			return nil, fault.Rejected("it is infeasible: %s is %v", column.Name, value)
		case column.Integer && math.Abs(value-math.Round(value)) > wholeTolerance:
			return nil, fault.Rejected("it is fractional: %s is %v.\nSolve the model as a MIP, not as its LP relaxation", column.Name, value)
		}
		values[v] = value
	}
	for _, row := range e.whole.Core.Rows() {
		sum, largest := 0.0, 0.0
		for _, t := range row.Terms {
			sum += t.Coef * values[t.Var]
			largest = max(largest, math.Abs(t.Coef*values[t.Var]))
		}
		if excess := max(row.Lower-sum, sum-row.Upper); excess > rowTolerance+printedShare*largest {
			return nil, fault.Rejected("it is infeasible: row %s is violated by %.6g.\nCheck that the solver found a solution, and that the file is whole", row.Name, excess)
		}
	}
	return values, nil
}
