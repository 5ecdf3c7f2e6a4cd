package grid

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/internal/plot"
)

// maxCurves is about as many as a legend can hold.
const maxCurves = 42

// Abscissa returns the parameter to plot along the x axis: the one named or,
// for an empty name, the one with most values.
func (t *Table) Abscissa(name string) (*Parameter, error) {
	candidates := slices.DeleteFunc(t.varying(), func(p *Parameter) bool { return p.Words != nil })
	if len(candidates) == 0 {
		return nil, errors.New("a plot needs something to vary: give a numeric flag a list or a range, such as 4,8,16 or 1:100:log20")
	}
	if name == "" {
		return slices.MaxFunc(candidates, func(a, b *Parameter) int { return cmp.Compare(len(a.Values), len(b.Values)) }), nil
	}
	var flags []string
	for _, p := range candidates {
		if flags = append(flags, Flag(p.Name)); Flag(p.Name) == Flag(name) {
			return p, nil
		}
	}
	return nil, fmt.Errorf("%q cannot be the x axis: name a flag that has several numbers (%s)", name, strings.Join(flags, ", "))
}

// Chart plots outputs against x, with a curve for each output and each
// combination of the other parameters. The y axis is logarithmic, and so is the
// x axis if its values are spaced that way.
func (t *Table) Chart(x *Parameter, outputs []int) (plot.Chart, error) {
	if curves := len(outputs) * len(t.Rows) / len(x.Values); curves > maxCurves {
		return plot.Chart{}, fmt.Errorf("the plot would have %d curves: shorten the lists or choose fewer outputs, to make at most %d", curves, maxCurves)
	}
	c := plot.Chart{
		Subtitle: t.Fixed(),
		X:        plot.Axis{Label: x.Label, Log: x.isGeometric(), Whole: x.Whole},
		Y:        plot.Axis{Label: t.ordinateLabel(outputs), Log: true},
	}
	for _, o := range outputs {
		c.Series = append(c.Series, t.curves(x, o, len(outputs) > 1)...)
	}
	return c, nil
}

func (t *Table) curves(x *Parameter, output int, nameOutput bool) []plot.Series {
	others := slices.DeleteFunc(t.varying(), func(p *Parameter) bool { return p == x })
	var curves []plot.Series
	for _, row := range t.Rows {
		name, o := describe(row.Point, others), row.Outputs[output]
		if nameOutput {
			name = strings.TrimSuffix(o.Name+", "+name, ", ")
		}
		i := slices.IndexFunc(curves, func(s plot.Series) bool { return s.Name == name })
		if i < 0 {
			i, curves = len(curves), append(curves, plot.Series{Name: name})
		}
		label := describe(row.Point, t.varying()) + ": " + o.Name + "=" + Readable(o.Value)
		curves[i].Points = append(curves[i].Points, plot.Point{X: x.position(row.Point[x.Name]), Y: o.Value, Label: label})
	}
	for i := range curves {
		slices.SortFunc(curves[i].Points, func(a, b plot.Point) int { return cmp.Compare(a.X, b.X) })
		if x.Steps {
			curves[i].Kind = plot.Steps
		}
	}
	return curves
}

func (t *Table) ordinateLabel(outputs []int) string {
	var names []string
	for _, o := range outputs {
		group, _, _ := strings.Cut(t.Rows[0].Outputs[o].Name, ".")
		names = append(names, group)
	}
	if names = slices.Compact(names); len(names) > 1 {
		return strings.Join(names, ", ")
	}
	first := t.Rows[0].Outputs[outputs[0]]
	if len(outputs) == 1 {
		names[0] = first.Name
	}
	return names[0] + ": " + first.Meaning
}

func (p *Parameter) position(v float64) float64 {
	if p.Complement {
		return roundTo(1-v, 15)
	}
	return v
}

// isGeometric reports whether the positions cover a decade or more, and crowd at its lower end.
func (p *Parameter) isGeometric() bool {
	low, high, mean := math.Inf(1), 0.0, 0.0
	for _, v := range p.Values {
		x := p.position(v)
		low, high, mean = min(low, x), max(high, x), mean+x/float64(len(p.Values))
	}
	return low > 0 && high >= 9.99*low && mean < 0.4*(low+high)
}
