package solver

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Format is a file format for models.
type Format int

// The formats that Write knows.
const (
	MPS       Format = iota + 1 // free MPS, which every solver reads
	CPLEXLP                     // the LP format of CPLEX, also read by Gurobi, HiGHS, CBC and GLPK
	LPSolveLP                   // the LP format of lp_solve, read by lp_solve alone
)

// constantName names a column fixed at 1, which Write adds where a file needs
// one. It carries Model.Offset, since solvers disagree on every other way to
// write a constant. A solution of the file may therefore have a value for it.
const constantName = "objective_constant"

const objectiveName = "objective"

// dialect lays out one format.
type dialect interface {
	// row is given each row, and the variables that its terms refer to.
	row(row Row, vars []Variable)
	// column is given each variable after all of its rows, if used in any.
	// The index is then free for a later block's variable.
	column(index int, v Variable, used bool)
	// sections returns the whole file, once all is given.
	sections(header []string) []*section
}

// Write writes a model to a file that other solvers read, with the lines of
// header as comments at the top.
//
// The model is m and, unless nil, the blocks, which let a file be far larger
// than memory. Each block is called once, with a model that has m's variables
// and no rows. What it adds is written and then dropped, so no other block can
// use its variables. m itself is not changed. Past a few megabytes, the text
// waits in a temporary file until the last block is done.
//
// A name is a letter and then letters, digits and underscores, at most 100 in
// all, and no word that a reader would mistake; see [Labels]. Variables and
// rows with no name are numbered.
func Write(w io.Writer, format Format, m *Model, header []string, blocks iter.Seq[func(*Model)]) error {
	return write(w, format, m, header, blocks, &spool{limit: spoolMemory})
}

func write(w io.Writer, format Format, m *Model, header []string, blocks iter.Seq[func(*Model)], s *spool) error {
	defer s.close()
	f := &fileWriter{model: m.Filter(nil), spool: s, rowNames: newNamer("row"), varNames: newNamer("column")}
	switch format {
	case MPS:
		f.dialect = newMPS(s, len(m.vars))
	case CPLEXLP, LPSolveLP:
		f.dialect = newLP(s, format)
	default:
		return fmt.Errorf("unknown model format %d", format)
	}
	if err := f.writeAll(blocks); err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(w, 1<<16)
	if err := s.writeTo(buffered, f.dialect.sections(commentLines(header))); err != nil {
		return err
	}
	return buffered.Flush()
}

// fileWriter feeds a dialect, and rids the model of what some reader refuses.
type fileWriter struct {
	dialect            dialect
	spool              *spool
	model              *Model
	used               []bool // by variable
	rowNames, varNames *namer
	rows               int
	hasCosts           bool
	// emptyRows wait to the end, to be written over the constant column.
	emptyRows []Row
}

func (f *fileWriter) writeAll(blocks iter.Seq[func(*Model)]) error {
	if err := f.takeRows(); err != nil {
		return err
	}
	if blocks != nil {
		shared := len(f.model.vars)
		for block := range blocks {
			if block == nil {
				continue
			}
			block(f.model)
			if err := f.takeRows(); err != nil {
				return err
			}
			if err := f.takeColumns(shared); err != nil {
				return err
			}
		}
	}
	if err := f.takeColumns(0); err != nil {
		return err
	}
	f.addConstant()
	return nil
}

func (f *fileWriter) takeRows() (err error) {
	m := f.model
	if m.err != nil {
		return m.err
	}
	for j := len(f.used); j < len(m.vars); j++ {
		if m.vars[j].Name, err = f.varNames.take(m.vars[j].Name); err != nil {
			return err
		}
		f.used = append(f.used, false)
	}
	for _, row := range m.rows {
		if row.Name, err = f.rowNames.take(row.Name); err != nil {
			return err
		}
		switch {
		case math.IsInf(row.Lower, 1) || math.IsInf(row.Upper, -1):
			return fmt.Errorf("row %s has an infinite bound that nothing can meet", row.Name)
		case math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1): // says nothing
		case len(row.Terms) == 0:
			f.emptyRows = append(f.emptyRows, row)
		default:
			for _, t := range row.Terms {
				f.used[t.Var] = true
			}
			f.dialect.row(row, m.vars)
			f.rows++
		}
	}
	m.rows = m.rows[:0]
	return f.spool.failure()
}

// takeColumns writes and drops the variables from first on.
func (f *fileWriter) takeColumns(first int) error {
	for j := first; j < len(f.model.vars); j++ {
		v := f.model.vars[j]
		v.Lower, v.Upper = v.Range()
		if !(v.Lower <= v.Upper) || math.IsInf(v.Lower, 1) || math.IsInf(v.Upper, -1) {
			return fmt.Errorf("variable %s has no value between its bounds", v.Name)
		}
		f.hasCosts = f.hasCosts || v.Cost != 0
		f.dialect.column(j, v, f.used[j])
	}
	f.model.vars, f.used = f.model.vars[:first], f.used[:first]
	return nil
}

// addConstant also gives a file the row and the objective term that some readers insist on.
func (f *fileWriter) addConstant() {
	if f.rows == 0 {
		f.emptyRows = append(f.emptyRows, Row{Name: constantName, Upper: math.Inf(1)})
	}
	if f.model.Offset == 0 && f.hasCosts && len(f.emptyRows) == 0 {
		return
	}
	constant := Variable{Name: constantName, Lower: 1, Upper: 1, Cost: f.model.Offset}
	for _, row := range f.emptyRows {
		row.Terms, row.Lower, row.Upper = []Term{{Var: 0, Coef: 1}}, row.Lower+1, row.Upper+1
		f.dialect.row(row, []Variable{constant})
	}
	f.dialect.column(0, constant, false)
}

// sense returns a row's relation, as 'E', 'G' or 'L', and its right-hand side.
func (r Row) sense() (byte, float64) {
	switch {
	case r.Lower == r.Upper:
		return 'E', r.Lower
	case math.IsInf(r.Upper, 1):
		return 'G', r.Lower
	}
	return 'L', r.Upper
}

// numberText is the shortest text that reads back as exactly x.
func numberText(x float64) string {
	switch size := math.Abs(x); {
	case size < 1e15 && x == math.Trunc(x):
		return strconv.FormatInt(int64(x), 10)
	case size < 1e15 && size > 1e-4:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'e', -1, 64)
}

// commentLines keeps text inside its comment: no control characters, and no
// line so long that a reader would take its end for the next.
func commentLines(header []string) []string {
	const width = 200
	var lines []string
	for _, text := range header {
		var line []byte
		for _, r := range text {
			if len(line) >= width {
				lines, line = append(lines, string(line)), nil
			}
			if !unicode.IsPrint(r) {
				r = ' '
			}
			line = append(line, string(r)...)
		}
		lines = append(lines, string(line))
	}
	return lines
}

func comments(s *spool, marker string, lines []string) *section {
	section := s.newSection()
	for _, line := range lines {
		section.add(strings.TrimRight(marker+" "+line, " "), "\n")
	}
	return section
}
