package pricing

import (
	"context"
	"flag"
	"fmt"
	"math"
	"os"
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
	os.Exit(m.Run())
}

// drawCase draws a multigraph that need not be connected, limits and whole
// prices, and lists its cycles.
func drawCase(t *rapid.T) (g *routes.Graph, limits routes.CycleLimits, p Prices, all []routes.Cycle) {
	n, nodes := new(networks.Network), rapid.IntRange(2, 8).Draw(t, "nodes")
	for v := range nodes {
		n.Nodes = append(n.Nodes, networks.Node{ID: fmt.Sprint(v)})
	}
	whole := func(least, most int) float64 { return float64(rapid.IntRange(least, most).Draw(t, "amount")) }
	for k := range rapid.IntRange(nodes, 2*nodes+2).Draw(t, "spans") {
		from := (k + rapid.IntRange(0, nodes-1).Draw(t, "from")) % nodes
		to := (from + rapid.IntRange(1, nodes-1).Draw(t, "step")) % nodes
		n.Spans = append(n.Spans, networks.Span{ID: fmt.Sprint(k), From: fmt.Sprint(from), To: fmt.Sprint(to), Length: whole(0, 4)})
		p.On, p.Across = append(p.On, whole(-9, 5)), append(p.Across, whole(0, 9))
	}
	if rapid.Bool().Draw(t, "limited") {
		limits = routes.CycleLimits{MaxHops: int(whole(0, 6)), MaxLength: whole(0, 12), MaxExposure: whole(0, 16) / 2}
	}
	g = routes.NewGraph(n)
	all, err := g.Cycles(context.Background(), limits, 1e6)
	if err != nil {
		t.Fatal(err)
	}
	return g, limits, p, all
}

func gains(p Prices, cycles []routes.Cycle) (gains []float64) {
	for _, c := range cycles {
		gains = append(gains, p.Gain(c))
	}
	return gains
}

func TestCataloguesAgreeWithSortingEveryCycle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, limits, p, all := drawCase(t)
		floor, n := rapid.SampledFrom([]float64{math.Inf(-1), -5, 0}).Draw(t, "floor"), rapid.SampledFrom([]int{1, 4, 1e6}).Draw(t, "n")
		sorted := slices.DeleteFunc(gains(p, all), func(gain float64) bool { return gain <= floor })
		slices.Sort(sorted)
		slices.Reverse(sorted)
		for _, catalogue := range []Catalogue{List(all), newDiagram(t.Context(), g, limits)} {
			best, rest := catalogue.Best(t.Context(), p, floor, n)
			if got := gains(p, best); !slices.Equal(got, sorted[:min(n, len(sorted))]) {
				t.Fatalf("%T: the best gain %v, of %v", catalogue, got, sorted)
			}
			if len(sorted) > n && (rest < sorted[n] || rest > sorted[n-1]) || len(sorted) <= n && rest != floor {
				t.Fatalf("%T: the rest are said to gain %v, of %v", catalogue, rest, sorted)
			}
		}
	})
}

func TestAnnealingKeepsToEligibleCyclesAndLosesNothing(t *testing.T) {
	improved := 0
	rapid.Check(t, func(t *rapid.T) {
		g, limits, p, all := drawCase(t)
		annealer := NewAnnealer(g, limits, 1)
		for _, start := range all[:min(3, len(all))] {
			got := annealer.Improve(start, p, 300, 5)
			if p.Gain(got) < p.Gain(start) || !slices.ContainsFunc(all, func(c routes.Cycle) bool { return reflect.DeepEqual(c, got) }) {
				t.Fatalf("%v became %v", start, got)
			}
			if p.Gain(got) > p.Gain(start) {
				improved++
			}
		}
	})
	if improved == 0 {
		t.Error("no cycle was improved")
	}
}

func builtinGraph(t testing.TB, name string) *routes.Graph {
	n, err := networks.Builtin(name)
	if err != nil {
		t.Fatal(err)
	}
	return routes.NewGraph(n)
}

func TestDiagramHoldsTheKnownNumbersOfCycles(t *testing.T) {
	for name, want := range map[string]int{"net-a": 59_904, "cost239": 3531} {
		d := newDiagram(t.Context(), builtinGraph(t, name), routes.CycleLimits{})
		ways := make([]int, d.states())
		ways[closed] = 1
		for state := int32(d.states() - 1); state >= root; state-- {
			for _, b := range d.from(state) {
				ways[state] += ways[b.to]
			}
		}
		if ways[root] != want {
			t.Errorf("%s has %d cycles, want %d", name, ways[root], want)
		}
	}
}

func BenchmarkDiagram(b *testing.B) {
	g := builtinGraph(b, "mesh100")
	for b.Loop() {
		newDiagram(b.Context(), g, routes.CycleLimits{})
	}
}
