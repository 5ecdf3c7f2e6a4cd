package grid

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestListsAndRanges(t *testing.T) {
	for _, c := range []struct {
		whole      bool
		list, want string
	}{
		{false, "0.5", "0.5"},
		{false, "3, 1,3", "3,1"},
		{false, "1:3,10", "1,2,3,10"},
		{false, "0:0.3:0.1", "0,0.1,0.2,0.3"},
		{false, "0:1:0.4", "0,0.4,0.8"},
		{false, "0.01:10:log4", "0.01,0.1,1,10"},
		{false, "1:10:log3", "1,3.16,10"},
		{true, "1:4:log7", "1,2,3,4"},
		{true, "1e6", "1000000"},
		{false, "", "not a number"},
		{false, "nan", "not a number"},
		{false, "1:2:3:4", "not a number"},
		{false, "3:1", "runs backwards"},
		{false, "0.9:0.99", "needs a step"},
		{false, "1:3:0", "step above zero"},
		{false, "0:1:log5", "above zero"},
		{false, "1:9:log", "number of values"},
		{false, "0:1:1e-300", "at most 100000"},
		{true, "2.5", "whole number"},
		{true, "1e30", "too large"},
	} {
		p := Parameter{Whole: c.whole, Values: []float64{99}}
		if err := p.Set(c.list); err == nil && p.String() != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gave %v and error %v, want %s", c.list, &p, err, c.want)
		}
	}
}

func productTable(t *testing.T, xs ...float64) *Table {
	table, err := NewTable([]*Parameter{
		{Name: "sign", Words: []string{"minus", "plus"}, Values: []float64{1}},
		{Name: "unset"}, {Name: "a", Values: []float64{2}}, {Name: "x", Values: xs},
	})
	if err != nil {
		t.Fatal(err)
	}
	for i, row := range table.Rows {
		table.Rows[i].Outputs = []Output{{Name: "f.ax", Value: row.Point["a"] * row.Point["x"]}, {Name: "none", Value: math.NaN()}}
	}
	return table
}

func TestDocument(t *testing.T) {
	const row = `{"f":{"ax":6},"none":null,"parameters":{"a":2,"sign":"plus","x":3}}`
	for want, table := range map[string]*Table{row: productTable(t, 3), `{"rows":[` + row + "," + row + "]}": productTable(t, 3, 3)} {
		if got, err := json.Marshal(table); err != nil || string(got) != want {
			t.Errorf("got %s and error %v, want %s", got, err, want)
		}
	}
}

func TestCellsHaveEveryParameter(t *testing.T) {
	want := "[[sign a x f.ax none] [plus 2 3 6 <nil>] [plus 2 0.5 1 <nil>]]"
	if got := fmt.Sprint(productTable(t, 3, 0.5).Cells([]int{0, 1})); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestChartFollowsTheSpacingOfX(t *testing.T) {
	for want, table := range map[string]*Table{"true 1 2": productTable(t, 100, 10, 1), "false 10 20": productTable(t, 10, 55, 100)} {
		x, err := table.Abscissa("")
		if err != nil {
			t.Fatal(err)
		}
		c, err := table.Chart(x, []int{0})
		if err != nil {
			t.Fatal(err)
		}
		if first := c.Series[0].Points[0]; fmt.Sprint(c.X.Log, first.X, first.Y) != want {
			t.Errorf("log %v and first point %v, want %s", c.X.Log, first, want)
		}
	}
}

func TestReadableNeverRoundsUpToOne(t *testing.T) {
	for v, want := range map[float64]string{0.99999999760034: "0.9999999976", 0.4706652670: "0.470665", 1: "1", math.Inf(1): "any"} {
		if got := Readable(v); got != want {
			t.Errorf("%v is written %s, want %s", v, got, want)
		}
	}
}
