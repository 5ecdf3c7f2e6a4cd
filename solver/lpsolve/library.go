package lpsolve

import (
	"fmt"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/dynlib"
)

// library is the part of lp_lib.h in use. Rows and columns count from 1, and
// row 0 is the objective.
type library struct {
	path, version string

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

func openLibrary(path string) (*library, error) {
	c := &library{path: path}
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
	c.version = fmt.Sprintf("%d.%d.%d.%d", major, minor, release, build)
	if major != 5 || minor != 5 {
		return nil, fmt.Errorf("%s is lp_solve %s, but 5.5 is needed", path, c.version)
	}
	return c, nil
}

func (c *library) Name() string    { return "lp_solve" }
func (c *library) Version() string { return c.version }
func (c *library) Path() string    { return c.path }

func (c *library) Open(m *solver.Model) (solver.Session, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	return &session{c: c, model: m}, nil
}
