package backend

import (
	"slices"

	"github.com/spanplan/spanplan/solver"
)

// Mirror remembers what a solver has been told of a model. The zero value has
// been told nothing.
type Mirror struct {
	vars []solver.Variable
	rows int
}

// Changes is what a solver has yet to be told.
type Changes struct {
	// Changed lists, in order, the known variables that are no longer the same.
	Changed []int32
	NewVars []solver.Variable
	// NewEntries holds, for each of NewVars, its entries in the known rows, by row.
	NewEntries [][]solver.Entry
	NewRows    []solver.Row
}

// Update returns the changes since the last call, and takes them as told.
func (r *Mirror) Update(m *solver.Model) Changes {
	vars := m.Vars()
	changes := Changes{NewVars: vars[len(r.vars):], NewRows: m.Rows()[r.rows:]}
	changes.NewEntries = entriesFrom(solver.Var(len(r.vars)), len(changes.NewVars), m.Rows()[:r.rows])
	for j := range r.vars {
		old, now := &r.vars[j], &vars[j]
		if old.Lower != now.Lower || old.Upper != now.Upper || old.Cost != now.Cost || old.Integer != now.Integer {
			changes.Changed = append(changes.Changed, int32(j))
			*old = *now
		}
	}
	r.vars = append(r.vars, changes.NewVars...)
	r.rows = len(m.Rows())
	return changes
}

// entriesFrom returns the columns of the model's last count variables, which
// begin at first. Terms are sorted by variable, so theirs end each row.
func entriesFrom(first solver.Var, count int, rows []solver.Row) [][]solver.Entry {
	if count == 0 {
		return nil
	}
	columns := make([][]solver.Entry, count)
	for i, row := range rows {
		for _, t := range slices.Backward(row.Terms) {
			if t.Var < first {
				break
			}
			columns[t.Var-first] = append(columns[t.Var-first], solver.Entry{Row: i, Coef: t.Coef})
		}
	}
	return columns
}
