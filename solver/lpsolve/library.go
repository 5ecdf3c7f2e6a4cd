package lpsolve

import (
	"fmt"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/backend"
	"github.com/spanplan/spanplan/solver/internal/dynlib"
)

// library is the part of lp_lib.h in use. Rows and columns count from 1, and
// row 0 is the objective.
type library struct {
	solver solver.Solver // the library as its users see it

	getVersion func(major, minor, release, build *int32)
	makeLP     func(rows, columns int32) uintptr
	deleteLP   func(lp uintptr)
	solve      func(lp uintptr) int32

	setRowMode    func(lp uintptr, on bool) bool
	addColumn     func(lp uintptr, n int32, values []float64, rows []int32) bool
	addConstraint func(lp uintptr, n int32, values []float64, columns []int32, kind int32, bound float64) bool
	setObjective  func(lp uintptr, n int32, values []float64, columns []int32) bool
	setBounds     func(lp uintptr, column int32, lower, upper float64) bool
	setInt        func(lp uintptr, column int32, integer bool) bool

	setVerbose, setScaling, setFloorFirst, setDepthLimit func(lp uintptr, value int32)
	setPresolve                                          func(lp uintptr, mode, loops int32)
	setObjectiveBound                                    func(lp uintptr, bound float64)

	putAbortFunc   func(lp, callback, userData uintptr)
	putMessageFunc func(lp, callback, userData uintptr, mask int32)

	getVariables, getDuals func(lp uintptr, values []float64) bool
	getTotalNodes          func(lp uintptr) int64
}

func openLibrary(path string) (solver.Solver, error) {
	c := new(library)
	err := dynlib.Bind(path, map[string]any{
		"lp_solve_version":  &c.getVersion,
		"make_lp":           &c.makeLP,
		"delete_lp":         &c.deleteLP,
		"solve":             &c.solve,
		"set_add_rowmode":   &c.setRowMode,
		"add_columnex":      &c.addColumn,
		"add_constraintex":  &c.addConstraint,
		"set_obj_fnex":      &c.setObjective,
		"set_bounds":        &c.setBounds,
		"set_int":           &c.setInt,
		"set_verbose":       &c.setVerbose,
		"set_scaling":       &c.setScaling,
		"set_bb_floorfirst": &c.setFloorFirst,
		"set_bb_depthlimit": &c.setDepthLimit,
		"set_presolve":      &c.setPresolve,
		"set_obj_bound":     &c.setObjectiveBound,
		"put_abortfunc":     &c.putAbortFunc,
		"put_msgfunc":       &c.putMessageFunc,
		"get_variables":     &c.getVariables,
		"get_dual_solution": &c.getDuals,
		"get_total_nodes":   &c.getTotalNodes,
	})
	if err != nil {
		return nil, err
	}
	var major, minor, release, build int32
	c.getVersion(&major, &minor, &release, &build)
	version := fmt.Sprintf("%d.%d.%d.%d", major, minor, release, build)
	if major != 5 || minor != 5 {
		return nil, fmt.Errorf("%s is lp_solve %s, but 5.5 is needed", path, version)
	}
	c.solver = backend.NewSolver("lp_solve", version, path, func(m *solver.Model) solver.Session { return &session{c: c, model: m} })
	return c.solver, nil
}
