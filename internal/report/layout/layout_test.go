package layout

import (
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"reflect"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

const room = 800 + 600i

func builtin(t testing.TB, name string, keepCoordinates func(node int) bool) *networks.Network {
	n, err := networks.Builtin(name)
	if err != nil {
		t.Fatal(err)
	}
	n = n.Clone()
	for v, node := range n.Nodes {
		if !keepCoordinates(v) {
			n.Nodes[v] = networks.Node{ID: node.ID}
		}
	}
	return n
}

// lattice has no coordinates.
func lattice(columns, rows int) *networks.Network {
	n := &networks.Network{}
	join := func(v, w int) {
		n.Spans = append(n.Spans, networks.Span{ID: fmt.Sprint(v, "-", w), From: fmt.Sprint(v), To: fmt.Sprint(w), Length: 1})
	}
	for v := range columns * rows {
		n.Nodes = append(n.Nodes, networks.Node{ID: fmt.Sprint(v)})
		if v%columns > 0 {
			join(v-1, v)
		}
		if v >= columns {
			join(v-columns, v)
		}
	}
	return n
}

func onGlobe(places ...place) *networks.Network {
	n := &networks.Network{}
	for v, p := range places {
		n.Nodes = append(n.Nodes, networks.Node{ID: fmt.Sprint(v), Lon: &p.lon, Lat: &p.lat})
	}
	return n
}

func TestPlaneCoordinatesAreOnlyScaled(t *testing.T) {
	n := &networks.Network{Nodes: []networks.Node{{ID: "a", X: new(-10.0), Y: new(5.0)}, {ID: "b", X: new(10.0), Y: new(10.0)}}}
	for yUp, want := range map[bool][]Point{false: {0, 800 + 200i}, true: {200i, 800}} {
		if got := New(n, room, yUp).Nodes; !slices.Equal(got, want) {
			t.Errorf("with yUp %v the nodes are at %v, want %v", yUp, got, want)
		}
	}
}

func TestProjectionKeepsDistancesAndNorth(t *testing.T) {
	for name, n := range map[string]*networks.Network{
		"Madrid, Helsinki, Athens, Dublin": onGlobe(place{-3.7, 40.4}, place{24.9, 60.2}, place{23.7, 38}, place{-6.3, 53.3}),
		"across the date line":             onGlobe(place{174.8, -36.8}, place{-171.8, -13.8}, place{-176.5, -44}, place{178.4, -18.1}),
	} {
		at := New(n, room, false).Nodes
		if real(at[1]) <= real(at[0]) || imag(at[1]) >= imag(at[0]) {
			t.Errorf("%s: the second place is not up and to the right of the first: %v", name, at)
		}
		var scales []float64
		for v := range at {
			for w := range v {
				km, _ := networks.Distance(n.Nodes[v], n.Nodes[w])
				scales = append(scales, cmplx.Abs(at[v]-at[w])/km)
			}
		}
		if slices.Max(scales) > 1.02*slices.Min(scales) {
			t.Errorf("%s: the scales differ by more than 2%%: %v", name, scales)
		}
	}
}

func TestLatticesAreUntangled(t *testing.T) {
	// One is small enough for several attempts, and one needs a sample of pivots.
	for _, n := range []*networks.Network{lattice(5, 4), lattice(24, 14)} {
		if got := clutter(routes.NewGraph(n), New(n, room, false).Nodes); got > 0 {
			t.Errorf("a lattice of %d nodes has clutter %v", len(n.Nodes), got)
		}
	}
}

func TestMissingNodesGoNearTheirTruePlaces(t *testing.T) {
	truth := New(builtin(t, "mesh60", func(int) bool { return true }), room, false)
	l := New(builtin(t, "mesh60", func(v int) bool { return v%3 > 0 }), room, false)
	var from, to []Point
	for v, guessed := range l.Guessed {
		if guessed != (v%3 == 0) {
			t.Fatalf("Guessed[%d] is %v", v, guessed)
		} else if !guessed {
			from, to = append(from, l.Nodes[v]), append(to, truth.Nodes[v])
		}
	}
	move, astray := similarity(from, to), 0.0
	for v, p := range l.Nodes {
		off := cmplx.Abs(move(p) - truth.Nodes[v])
		if astray += off / 20; !l.Guessed[v] && off > 1e-6 {
			t.Errorf("node %d was given, but moved by %v", v, off)
		}
	}
	// Sixty nodes on this map are about 75 apart.
	if astray > 35 {
		t.Errorf("guessed nodes are %v astray on average", astray)
	}
}

func TestAnyNetworkGetsARepeatableLayoutWithNodesApart(t *testing.T) {
	coordinate := rapid.SampledFrom([]float64{0, 1, -1, 60, 90, -90, 1e-300})
	rapid.Check(t, func(t *rapid.T) {
		n, size := &networks.Network{}, rapid.IntRange(1, 7).Draw(t, "nodes")
		for v := range size {
			node, a, b := networks.Node{ID: fmt.Sprint(v)}, coordinate.Draw(t, "a"), coordinate.Draw(t, "b")
			switch rapid.IntRange(0, 3).Draw(t, "kind") {
			case 1:
				node.X, node.Y = new(a*1e306), &b
			case 2:
				node.Lon, node.Lat = new(2*a), &b
			}
			n.Nodes = append(n.Nodes, node)
			for _, w := range rapid.SliceOfN(rapid.IntRange(0, v), 0, 2).Draw(t, "neighbours") {
				if w != v {
					n.Spans = append(n.Spans, networks.Span{ID: fmt.Sprint(len(n.Spans)), From: node.ID, To: fmt.Sprint(w), Length: math.Abs(a)})
				}
			}
		}
		l := New(n, room, false)
		if again := New(n, room, false); !reflect.DeepEqual(l, again) {
			t.Fatalf("first %v, then %v", l.Nodes, again.Nodes)
		}
		for v, p := range l.Nodes {
			if !(cmplx.Abs(p-l.Size/2) < cmplx.Abs(room)/2+50) || slices.Index(l.Nodes, p) != v {
				t.Fatalf("node %d is off the map, or on another: %v", v, l.Nodes)
			}
		}
	})
}

func BenchmarkTwoThousandNodes(b *testing.B) {
	n := lattice(50, 40)
	for b.Loop() {
		New(n, room, false)
	}
}

func TestScaleIsTrueOrAbsent(t *testing.T) {
	// Paris to Berlin is 878 km along the great circle.
	l := New(onGlobe(place{2.35, 48.86}, place{13.40, 52.52}), room, false)
	if km := l.Km * cmplx.Abs(l.Nodes[0]-l.Nodes[1]); math.Abs(km-878) > 3 {
		t.Errorf("Paris is %v km from Berlin", km)
	}
	// A triangle with sides of 3, 4 and 5 is drawn 800 wide.
	n := &networks.Network{
		Nodes: []networks.Node{{ID: "a", X: new(0.0), Y: new(0.0)}, {ID: "b", X: new(4.0), Y: new(0.0)}, {ID: "c", X: new(0.0), Y: new(3.0)}},
		Spans: []networks.Span{{ID: "ab", From: "a", To: "b", Length: 40}, {ID: "ac", From: "a", To: "c", Length: 30}, {ID: "bc", From: "b", To: "c", Length: 50}},
	}
	if km := New(n, room, false).Km; math.Abs(km-40.0/800) > 1e-9 {
		t.Errorf("a unit of the map is %v km", km)
	}
	if n.Spans[2].Length = 20; New(n, room, false).Km != 0 || New(lattice(3, 3), room, false).Km != 0 {
		t.Error("a map whose lengths do not follow its coordinates has a scale")
	}
}

func TestRoutesRunFromNodeToNodeAndFitTheMap(t *testing.T) {
	n := onGlobe(place{5, 50}, place{6, 50})
	// The line is drawn backwards, stops short of both nodes, and swings far to the north.
	n.Spans = []networks.Span{{ID: "s", From: "0", To: "1", Geometry: orb.LineString{{5.99, 50.01}, {5.5, 52}, {5.01, 50.01}}}}
	l := New(n, room, false)
	line := l.Routes[0][0]
	if low, _ := bounds(line); line[0] != l.Nodes[0] || line[len(line)-1] != l.Nodes[1] || math.Abs(imag(low)) > 1e-6 || math.Abs(imag(l.Nodes[0])-600) > 1 {
		t.Errorf("the route is %v, between %v", line, l.Nodes)
	}
}

func TestBackdropPutsCitiesOnLandAndTheSeaBetweenThem(t *testing.T) {
	for name, places := range map[string][]place{
		"London, Paris and the Channel":              {{-0.13, 51.51}, {2.35, 48.86}, {0.5, 50.3}},
		"Madrid, Moscow and the North Sea":           {{-3.7, 40.4}, {37.6, 55.8}, {3, 56}},
		"Nairobi, Irkutsk and the Arabian Sea":       {{36.8, -1.3}, {104.3, 52.3}, {63, 15}},
		"Denver, Alice Springs and the Pacific":      {{-105, 39.7}, {133.9, -23.7}, {-170, 10}},
		"Fairbanks, Bilibino and the Sea of Chukchi": {{-147.7, 64.8}, {166.4, 68.1}, {-170, 70}},
	} {
		l := New(onGlobe(places...), room, false)
		b := l.Backdrop(1100+900i, 18_000)
		for v, p := range l.Nodes {
			onLand := false
			for _, ring := range b.Land {
				var asOrb orb.Ring
				for _, q := range ring {
					asOrb = append(asOrb, toOrb(q))
				}
				onLand = onLand != planar.RingContains(asOrb, toOrb(p))
			}
			if onLand != (v < 2) {
				t.Errorf("%s: place %d is on land: %v", name, v, onLand)
			}
		}
	}
}

func TestASpanGoesTheShortWayRoundTheWorld(t *testing.T) {
	// The widest gap is between the last and the first, so the map is cut there.
	n := onGlobe(place{0, 10}, place{80, 0}, place{170, 0}, place{-100, 30})
	n.Spans = []networks.Span{{ID: "back", From: "0", To: "3"}, {ID: "front", From: "0", To: "1"}}
	l := New(n, room, false)
	if len(l.Routes[0]) != 2 || l.Routes[1] != nil {
		t.Fatalf("the routes are %v", l.Routes)
	}
	out, in := l.Routes[0][0][1], l.Routes[0][1][0]
	if halfway := (imag(l.Nodes[0]) + imag(l.Nodes[3])) / 2; cmplx.Abs(out-complex(0, halfway)) > 1e-6 || cmplx.Abs(in-complex(800, halfway)) > 1e-6 {
		t.Errorf("the span leaves at %v and returns at %v, between %v", out, in, l.Nodes)
	}
}
