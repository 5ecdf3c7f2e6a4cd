package grid

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Point gives each parameter one value, by name.
type Point map[string]float64

// Optional returns the value of a parameter that has no default, or nil.
func (p Point) Optional(name string) *float64 {
	if v, given := p[name]; given {
		return &v
	}
	return nil
}

// Output is one result at one point.
type Output struct {
	// Name may hold a dot, which nests it in JSON.
	Name string
	// Value is NaN where it does not apply, and +Inf where it has no limit.
	Value   float64
	Meaning string
}

// Row is a point with its results. Every row has the same outputs.
type Row struct {
	Point   Point
	Outputs []Output
}

// Table has a row for each combination of values. The last parameter varies fastest.
type Table struct {
	parameters []*Parameter
	Rows       []Row
}

// NewTable lists the combinations. The caller fills in their outputs.
func NewTable(parameters []*Parameter) (*Table, error) {
	t := &Table{Rows: []Row{{Point: Point{}}}}
	for _, p := range parameters {
		if len(p.Values) == 0 {
			continue
		}
		if len(p.Values) > maxRows/len(t.Rows) {
			return nil, fmt.Errorf("the lists make more than %d combinations: shorten them", maxRows)
		}
		var rows []Row
		for _, row := range t.Rows {
			for _, v := range p.Values {
				point := maps.Clone(row.Point)
				point[p.Name] = v
				rows = append(rows, Row{Point: point})
			}
		}
		t.parameters, t.Rows = append(t.parameters, p), rows
	}
	return t, nil
}

func (t *Table) varying() []*Parameter {
	return slices.DeleteFunc(slices.Clone(t.parameters), func(p *Parameter) bool { return len(p.Values) == 1 })
}

// Fixed describes the parameters that have one value.
func (t *Table) Fixed() string {
	return describe(t.Rows[0].Point, slices.DeleteFunc(slices.Clone(t.parameters), func(p *Parameter) bool { return len(p.Values) > 1 }))
}

func describe(point Point, parameters []*Parameter) string {
	var parts []string
	for _, p := range parameters {
		parts = append(parts, p.Name+"="+p.format(point[p.Name]))
	}
	return strings.Join(parts, ", ")
}

// Select returns the positions of the outputs with the names, or of all if
// there are none. The part before a dot names every output that has it.
func (t *Table) Select(names []string) ([]int, error) {
	var known []string
	var all, chosen []int
	for i, o := range t.Rows[0].Outputs {
		known, all = append(known, o.Name), append(all, i)
	}
	if len(names) == 0 {
		return all, nil
	}
	for _, name := range names {
		before := len(chosen)
		for i, candidate := range known {
			if strings.HasPrefix(Flag(candidate)+".", Flag(name)+".") {
				chosen = append(chosen, i)
			}
		}
		if len(chosen) == before {
			return nil, fmt.Errorf("no output is called %q: choose from %s", name, strings.Join(known, ", "))
		}
	}
	return chosen, nil
}

// Text returns a header and rows of the parameters that vary and the chosen outputs, rounded for reading.
func (t *Table) Text(outputs []int) [][]string {
	return cells(t, t.varying(), outputs, func(name string) string { return name }, (*Parameter).format, Readable)
}

// Cells returns a header and rows of every parameter and the chosen outputs, for a spreadsheet.
func (t *Table) Cells(outputs []int) [][]any {
	return cells(t, t.parameters, outputs, func(name string) any { return name }, (*Parameter).value, func(v float64) any {
		switch {
		case math.IsNaN(v):
			return nil
		case math.IsInf(v, 1):
			return "Inf"
		}
		return v
	})
}

func cells[T any](t *Table, parameters []*Parameter, outputs []int, heading func(string) T, input func(*Parameter, float64) T, output func(float64) T) [][]T {
	rows := make([][]T, 1+len(t.Rows))
	for _, p := range parameters {
		rows[0] = append(rows[0], heading(p.Name))
		for i, row := range t.Rows {
			rows[i+1] = append(rows[i+1], input(p, row.Point[p.Name]))
		}
	}
	for _, o := range outputs {
		rows[0] = append(rows[0], heading(t.Rows[0].Outputs[o].Name))
		for i, row := range t.Rows {
			rows[i+1] = append(rows[i+1], output(row.Outputs[o].Value))
		}
	}
	return rows
}

// Readable writes six digits, or more where it takes more to tell a probability from 1.
func Readable(v float64) string {
	switch {
	case math.IsNaN(v):
		return "-"
	case math.IsInf(v, 1):
		return "any"
	case v > 0.999 && v < 1:
		return strconv.FormatFloat(v, 'g', min(4+int(-math.Log10(1-v)), 16), 64)
	}
	return strconv.FormatFloat(v, 'g', 6, 64)
}

// MarshalJSON writes the table so that a row is an object of its outputs, with
// its point under "parameters", and several rows are a list under "rows".
func (t *Table) MarshalJSON() ([]byte, error) {
	rows := make([]map[string]any, len(t.Rows))
	for i, row := range t.Rows {
		rows[i] = map[string]any{}
		for _, p := range t.parameters {
			put(rows[i], "parameters."+p.Name, p.value(row.Point[p.Name]))
		}
		for _, o := range row.Outputs {
			var value any
			if !math.IsNaN(o.Value) && !math.IsInf(o.Value, 0) {
				value = o.Value
			}
			put(rows[i], o.Name, value)
		}
	}
	if len(rows) == 1 {
		return json.Marshal(rows[0])
	}
	return json.Marshal(map[string]any{"rows": rows})
}

func put(object map[string]any, name string, value any) {
	outer, inner, nested := strings.Cut(name, ".")
	if !nested {
		object[name] = value
		return
	}
	group, exists := object[outer].(map[string]any)
	if !exists {
		group = map[string]any{}
		object[outer] = group
	}
	group[inner] = value
}
