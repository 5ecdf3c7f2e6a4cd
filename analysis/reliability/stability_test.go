package reliability

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// networkOf builds a network from (node, node, length) triples.
func networkOf(nodes int, links [][3]int) *networks.Network {
	var n networks.Network
	for v := range nodes {
		n.Nodes = append(n.Nodes, networks.Node{ID: fmt.Sprint(v)})
	}
	for k, link := range links {
		n.Spans = append(n.Spans, networks.Span{ID: fmt.Sprint(k), From: fmt.Sprint(link[0]), To: fmt.Sprint(link[1]), Length: float64(link[2])})
	}
	return &n
}

func exampleNetwork() *networks.Network {
	return networkOf(6, [][3]int{{0, 1, 3}, {1, 2, 5}, {2, 0, 11}, {3, 4, 7}, {4, 5, 2}, {5, 3, 17}, {0, 3, 13}, {1, 4, 29}, {2, 5, 19}})
}

func TestStabilityReferenceValues(t *testing.T) {
	generated := func(name string) *networks.Network { return must(networks.Generate(name)) }
	dependsOnTies := math.NaN()
	for _, c := range []struct {
		network                        *networks.Network
		k                              int
		single, dual, twoLost, oneLost float64
	}{
		{exampleNetwork(), 2, 96. / 265, 7529. / 11710, 2827. / 35130, 1976. / 3513},
		{exampleNetwork(), 3, 616. / 795, 11259. / 11710, 10317. / 23420, 12201. / 23420},
		{generated("double-ring:16"), 2, 47. / 180, 629. / 1380, 77. / 2070, 1733. / 4140},
		{generated("double-ring:16"), 3, 31. / 60, 3193. / 4140, 179. / 1035, 2477. / 4140},
		{generated("chordal:16,5"), 2, 23. / 90, 313. / 690, 31. / 1035, 877. / 2070},
		{generated("chordal:16,5"), 3, 13. / 30, 95. / 138, 43. / 345, 389. / 690},
		{generated("chordal:16,7"), 2, 23. / 90, 311. / 690, 34. / 1035, 173. / 414},
		{generated("chordal:16,7"), 3, 1. / 2, 1567. / 2070, dependsOnTies, dependsOnTies},
	} {
		r, name := must(Stability(t.Context(), c.network, StabilityOptions{Paths: c.k})), fmt.Sprint(c.network.Name, " k=", c.k)
		near(t, name+" single S", r.Single.S, c.single)
		near(t, name+" single R(k)", r.Single.R[c.k], 1-c.single)
		near(t, name+" dual S", r.Dual.S, c.dual)
		if !math.IsNaN(c.twoLost) {
			near(t, name+" dual R(k-2)", r.Dual.R[c.k-2], c.twoLost)
			near(t, name+" dual R(k-1)", r.Dual.R[c.k-1], c.oneLost)
		}
	}
}

// In a triangle of lengths 1, 1 and 8, the far pair goes the long way by hops only.
func TestStabilityByHopsKeepsTrueLengthsAsWeights(t *testing.T) {
	n := networkOf(3, [][3]int{{0, 1, 1}, {1, 2, 1}, {0, 2, 8}})
	near(t, "by length", must(Stability(t.Context(), n, StabilityOptions{Paths: 1})).Single.S, (1+1+2)/30.)
	near(t, "by hops", must(Stability(t.Context(), n, StabilityOptions{Paths: 1, ByHops: true})).Single.S, (1+1+8)/30.)
}

func TestStabilityNeedsTwoSpansThatCanFail(t *testing.T) {
	for _, length := range []int{0, 1} {
		if r, err := Stability(t.Context(), networkOf(3, [][3]int{{0, 1, length}, {1, 2, 0}}), StabilityOptions{Paths: 1}); err == nil {
			t.Errorf("got %+v", r)
		}
	}
}

// enumerateFailures applies the definition: it fails each span, and each ordered pair.
func enumerateFailures(g *routes.Graph, o StabilityOptions) *StabilityResult {
	r, finder := newStabilityResult(o.Paths), g.NewDisjointFinder(o.ByHops)
	record := func(impact *Impact, paths []routes.Route, weight float64, failed ...int) {
		left := 0
		for _, path := range paths {
			if !path.Crosses(failed...) {
				left++
			}
		}
		if impact.R[left] += weight; left < len(paths) {
			impact.S += weight
		}
	}
	for to := range g.NumNodes() {
		for from := range to {
			paths := finder.Disjoint(from, to, o.Paths)
			if len(paths) < o.Paths {
				r.ShortPairs++
			}
			for i := range g.NumSpans() {
				record(&r.Single, paths, g.Length(i), i)
				for j := range g.NumSpans() {
					if i != j {
						record(&r.Dual, paths, g.Length(i)*g.Length(j), i, j)
					}
				}
			}
		}
	}
	r.Single.divide(floats.Sum(r.Single.R))
	r.Dual.divide(floats.Sum(r.Dual.R))
	return r
}

func TestStabilityMatchesEnumerationOfFailures(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		nodes := rapid.IntRange(2, 7).Draw(t, "nodes")
		n := networkOf(nodes, rapid.SliceOfN(rapid.Custom(func(t *rapid.T) [3]int {
			a := rapid.IntRange(0, nodes-1).Draw(t, "a")
			return [3]int{a, (a + rapid.IntRange(1, nodes-1).Draw(t, "offset")) % nodes, rapid.IntRange(1, 50).Draw(t, "length")}
		}), 2, 14).Draw(t, "links"))
		o := StabilityOptions{Paths: rapid.IntRange(1, 4).Draw(t, "paths"), ByHops: rapid.Bool().Draw(t, "by hops")}
		got, want := must(Stability(t.Context(), n, o)), enumerateFailures(routes.NewGraph(n), o)
		near(t, "short pairs", float64(got.ShortPairs), float64(want.ShortPairs))
		near(t, "single S", got.Single.S, want.Single.S)
		near(t, "dual S", got.Dual.S, want.Dual.S)
		for m := range o.Paths + 1 {
			near(t, fmt.Sprint("single R", m), got.Single.R[m], want.Single.R[m])
			near(t, fmt.Sprint("dual R", m), got.Dual.R[m], want.Dual.R[m])
		}
	})
}

func BenchmarkStabilityOf300Nodes(b *testing.B) {
	n := must(networks.Builtin("mesh300"))
	for b.Loop() {
		must(Stability(b.Context(), n, StabilityOptions{Paths: 3}))
	}
}
