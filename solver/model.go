package solver

import (
	"fmt"
	"math"
	"slices"
)

// Var is a handle to a model's variable. Variables count from 0 in the order
// they were added, so a Var indexes Result.Values.
type Var int32

// Variable describes one column. Bounds may be infinite.
type Variable struct {
	Name         string
	Lower, Upper float64
	Cost         float64
	Integer      bool
}

// Range returns the variable's bounds, drawn in to whole numbers if it is an integer.
func (v Variable) Range() (lower, upper float64) {
	const slack = 1e-6 // so that a computed 2.9999999 still allows 3
	if v.Integer {
		return math.Ceil(v.Lower - slack), math.Floor(v.Upper + slack)
	}
	return v.Lower, v.Upper
}

// Term is a coefficient times a variable.
type Term struct {
	Var  Var
	Coef float64
}

// Expr is a sum of terms plus a constant. The zero value is 0.
type Expr struct {
	Terms    []Term
	Constant float64
}

// Add adds coef·v.
func (e *Expr) Add(coef float64, v Var) { e.Terms = append(e.Terms, Term{v, coef}) }

// AddExpr adds coef·other.
func (e *Expr) AddExpr(coef float64, other Expr) {
	for _, t := range other.Terms {
		e.Add(coef*t.Coef, t.Var)
	}
	e.Constant += coef * other.Constant
}

// Value evaluates the expression at a point.
func (e Expr) Value(values []float64) float64 {
	sum := e.Constant
	for _, t := range e.Terms {
		sum += t.Coef * values[t.Var]
	}
	return sum
}

// Row is the constraint Lower ≤ Σ Terms ≤ Upper. Its terms are sorted by
// variable, with no repeats and no zeros.
type Row struct {
	Name         string
	Terms        []Term
	Lower, Upper float64
}

// Entry is a variable's coefficient in one row. Rows count from 0 in the order
// they were added, so Row also indexes Result.Duals.
type Entry struct {
	Row  int
	Coef float64
}

// Model is a linear or mixed-integer minimisation. It keeps its first error
// for Err, so builders need no check after each row. The zero value is empty.
type Model struct {
	// Offset is the constant of the objective.
	Offset float64

	vars []Variable
	rows []Row
	err  error
}

// AddVar adds a variable.
func (m *Model) AddVar(v Variable) Var {
	if math.IsNaN(v.Lower) || math.IsNaN(v.Upper) || math.IsNaN(v.Cost) || math.IsInf(v.Cost, 0) {
		m.fail("variable %q has a bound or cost that is not a number", v.Name)
	}
	m.vars = append(m.vars, v)
	return Var(len(m.vars) - 1)
}

// AddColumn adds a variable that also enters rows already in the model, as
// column generation does. Entries may come in any order, and those of one row
// add up.
func (m *Model) AddColumn(v Variable, entries []Entry) Var {
	column := m.AddVar(v)
	for _, entry := range entries {
		switch {
		case entry.Row < 0 || entry.Row >= len(m.rows):
			m.fail("variable %q enters row %d, which the model does not have", v.Name, entry.Row)
		case math.IsNaN(entry.Coef) || math.IsInf(entry.Coef, 0):
			m.fail("variable %q has a coefficient that is not a finite number", v.Name)
		default:
			m.rows[entry.Row].addToNewest(column, entry.Coef)
		}
	}
	return column
}

// addToNewest adds coef·v for the model's newest variable, whose term sorts last.
func (r *Row) addToNewest(v Var, coef float64) {
	if last := len(r.Terms) - 1; last >= 0 && r.Terms[last].Var == v {
		coef += r.Terms[last].Coef
		r.Terms = r.Terms[:last]
	}
	if coef != 0 {
		r.Terms = append(r.Terms, Term{v, coef})
	}
}

// SetBounds changes a variable's bounds.
func (m *Model) SetBounds(v Var, lower, upper float64) {
	m.vars[v].Lower, m.vars[v].Upper = lower, upper
}

// SetCost changes a variable's coefficient in the objective.
func (m *Model) SetCost(v Var, cost float64) { m.vars[v].Cost = cost }

// SetInteger says whether a variable must be a whole number.
func (m *Model) SetInteger(v Var, integer bool) { m.vars[v].Integer = integer }

// AtLeast adds the row e ≥ bound.
func (m *Model) AtLeast(name string, e Expr, bound float64) { m.addRow(name, e, bound, math.Inf(1)) }

// AtMost adds the row e ≤ bound.
func (m *Model) AtMost(name string, e Expr, bound float64) { m.addRow(name, e, math.Inf(-1), bound) }

// Equal adds the row e = value.
func (m *Model) Equal(name string, e Expr, value float64) { m.addRow(name, e, value, value) }

func (m *Model) addRow(name string, e Expr, lower, upper float64) {
	terms := slices.Clone(e.Terms)
	slices.SortStableFunc(terms, func(a, b Term) int { return int(a.Var - b.Var) })
	merged := terms[:0]
	for _, t := range terms {
		switch {
		case t.Var < 0 || int(t.Var) >= len(m.vars):
			m.fail("row %q uses a variable of another model", name)
		case math.IsNaN(t.Coef) || math.IsInf(t.Coef, 0):
			m.fail("row %q has a coefficient that is not a finite number", name)
		case len(merged) > 0 && merged[len(merged)-1].Var == t.Var:
			merged[len(merged)-1].Coef += t.Coef
		default:
			merged = append(merged, t)
		}
	}
	merged = slices.DeleteFunc(merged, func(t Term) bool { return t.Coef == 0 })
	row := Row{Name: name, Terms: merged, Lower: lower - e.Constant, Upper: upper - e.Constant}
	if math.IsNaN(row.Lower) || math.IsNaN(row.Upper) {
		m.fail("row %q has a bound that is not a number", name)
	}
	m.rows = append(m.rows, row)
}

// Vars returns the variables, which the caller must not change.
func (m *Model) Vars() []Variable { return m.vars }

// Rows returns the rows in the order added, which the caller must not change.
func (m *Model) Rows() []Row { return m.rows }

// LastRow returns the index of the row added last, for an Entry or Result.Duals.
func (m *Model) LastRow() int { return len(m.rows) - 1 }

// Filter returns an independent copy with the same variables and only the
// rows that keep accepts. A nil keep accepts all.
func (m *Model) Filter(keep func(index int, row Row) bool) *Model {
	c := &Model{Offset: m.Offset, vars: slices.Clone(m.vars), err: m.err}
	for i, row := range m.rows {
		if keep == nil || keep(i, row) {
			// The terms are shared, so a column added to the copy must not use their spare room.
			row.Terms = slices.Clip(row.Terms)
			c.rows = append(c.rows, row)
		}
	}
	return c
}

// Err returns the first mistake made in building the model.
func (m *Model) Err() error { return m.err }

func (m *Model) fail(format string, args ...any) {
	if m.err == nil {
		m.err = fmt.Errorf(format, args...)
	}
}
