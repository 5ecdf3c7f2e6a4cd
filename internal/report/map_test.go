package report

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"math"
	"math/cmplx"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

func given(network string) *design.Design {
	return must(design.FromNetwork(must(networks.ReadJSON(strings.NewReader(network)))))
}

// A, B and C lie on one line. A and B are joined twice, and A and C past B.
const inLine = `{"name": "<&>", "nodes": [{"id": "A", "x": 0, "y": 0}, {"id": "]]><b>", "x": 1, "y": 0}, {"id": "C", "x": 2, "y": 0}], "spans": [
	{"id": "one", "from": "A", "to": "]]><b>", "working": 6, "spare": 2}, {"id": "twin", "from": "]]><b>", "to": "A", "working": 0, "spare": 4},
	{"id": "next", "from": "]]><b>", "to": "C", "working": 2, "spare": 0}, {"id": "past", "from": "A", "to": "C", "working": 0, "spare": 0}]}`

func TestMapFileShowsCapacityByWidth(t *testing.T) {
	var file bytes.Buffer
	if err := NewMap(given(inLine), false).WriteSVG(&file); err != nil {
		t.Fatal(err)
	}
	type stroke struct {
		Colour string  `xml:"stroke,attr"`
		Width  float64 `xml:"stroke-width,attr"`
	}
	type layer struct {
		Class string `xml:"class,attr"`
		Items []struct {
			Title   string   `xml:"title"`
			Strokes []stroke `xml:"path"`
		} `xml:"g"`
	}
	var drawing struct {
		Title  string  `xml:"title"`
		Layers []layer `xml:"svg>g"`
	}
	if err := xml.Unmarshal(file.Bytes(), &drawing); err != nil {
		t.Fatal(err)
	}
	spans := drawing.Layers[slices.IndexFunc(drawing.Layers, func(l layer) bool { return l.Class == "spans" })].Items
	if drawing.Title != "Map of <&>" || spans[0].Title != "one (A-]]><b>): 6 units working, 2 spare" {
		t.Errorf("the titles are %q and %q", drawing.Title, spans[0].Title)
	}
	// The largest span has 8 units, and is 12 wide.
	for k, want := range [][]stroke{{{spareInk, 12}, {workingInk, 9}}, {{spareInk, 6}}, {{workingInk, 3}}, {{mutedInk, 1.2}}} {
		if !reflect.DeepEqual(spans[k].Strokes, want) {
			t.Errorf("%s is drawn as %v, want %v", spans[k].Title, spans[k].Strokes, want)
		}
	}
}

func TestNoSpanHidesAnother(t *testing.T) {
	m := NewMap(given(inLine), false)
	middle := func(k int) complex128 { return m.shapes[k].at(m.shapes[k].length() / 2) }
	if apart := cmplx.Abs(middle(0) - middle(1)); apart <= m.widest {
		t.Errorf("parallel spans are %v apart", apart)
	}
	if apart := cmplx.Abs(middle(3) - m.layout.Nodes[1]); apart <= m.radius {
		t.Errorf("a span passes %v from a node", apart)
	}
}

func TestBoxesPartAsTheMapIsZoomed(t *testing.T) {
	label := box{half: 20 + 5i}
	for _, test := range []struct {
		other box
		want  float64
	}{
		{box{anchor: 10, half: 20 + 5i}, 4},
		{box{anchor: 10 + 5i, half: 20 + 5i}, 2},
		{box{anchor: 10, offset: 20i, half: 20 + 5i}, 0},
		{box{anchor: 10, half: 20 + 5i, shownFrom: 5}, 0},
	} {
		if got := label.partsAt(test.other); math.Abs(got-test.want) > 1e-9 {
			t.Errorf("parts from %+v at %v, want %v", test.other, got, test.want)
		}
	}
}

func TestHeatMapShadesEachPair(t *testing.T) {
	d := given(inLine)
	r2 := must(must(restorability.NewAnalyzer(t.Context(), d, restorability.Options{})).R2(t.Context(), restorability.Optimal))
	for _, test := range []struct {
		perCell, x, y int
		want          color.Color
	}{
		{1, 125, 125, color.White},      // a span with itself
		{1, 375, 125, shades[5].colour}, // one and twin: none of 6 restored
		{1, 625, 125, shades[3].colour}, // one and next: 4 of 8
		{1, 875, 375, shades[0].colour}, // twin and past: nothing to lose
		{2, 250, 250, shades[5].colour}, // the worst of its block
	} {
		if got := heatImage(r2, 4, test.perCell).At(test.x, test.y); got != test.want {
			t.Errorf("%+v is %v", test, got)
		}
	}
	for i := range shades[1:] {
		grey := func(i int) int { return int(color.GrayModel.Convert(shades[i].colour).(color.Gray).Y) }
		if grey(i)-grey(i+1) < 15 {
			t.Errorf("in grey, %s is hardly darker than %s", shades[i+1].text, shades[i].text)
		}
	}
}

func TestLongTablesAreCutAndSaySo(t *testing.T) {
	rows := [][]string{{"Name", "Blank", "Cost"}}
	for range mostRows + 7 {
		rows = append(rows, []string{"06n14s1", "", "1,200.50"})
	}
	var page strings.Builder
	if err := (&Page{Sections: []Section{{Blocks: []Block{{Table: &Table{Rows: rows}}}}}}).Write(&page); err != nil {
		t.Fatal(err)
	}
	if n := strings.Count(page.String(), `<tr><td>06n14s1</td><td class="n">1,200.50</td></tr>`); n != mostRows {
		t.Errorf("%d rows are written", n)
	}
	if !strings.Contains(page.String(), "The last 7 rows are left out") {
		t.Error("the page does not say that rows are left out")
	}
}
