package layout

import (
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"reflect"
	"slices"
	"testing"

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
