// Package grid tabulates a function over every combination of its parameters'
// values, and presents the table as text, JSON, CSV or a chart.
package grid

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// maxRows bounds the values of one parameter, and the combinations of all.
const maxRows = 100_000

// Parameter is a command-line flag that takes one value or many.
type Parameter struct {
	// Name is in snake case; the flag has hyphens.
	Name string
	// Label names the parameter on an axis, and Usage describes the flag.
	Label, Usage string
	// Values begins as the default. A parameter with none is left out of the grid.
	Values []float64
	// Whole allows whole numbers only.
	Whole bool
	// Words, if any, are written in place of the values 0, 1, 2 and so on.
	Words []string
	// Complement plots one minus the value, and Steps plots steps against it.
	Complement, Steps bool
	// Given reports whether the flag was used.
	Given bool
}

// Flag returns the name of the flag for a parameter.
func Flag(name string) string { return strings.ReplaceAll(name, "_", "-") }

// Type names the flag's argument in help.
func (p *Parameter) Type() string { return "LIST" }

func (p *Parameter) String() string {
	texts := make([]string, len(p.Values))
	for i, v := range p.Values {
		texts[i] = p.format(v)
	}
	return strings.Join(texts, ",")
}

func (p *Parameter) format(v float64) string {
	if p.Words != nil {
		return p.Words[int(v)]
	}
	return strconv.FormatFloat(v, 'g', 15, 64)
}

// value is the word that v stands for, or else v.
func (p *Parameter) value(v float64) any {
	if p.Words != nil {
		return p.format(v)
	}
	return v
}

// Set reads values and ranges, separated by commas. A range is FROM:TO in steps
// of 1, FROM:TO:STEP, or FROM:TO:logN for N values evenly spaced on a log scale.
// A repeated flag adds to the list, and a repeated value counts once.
func (p *Parameter) Set(list string) error {
	if !p.Given {
		p.Values, p.Given = nil, true
	}
	for item := range strings.SplitSeq(list, ",") {
		values, err := p.parse(strings.TrimSpace(item))
		if err != nil {
			return err
		}
		if p.Values = append(p.Values, values...); len(p.Values) > maxRows {
			return errTooManyValues
		}
	}
	seen := map[float64]bool{}
	p.Values = slices.DeleteFunc(p.Values, func(v float64) bool {
		repeated := seen[v]
		seen[v] = true
		return repeated
	})
	return nil
}

var errTooManyValues = fmt.Errorf("give at most %d values", maxRows)

func (p *Parameter) parse(item string) ([]float64, error) {
	if p.Words != nil {
		if i := slices.Index(p.Words, item); i >= 0 {
			return []float64{float64(i)}, nil
		}
		return nil, fmt.Errorf("give %s", strings.Join(p.Words, " or "))
	}
	fields := strings.SplitN(item, ":", 3)
	count, isLog := "", false
	if len(fields) == 3 {
		if count, isLog = strings.CutPrefix(fields[2], "log"); isLog {
			fields = fields[:2]
		}
	}
	numbers, err := p.parseNumbers(fields)
	switch {
	case err != nil || len(numbers) == 1:
		return numbers, err
	case numbers[0] > numbers[1]:
		return nil, fmt.Errorf("the range %s runs backwards: put the smaller number first", item)
	case isLog:
		return p.logRange(numbers[0], numbers[1], count)
	case len(numbers) == 3:
		return stepRange(numbers[0], numbers[1], numbers[2])
	case numbers[0] != math.Trunc(numbers[0]) || numbers[1] != math.Trunc(numbers[1]):
		return nil, fmt.Errorf("the range %s needs a step, as in %[1]s:0.01, or a number of values, as in %[1]s:log20", item)
	}
	return stepRange(numbers[0], numbers[1], 1)
}

func (p *Parameter) parseNumbers(fields []string) ([]float64, error) {
	numbers := make([]float64, len(fields))
	for i, field := range fields {
		v, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		switch {
		case err != nil || math.IsNaN(v) || math.IsInf(v, 0):
			return nil, fmt.Errorf("%q is not a number: give one, a list such as 4,8,16, or a range such as 4:16:2 or 1:100:log20", field)
		case p.Whole && v != math.Trunc(v):
			return nil, fmt.Errorf("%s is not a whole number", field)
		case p.Whole && math.Abs(v) > math.MaxInt32:
			return nil, fmt.Errorf("%s is too large", field)
		}
		numbers[i] = v
	}
	return numbers, nil
}

func stepRange(from, to, step float64) ([]float64, error) {
	if step <= 0 {
		return nil, errors.New("give a step above zero")
	}
	steps := math.Floor((to-from)/step + 1e-6)
	if steps >= maxRows {
		return nil, errTooManyValues
	}
	values := make([]float64, int(steps)+1)
	for i := range values {
		values[i] = min(roundTo(from+float64(i)*step, 15), to) // 0.3, not 0.30000000000000004
	}
	return values, nil
}

// logRange rounds the inner values to as few digits as keep them evenly spaced to the eye.
func (p *Parameter) logRange(from, to float64, count string) ([]float64, error) {
	n, err := strconv.Atoi(count)
	switch {
	case err != nil || n < 2:
		return nil, errors.New("follow log with the number of values, at least 2, as in 1:100:log20")
	case n > maxRows:
		return nil, errTooManyValues
	case from <= 0:
		return nil, errors.New("start a log range above zero")
	}
	growth := (math.Log(to) - math.Log(from)) / float64(n-1)
	digits := 3 + int(min(max(-math.Log10(growth), 0), 12))
	values := []float64{from}
	for i := 1; i < n-1; i++ {
		v := math.Exp(math.Log(from) + float64(i)*growth)
		if p.Whole {
			values = append(values, math.Round(v))
		} else {
			values = append(values, roundTo(v, digits))
		}
	}
	return append(values, to), nil
}

func roundTo(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return rounded
}
