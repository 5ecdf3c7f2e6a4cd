package solver

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

var errCutShort = errors.New("the file ends too soon; copy it again, or have the solver write it again")

func unexpected(lines *lineReader, want string) error {
	if lines.text == "" {
		return errCutShort
	}
	return fmt.Errorf("expected %s, but found %.80q", want, lines.text)
}

// readGurobi reads "name value" lines and # comments.
func (s *Solution) readGurobi(lines *lineReader) error {
	s.Format = "gurobi"
	for more := true; more; more = lines.next() {
		var err error
		fields := strings.Fields(lines.text)
		objective, isObjective := strings.CutPrefix(lines.text, "# Objective value =")
		switch {
		case isObjective:
			err = s.setObjective(objective)
		case lines.text[0] == '#':
		case len(fields) == 2:
			err = s.set(fields[0], fields[1])
		default:
			err = unexpected(lines, "a name and a value")
		}
		if err != nil && !isObjective && s.Objective == nil && len(s.Values) == 0 {
			return errUnknownSolution
		}
		if err != nil {
			return err
		}
	}
	return nil
}

const cbcObjective = " - objective value"

// readCBC reads a status line, then "index name value reduced-cost" lines.
func (s *Solution) readCBC(lines *lineReader) error {
	s.Format, s.Sparse, s.digits = "cbc", true, 8
	status, objective, _ := strings.Cut(lines.text, cbcObjective)
	if err := checkStatus(status); err != nil {
		return err
	}
	if err := s.setObjective(objective); err != nil {
		return err
	}
	for last, sawRows := -1, false; lines.next(); {
		// Two stars mark a value outside its bounds, which is for the caller to judge.
		fields := strings.Fields(strings.TrimPrefix(lines.text, "**"))
		if len(fields) != 4 {
			return unexpected(lines, "an index, a name and two numbers")
		}
		index, err := strconv.Atoi(fields[0])
		if err != nil {
			return unexpected(lines, "an index")
		}
		if index <= last && !sawRows {
			// With "printingOptions all" the rows come first, and the count restarts.
			clear(s.Values)
			sawRows = true
		}
		last = index
		if err := s.set(fields[1], fields[2]); err != nil {
			return err
		}
	}
	return nil
}

// readHiGHSRaw reads the default style, and the sparse one, which has a
// negative count of columns and an index after each value.
func (s *Solution) readHiGHSRaw(lines *lineReader) error {
	s.Format = "highs"
	lines.next()
	status := lines.text
	if err := checkStatus(status); err != nil {
		return err
	}
	if lines.next(); lines.text != "# Primal solution values" {
		return unexpected(lines, `"# Primal solution values"`)
	}
	if lines.next(); lines.text == "None" || lines.text == "Infeasible" {
		return noSolution(status)
	}
	lines.next()
	objective, ok := strings.CutPrefix(lines.text, "Objective")
	if !ok {
		return unexpected(lines, "the objective")
	}
	if err := s.setObjective(objective); err != nil {
		return err
	}
	// From version 1.16 the bound and the gap come next, and "sparse" may follow the count.
	for lines.next() && !strings.HasPrefix(lines.text, "#") {
	}
	count, ok := strings.CutPrefix(strings.TrimSuffix(lines.text, " sparse"), "# Columns ")
	count, s.Sparse = strings.CutPrefix(count, "-")
	columns, err := strconv.Atoi(count)
	if !ok || err != nil {
		return unexpected(lines, "the number of columns")
	}
	s.Sparse = s.Sparse || columns == 0
	for range columns {
		lines.next()
		fields := strings.Fields(lines.text)
		if len(fields) < 2 || fields[0] == "#" {
			return unexpected(lines, "a name and a value")
		}
		if err := s.set(fields[0], fields[1]); err != nil {
			return err
		}
	}
	if !s.Sparse && (!lines.next() || !strings.HasPrefix(lines.text, "# Rows")) {
		return unexpected(lines, `"# Rows"`)
	}
	return nil
}

// readHiGHSPretty reads the tables of the pretty style, whose Status and Dual
// columns may be blank.
func (s *Solution) readHiGHSPretty(lines *lineReader) error {
	s.Format, s.digits = "highs", 6
	if lines.next(); !strings.HasPrefix(lines.text, "Index") {
		return unexpected(lines, "the heading of the columns")
	}
	blank := false
	for lines.next() && lines.text != "Rows" {
		fields := strings.Fields(lines.text)
		numbers := slices.DeleteFunc(slices.Clone(fields[:len(fields)-1]), func(field string) bool {
			_, err := strconv.ParseFloat(field, 64)
			return err != nil
		})
		const primal = 3 // after the index and the bounds
		if len(numbers) <= primal {
			blank = true
		} else if err := s.set(fields[len(fields)-1], numbers[primal]); err != nil {
			return err
		}
	}
	status := ""
	for lines.next() {
		if text, ok := strings.CutPrefix(lines.text, "Model status: "); ok {
			status = text
			if blank || checkStatus(status) != nil {
				return noSolution(status)
			}
		}
		if objective, ok := strings.CutPrefix(lines.text, "Objective value:"); ok && status != "" {
			return s.setObjective(objective)
		}
	}
	return errCutShort
}
