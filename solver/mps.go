package solver

import "math"

// mps lays out the free MPS on which CPLEX, Gurobi, HiGHS, CBC, GLPK and
// lp_solve agree: no OBJSENSE, no constant in the objective row, and an
// explicit upper bound on each integer column, lest it be taken for binary.
type mps struct {
	spool                      *spool
	rows, columns, rhs, bounds *section
	// shared holds the matrix entries of each of the model's own columns,
	// which any block may add to, and local those of the current block's.
	shared []*section
	local  [][]byte
	// order lists the COLUMNS section; columns is its last, open part.
	order     []*section
	inInteger bool
	// blockColumns come last although they are written first, because
	// lp_solve branches on columns in the order of the file.
	blockColumns []*section
}

func newMPS(s *spool, sharedColumns int) *mps {
	f := &mps{spool: s, rows: s.newSection(), columns: s.newSection(), rhs: s.newSection(), bounds: s.newSection()}
	f.order = []*section{f.columns}
	for range sharedColumns {
		f.shared = append(f.shared, s.newSection())
	}
	return f
}

func (f *mps) row(row Row, vars []Variable) {
	sense, rhs := row.sense()
	f.rows.add(" ", string(sense), " ", row.Name, "\n")
	if rhs != 0 {
		f.rhs.add(" RHS ", row.Name, " ", numberText(rhs), "\n")
	}
	for _, t := range row.Terms {
		entry := [...]string{" ", vars[t.Var].Name, " ", row.Name, " ", numberText(t.Coef), "\n"}
		if int(t.Var) < len(f.shared) {
			f.shared[t.Var].add(entry[:]...)
			continue
		}
		j := int(t.Var) - len(f.shared)
		for len(f.local) <= j {
			f.local = append(f.local, nil)
		}
		for _, text := range entry {
			f.local[j] = append(f.local[j], text...)
		}
	}
}

func (f *mps) column(index int, v Variable, used bool) {
	if index < len(f.shared) && f.blockColumns == nil {
		f.mark(false)
		f.columns = f.spool.newSection()
		f.blockColumns, f.order = f.order, []*section{f.columns}
	}
	f.mark(v.Integer)
	if v.Cost != 0 || !used {
		f.columns.add(" ", v.Name, " ", objectiveName, " ", numberText(v.Cost), "\n")
	}
	if j := index - len(f.shared); j < 0 {
		f.columns = f.spool.newSection()
		f.order = append(f.order, f.shared[index], f.columns)
		f.shared[index] = f.spool.newSection()
	} else if j < len(f.local) {
		f.columns.add(string(f.local[j]))
		f.local[j] = f.local[j][:0]
	}
	f.bound(v)
}

func (f *mps) mark(integer bool) {
	switch {
	case integer && !f.inInteger:
		f.columns.add(" MARKER 'MARKER' 'INTORG'\n")
	case !integer && f.inInteger:
		f.columns.add(" MARKER 'MARKER' 'INTEND'\n")
	}
	f.inInteger = integer
}

func (f *mps) bound(v Variable) {
	noLower, noUpper := math.IsInf(v.Lower, -1), math.IsInf(v.Upper, 1)
	switch {
	case v.Lower == v.Upper:
		f.bounds.add(" FX BND ", v.Name, " ", numberText(v.Lower), "\n")
		return
	case noLower && noUpper:
		f.bounds.add(" FR BND ", v.Name, "\n")
		return
	case noLower:
		f.bounds.add(" MI BND ", v.Name, "\n")
	case v.Lower != 0:
		f.bounds.add(" LO BND ", v.Name, " ", numberText(v.Lower), "\n")
	}
	if !noUpper {
		f.bounds.add(" UP BND ", v.Name, " ", numberText(v.Upper), "\n")
	} else if v.Integer {
		f.bounds.add(" PL BND ", v.Name, "\n")
	}
}

func (f *mps) sections(header []string) []*section {
	f.mark(false)
	s := f.spool
	// Without the word FREE, CBC reads short names by the columns of fixed MPS.
	file := []*section{comments(s, "*", header), s.text("NAME model FREE\nROWS\n N ", objectiveName, "\n"), f.rows, s.text("COLUMNS\n")}
	file = append(append(file, f.order...), f.blockColumns...)
	return append(file, s.text("RHS\n"), f.rhs, s.text("BOUNDS\n"), f.bounds, s.text("ENDATA\n"))
}
