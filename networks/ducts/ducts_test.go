package ducts_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/ducts"
)

// route takes km east and north of a place, in turn.
func route(from orb.Point, km ...float64) (line orb.LineString) {
	const kmPerDegree = 111.19508
	for i := 0; i < len(km); i += 2 {
		lon := from.Lon() + km[i]/kmPerDegree/math.Cos(from.Lat()*math.Pi/180)
		line = append(line, orb.Point{math.Remainder(lon, 360), from.Lat() + km[i+1]/kmPerDegree})
	}
	return line
}

func TestSideBySide(t *testing.T) {
	for name, test := range map[string]struct {
		other  []float64 // beside a line from 0 to 10 km east
		wantKm float64
	}{
		"the same route":      {[]float64{10, 0, 4, 0, 0, 0}, 10},
		"150 m apart":         {[]float64{2, 0.15, 5, 0.15}, 3},
		"250 m apart":         {[]float64{0, 0.25, 10, 0.25}, 0},
		"short":               {[]float64{2, 0, 2.9, 0}, 0},
		"out of one site":     {[]float64{0, 0, 0.3, 0, 0.3, 5}, 0},
		"crossing four times": {[]float64{1, 1, 2, -1, 3, 1, 4, -1, 5, 1}, 0},
		"parting at 1 in 10":  {[]float64{0, 0, 10, 1}, 2.01}, // 0.2 × √101
		"two stretches":       {[]float64{0, 0, 2, 0, 2, 3, 7, 3, 7, 0, 10, 0}, 5.4},
	} {
		for _, place := range []orb.Point{{0, 0}, {25, 65}, {179.97, -17}} {
			n := &networks.Network{Spans: []networks.Span{{ID: "S", Geometry: route(place, 0, 0, 10, 0)}, {ID: "straight"}, {ID: "T", Geometry: route(place, test.other...)}}}
			pairs, err := ducts.Undeclared(t.Context(), n)
			if found := len(pairs) == 1 && pairs[0].Spans == [2]string{"S", "T"} && math.Abs(pairs[0].Km-test.wantKm) < 0.005; err != nil || test.wantKm > 0 && !found || test.wantKm == 0 && pairs != nil {
				t.Errorf("%s, at %v: got %v and %v, want %v km", name, place, pairs, err, test.wantKm)
			}
			n.RiskGroups = []networks.RiskGroup{{Spans: []string{"S", "straight"}}, {Spans: []string{"T", "S"}}}
			if pairs, _ := ducts.Undeclared(t.Context(), n); pairs != nil {
				t.Errorf("%s: got %v, though the duct is declared", name, pairs)
			}
		}
	}
}

// BenchmarkUndeclared has 600 spans of 500 points, each beside the next for half its way.
func BenchmarkUndeclared(b *testing.B) {
	n := &networks.Network{}
	for k := range 600 {
		var km []float64
		for i := range 500 {
			km = append(km, float64(k%30*25)+float64(i)/10, float64(k/30*20)+math.Sin(float64(i))/20)
		}
		n.Spans = append(n.Spans, networks.Span{ID: fmt.Sprint(k), Geometry: route(orb.Point{10, 45}, km...)})
	}
	for b.Loop() {
		if pairs, err := ducts.Undeclared(context.Background(), n); err != nil || len(pairs) != 20*29 {
			b.Fatalf("got %d pairs and %v", len(pairs), err)
		}
	}
}
