package solver

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const maxSolutionBytes = 1 << 30

// Solution is a point read from another solver's file. Nothing in it has been
// checked against a model.
type Solution struct {
	// Format names the program whose format the file has: "gurobi", "cplex",
	// "highs" or "cbc".
	Format string
	// Values holds the variables by name.
	Values map[string]float64
	// Sparse says that the format may leave out variables that are zero. If
	// not, a missing variable means another model, or a file cut short.
	Sparse bool
	// Objective is the value that the file states, or nil.
	Objective *float64

	// digits is how many the format keeps of a value, or zero for all.
	digits int
}

// Explain returns err, the reason that the solution's values were refused. If the
// file's format has too few digits for one of them, it adds that as the likely cause.
func (s *Solution) Explain(err error) error {
	if err == nil || s.digits == 0 {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(s.Values)) {
		if math.Abs(s.Values[name]) < math.Pow10(s.digits) {
			continue
		}
		format, remedy := "CBC writes only eight digits", "Solve the model with HiGHS, CPLEX or Gurobi, or count traffic in a larger unit"
		if s.Format == "highs" {
			format, remedy = "the pretty style of HiGHS has only six digits", "Have HiGHS write its default style"
		}
		return fmt.Errorf("%w\nThe likely cause is that %s, so %.100s was rounded to %.0f. %s", err, format, name, s.Values[name], remedy)
	}
	return err
}

var errUnknownSolution = errors.New("this is not a solution file of Gurobi (.sol), CPLEX (.sol, XML), HiGHS or CBC")

// ReadSolution reads a solution file of Gurobi (.sol), CPLEX (.sol; the best
// of a pool), HiGHS (raw, sparse or pretty) or CBC, telling which by the
// contents. It refuses a file whose solver found no feasible point.
func ReadSolution(r io.Reader) (*Solution, error) { return readSolution(r, maxSolutionBytes) }

func readSolution(r io.Reader, limit int64) (*Solution, error) {
	limited := &io.LimitedReader{R: r, N: limit + 1}
	text := bufio.NewReader(transform.NewReader(limited, unicode.BOMOverride(transform.Nop)))
	s := &Solution{Values: map[string]float64{}}
	var err error
	if start, _ := text.Peek(512); strings.HasPrefix(strings.TrimSpace(string(start)), "<") {
		err = s.readCPLEX(text)
	} else {
		err = s.readText(&lineReader{scanner: bufio.NewScanner(text)})
	}
	switch {
	case limited.N == 0:
		return nil, fmt.Errorf("the file is larger than the %d MiB allowed for a solution", limit>>20)
	case err != nil:
		return nil, err
	case len(s.Values) == 0 && !s.Sparse:
		return nil, errors.New("the file gives no variable a value")
	}
	return s, nil
}

func (s *Solution) readText(lines *lineReader) (err error) {
	switch {
	case !lines.next():
		err = errors.New("the file is empty")
	case lines.text == "Model status":
		err = s.readHiGHSRaw(lines)
	case lines.text == "Columns":
		err = s.readHiGHSPretty(lines)
	case !strings.HasPrefix(lines.text, "#") && strings.Contains(lines.text, cbcObjective):
		err = s.readCBC(lines)
	default:
		err = s.readGurobi(lines)
	}
	switch {
	case lines.scanner.Err() != nil:
		return fmt.Errorf("line %d: %w", lines.number+1, lines.scanner.Err())
	case err != nil && lines.number > 0:
		return fmt.Errorf("line %d: %w", lines.number, err)
	}
	return err
}

// lineReader yields the lines that are not blank, trimmed.
type lineReader struct {
	scanner *bufio.Scanner
	number  int
	text    string
}

func (l *lineReader) next() bool {
	for l.scanner.Scan() {
		l.number++
		if l.text = strings.TrimSpace(l.scanner.Text()); l.text != "" {
			return true
		}
	}
	l.text = ""
	return false
}

func finite(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%.40q is not a finite number", text)
	}
	return x, nil
}

func (s *Solution) set(name, text string) error {
	if _, twice := s.Values[name]; twice {
		return fmt.Errorf("variable %.100q is given twice", name)
	}
	x, err := finite(text)
	if err != nil {
		return fmt.Errorf("variable %.100q: %w", name, err)
	}
	s.Values[name] = x
	return nil
}

func (s *Solution) setObjective(text string) error {
	x, err := finite(text)
	if err != nil {
		return fmt.Errorf("the objective: %w", err)
	}
	s.Objective = &x
	return nil
}

// checkStatus refuses the statuses after which solvers write a point that is no solution.
func checkStatus(status string) error {
	for _, word := range []string{"infeasible", "unbounded", "no integer", "no solution"} {
		if strings.Contains(strings.ToLower(status), word) {
			return noSolution(status)
		}
	}
	return nil
}

func noSolution(status string) error {
	return fmt.Errorf("the solver found no solution: its status is %.80q", status)
}
