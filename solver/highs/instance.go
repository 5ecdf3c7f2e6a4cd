package highs

import (
	"errors"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/backend"
)

var errRefused = errors.New("HiGHS refused the model: a coefficient or a bound is too large")

// instance is one Highs object and the record of what it holds.
//
// HiGHS keeps its task scheduler per system thread. Every instance asks for
// one thread, so all the schedulers are alike, none has workers, and an
// instance can move between threads from one call to the next.
type instance struct {
	c   *library
	h   uintptr
	mip bool
	// costScale multiplies each cost that HiGHS is given.
	costScale float64
	mirror    backend.Mirror
	offset    float64
	nonzeros  int
	// newColumns says whether the last update put variables into rows that HiGHS had.
	newColumns bool
	seed       int
	noPresolve bool
	lean       bool
}

func (c *library) newInstance(mip bool, costScale float64) *instance {
	in := &instance{c: c, h: c.create(), mip: mip, costScale: costScale}
	c.setBoolOption(in.h, "output_flag", 0)
	c.setIntOption(in.h, "threads", 1)
	return in
}

func (in *instance) destroy() {
	if in != nil {
		in.c.destroy(in.h)
	}
}

// update sends what has changed in the model.
func (in *instance) update(m *solver.Model) error {
	changes := in.mirror.Update(m)
	in.newColumns = false
	ok := in.changeVars(m.Vars(), changes.Changed) && in.addVars(changes.NewVars, changes.NewEntries) && in.addRows(changes.NewRows)
	if ok && in.mip && len(changes.Changed)+len(changes.NewVars) > 0 {
		ok = in.markIntegers(m.Vars())
	}
	if ok && m.Offset != in.offset {
		in.offset = m.Offset
		ok = in.c.changeOffset(in.h, m.Offset*in.costScale) != callFailed
	}
	if !ok {
		return errRefused
	}
	return nil
}

// columns lays out n variables as HiGHS takes them.
func (in *instance) columns(n int, at func(i int) solver.Variable) (cost, lower, upper []float64) {
	cost, lower, upper = make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range n {
		v := at(i)
		v.Integer = v.Integer && in.mip
		cost[i] = v.Cost * in.costScale
		lower[i], upper[i] = v.Range()
	}
	return cost, lower, upper
}

func (in *instance) changeVars(vars []solver.Variable, set []int32) bool {
	if len(set) == 0 {
		return true
	}
	cost, lower, upper := in.columns(len(set), func(i int) solver.Variable { return vars[set[i]] })
	return in.c.changeCosts(in.h, int32(len(set)), set, cost) != callFailed &&
		in.c.changeBounds(in.h, int32(len(set)), set, lower, upper) != callFailed
}

func (in *instance) addVars(vars []solver.Variable, entries [][]solver.Entry) bool {
	if len(vars) == 0 {
		return true
	}
	cost, lower, upper := in.columns(len(vars), func(i int) solver.Variable { return vars[i] })
	start := make([]int32, len(vars))
	var index []int32
	var value []float64
	for j, column := range entries {
		start[j] = int32(len(index))
		for _, entry := range column {
			index, value = append(index, int32(entry.Row)), append(value, entry.Coef)
		}
	}
	in.nonzeros += len(index)
	in.newColumns = len(index) > 0
	return in.c.addCols(in.h, int32(len(vars)), cost, lower, upper, int32(len(index)), start, index, value) != callFailed
}

func (in *instance) markIntegers(vars []solver.Variable) bool {
	integer := make([]int32, len(vars))
	for j, v := range vars {
		if v.Integer {
			integer[j] = 1
		}
	}
	return in.c.changeIntegrality(in.h, 0, int32(len(vars)-1), integer) != callFailed
}

func (in *instance) addRows(rows []solver.Row) bool {
	if len(rows) == 0 {
		return true
	}
	nonzeros := 0
	for _, row := range rows {
		nonzeros += len(row.Terms)
	}
	lower, upper, start := make([]float64, len(rows)), make([]float64, len(rows)), make([]int32, len(rows))
	index, value := make([]int32, 0, nonzeros), make([]float64, 0, nonzeros)
	for i, row := range rows {
		lower[i], upper[i], start[i] = row.Lower, row.Upper, int32(len(index))
		for _, t := range row.Terms {
			index, value = append(index, int32(t.Var)), append(value, t.Coef)
		}
	}
	in.nonzeros += nonzeros
	return in.c.addRows(in.h, int32(len(rows)), lower, upper, int32(nonzeros), start, index, value) != callFailed
}

func (in *instance) doubleInfo(name string, otherwise float64) float64 {
	value := otherwise
	if in.c.getDoubleInfo(in.h, name, &value) != 0 {
		return otherwise
	}
	return value
}

func (in *instance) hasFeasiblePoint() bool {
	const feasible = 2
	var status int32
	return in.c.getIntInfo(in.h, "primal_solution_status", &status) == 0 && status == feasible
}
