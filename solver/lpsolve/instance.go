package lpsolve

import (
	"errors"
	"math"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/backend"
)

// Constants of lp_lib.h.
const (
	infinity = 1e30

	rowAtMost  = 1
	rowAtLeast = 2
	rowEqual   = 3

	computeDuals = 524288

	branchCeiling = 0
)

var (
	errRefused = errors.New("it refused the model")
	errAstray  = errors.New("it gave a point that breaks the model")
)

// instance is one lprec and the record of what it holds.
type instance struct {
	c      *library
	lp     uintptr
	mip    bool
	used   bool
	mirror backend.Mirror
	// costScale multiplies each cost that lp_solve is given.
	costScale float64
}

func (c *library) newInstance(mip bool, scaling int32, costScale float64) (*instance, error) {
	in := &instance{c: c, lp: c.makeLP(0, 0), mip: mip, costScale: costScale}
	if in.lp == 0 {
		return nil, errors.New("lp_solve is out of memory")
	}
	c.setVerbose(in.lp, 0)
	c.setScaling(in.lp, scaling)
	if mip {
		// Rounding up keeps a covering model feasible, so the first dive ends in a point.
		c.setFloorFirst(in.lp, branchCeiling)
		// A search cut off at some depth would prove nothing.
		c.setDepthLimit(in.lp, 0)
	} else {
		c.setPresolve(in.lp, computeDuals, 0)
	}
	return in, nil
}

func (in *instance) destroy() {
	if in != nil {
		in.c.deleteLP(in.lp)
	}
}

// update sends what has changed in the model.
func (in *instance) update(m *solver.Model) error {
	changes, vars, ok := in.mirror.Update(m), m.Vars(), true
	for j, entries := range changes.NewEntries {
		ok = ok && in.addColumn(entries)
		changes.Changed = append(changes.Changed, int32(len(vars)-len(changes.NewVars)+j))
	}
	for _, j := range changes.Changed {
		ok = ok && in.setColumn(j+1, vars[j])
	}
	// Row mode is far quicker, but allowed only before the first solve.
	if !in.used {
		in.c.setRowMode(in.lp, true)
	}
	ok = ok && (len(changes.Changed) == 0 || in.setCosts(vars))
	for _, row := range changes.NewRows {
		ok = ok && in.addRow(row)
	}
	if !in.used {
		in.c.setRowMode(in.lp, false)
	}
	in.used = true
	if !ok {
		return errRefused
	}
	return nil
}

func (in *instance) addColumn(entries []solver.Entry) bool {
	if len(entries) == 0 {
		return in.c.addColumn(in.lp, 0, nil, nil)
	}
	values, rows := make([]float64, len(entries)), make([]int32, len(entries))
	for i, entry := range entries {
		values[i], rows[i] = entry.Coef, int32(entry.Row)+1
	}
	return in.c.addColumn(in.lp, int32(len(entries)), values, rows)
}

func (in *instance) setColumn(column int32, v solver.Variable) bool {
	v.Integer = v.Integer && in.mip
	lower, upper := v.Range()
	return in.c.setBounds(in.lp, column, max(lower, -infinity), min(upper, infinity)) &&
		(!v.Integer || in.c.setInt(in.lp, column, true))
}

func (in *instance) setCosts(vars []solver.Variable) bool {
	costs := make([]float64, len(vars)+1)
	for j, v := range vars {
		costs[j+1] = v.Cost * in.costScale
	}
	return in.c.setObjective(in.lp, int32(len(vars)), costs, nil)
}

func (in *instance) addRow(row solver.Row) bool {
	// lp_solve takes nil for a dense row, so even an empty row needs an array.
	values, columns := make([]float64, len(row.Terms)+1), make([]int32, len(row.Terms)+1)
	for i, t := range row.Terms {
		values[i], columns[i] = t.Coef, int32(t.Var)+1
	}
	kind, bound := int32(rowAtLeast), max(row.Lower, -infinity)
	switch {
	case row.Lower == row.Upper:
		kind = rowEqual
	case !math.IsInf(row.Upper, 1):
		kind, bound = rowAtMost, row.Upper
	}
	return in.c.addConstraint(in.lp, int32(len(row.Terms)), values, columns, kind, bound)
}

// point returns the solution, and whether it is one: lp_solve can lose accuracy unawares.
func (in *instance) point(m *solver.Model) ([]float64, bool) {
	const accuracy = 1e-3
	point := make([]float64, len(m.Vars()))
	return point, in.c.getVariables(in.lp, point) && backend.Violation(m, point) <= accuracy
}
