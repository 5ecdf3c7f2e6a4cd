package solver

import "math"

// lpWidth is where a line is broken. With one more term it stays within the
// 255 characters that every reader takes.
const lpWidth = 100

// lp lays out the two LP formats, which differ in little but punctuation.
type lp struct {
	spool                             *spool
	format                            Format
	end                               string // of a statement
	objective, rows, bounds, integers *section
	objectiveWidth                    int
}

func newLP(s *spool, format Format) *lp {
	f := &lp{spool: s, format: format, end: "\n"}
	f.objective, f.rows, f.bounds, f.integers = s.newSection(), s.newSection(), s.newSection(), s.newSection()
	if format == LPSolveLP {
		f.end = ";\n"
	}
	return f
}

// addTerm writes a term on a line of the given width, and returns the new width.
func addTerm(to *section, width int, coef float64, name string) int {
	sign, size := " + ", ""
	if coef < 0 {
		sign = " - "
	}
	if math.Abs(coef) != 1 {
		size = numberText(math.Abs(coef)) + " "
	}
	length := len(sign) + len(size) + len(name)
	if width > 0 && width+length > lpWidth {
		to.add("\n  ")
		width = 0
	}
	to.add(sign, size, name)
	return width + length
}

var relations = map[byte]string{'E': " = ", 'G': " >= ", 'L': " <= "}

func (f *lp) row(row Row, vars []Variable) {
	f.rows.add(" ", row.Name, ":")
	width := len(row.Name)
	for _, t := range row.Terms {
		width = addTerm(f.rows, width, t.Coef, vars[t.Var].Name)
	}
	sense, rhs := row.sense()
	f.rows.add(relations[sense], numberText(rhs), f.end)
}

func (f *lp) column(_ int, v Variable, used bool) {
	// A variable exists only once the objective or a row has mentioned it.
	if v.Cost != 0 || !used {
		f.objectiveWidth = addTerm(f.objective, f.objectiveWidth, v.Cost, v.Name)
	}
	lower := numberText(v.Lower)
	if math.IsInf(v.Lower, -1) {
		lower = map[Format]string{CPLEXLP: "-inf", LPSolveLP: "-1e30"}[f.format]
	}
	switch {
	case !math.IsInf(v.Upper, 1):
		f.bounds.add(" ", lower, " <= ", v.Name, " <= ", numberText(v.Upper), f.end)
	case v.Lower != 0:
		f.bounds.add(" ", v.Name, " >= ", lower, f.end)
	}
	switch {
	case v.Integer && f.format == LPSolveLP:
		f.integers.add("int ", v.Name, f.end)
	case v.Integer:
		f.integers.add(" ", v.Name, f.end)
	}
}

func (f *lp) sections(header []string) []*section {
	s := f.spool
	if f.format == LPSolveLP {
		return []*section{comments(s, "//", header), s.text("min:"), f.objective, s.text(";\n\n"), f.rows, s.text("\n"), f.bounds, s.text("\n"), f.integers}
	}
	file := []*section{comments(s, `\`, header), s.text("Minimize\n ", objectiveName, ":"), f.objective, s.text("\nSubject To\n"), f.rows}
	if !f.bounds.empty() {
		file = append(file, s.text("Bounds\n"), f.bounds)
	}
	if !f.integers.empty() {
		file = append(file, s.text("Generals\n"), f.integers)
	}
	return append(file, s.text("End\n"))
}
