package highs

import (
	"fmt"
	"unsafe"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/backend"
	"github.com/spanplan/spanplan/solver/internal/dynlib"
)

// Older releases are not trusted: 1.12 prints on standard output whatever its
// options, and wrong optima have been reported for 1.13 and 1.14.
const oldestMinorVersion = 15

// library is the part of highs_c_api.h in use. Functions that return an int32
// return callFailed on an error.
type library struct {
	solver solver.Solver // the library as its users see it

	versionMajor, versionMinor, versionPatch func() int32

	create                            func() uintptr
	destroy                           func(h uintptr)
	run, clearSolver, zeroAllClocks   func(h uintptr) int32
	getModelStatus, getSizeofHighsInt func(h uintptr) int32

	setBoolOption, setIntOption func(h uintptr, name string, value int32) int32
	setDoubleOption             func(h uintptr, name string, value float64) int32
	setStringOption             func(h uintptr, name, value string) int32
	getIntInfo                  func(h uintptr, name string, value *int32) int32
	getInt64Info                func(h uintptr, name string, value *int64) int32
	getDoubleInfo               func(h uintptr, name string, value *float64) int32

	addCols           func(h uintptr, n int32, cost, lower, upper []float64, nonzeros int32, start, index []int32, value []float64) int32
	addRows           func(h uintptr, n int32, lower, upper []float64, nonzeros int32, start, index []int32, value []float64) int32
	changeCosts       func(h uintptr, n int32, set []int32, cost []float64) int32
	changeBounds      func(h uintptr, n int32, set []int32, lower, upper []float64) int32
	changeIntegrality func(h uintptr, first, last int32, integer []int32) int32
	changeOffset      func(h uintptr, offset float64) int32

	getSolution func(h uintptr, values, reducedCosts, activities, duals []float64) int32
	setSolution func(h uintptr, values, activities, reducedCosts, duals []float64) int32

	setCallback     func(h, callback, userData uintptr) int32
	startCallback   func(h uintptr, kind int32) int32
	getCallbackItem func(out uintptr, name string) unsafe.Pointer
}

const callFailed = -1

func openLibrary(path string) (solver.Solver, error) {
	if err := checkIntact(path); err != nil {
		return nil, err
	}
	c := new(library)
	err := dynlib.Bind(path, map[string]any{
		"Highs_versionMajor":                 &c.versionMajor,
		"Highs_versionMinor":                 &c.versionMinor,
		"Highs_versionPatch":                 &c.versionPatch,
		"Highs_create":                       &c.create,
		"Highs_destroy":                      &c.destroy,
		"Highs_run":                          &c.run,
		"Highs_clearSolver":                  &c.clearSolver,
		"Highs_zeroAllClocks":                &c.zeroAllClocks,
		"Highs_getModelStatus":               &c.getModelStatus,
		"Highs_getSizeofHighsInt":            &c.getSizeofHighsInt,
		"Highs_setBoolOptionValue":           &c.setBoolOption,
		"Highs_setIntOptionValue":            &c.setIntOption,
		"Highs_setDoubleOptionValue":         &c.setDoubleOption,
		"Highs_setStringOptionValue":         &c.setStringOption,
		"Highs_getIntInfoValue":              &c.getIntInfo,
		"Highs_getInt64InfoValue":            &c.getInt64Info,
		"Highs_getDoubleInfoValue":           &c.getDoubleInfo,
		"Highs_addCols":                      &c.addCols,
		"Highs_addRows":                      &c.addRows,
		"Highs_changeColsCostBySet":          &c.changeCosts,
		"Highs_changeColsBoundsBySet":        &c.changeBounds,
		"Highs_changeColsIntegralityByRange": &c.changeIntegrality,
		"Highs_changeObjectiveOffset":        &c.changeOffset,
		"Highs_getSolution":                  &c.getSolution,
		"Highs_setSolution":                  &c.setSolution,
		"Highs_setCallback":                  &c.setCallback,
		"Highs_startCallback":                &c.startCallback,
		"Highs_getCallbackDataOutItem":       &c.getCallbackItem,
	})
	if err != nil {
		return nil, err
	}
	version := fmt.Sprintf("%d.%d.%d", c.versionMajor(), c.versionMinor(), c.versionPatch())
	if c.versionMajor() != 1 || c.versionMinor() < oldestMinorVersion {
		return nil, fmt.Errorf("%s is HiGHS %s, but 1.%d or a later 1.x is needed", path, version, oldestMinorVersion)
	}
	h := c.create()
	defer c.destroy(h)
	if c.getSizeofHighsInt(h) != 4 {
		return nil, fmt.Errorf("%s was built with 64-bit integers, but the usual 32-bit build is needed", path)
	}
	c.solver = backend.NewSolver("highs", version, path, func(m *solver.Model) solver.Session { return &session{c: c, model: m} })
	return c.solver, nil
}
