package formulation_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// subdivide turns span k into a chain, which keeps its id for the first link.
func subdivide(n *networks.Network, k, links int, cost func() float64) {
	whole := n.Spans[k]
	for x := 1; x < links; x++ {
		hut := fmt.Sprint(whole.ID, "-", x)
		n.Nodes = append(n.Nodes, networks.Node{ID: hut})
		n.Spans[k].To, k = hut, len(n.Spans)
		n.Spans = append(n.Spans, networks.Span{ID: hut, From: hut, To: whole.To, Length: whole.Length, Cost: cost()})
	}
}

func generated(t testing.TB, name string) *networks.Network {
	t.Helper()
	n, err := networks.Generate(name)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// In a ring of 2m + 1 nodes every span carries m(m + 1)/2 units, and needs as many spare.
func TestALongRingNeedsAsMuchSpareAsWorking(t *testing.T) {
	const nodes, load = 201, 100 * 101 / 2
	if got := optimum(t, formulation.Problem{Network: generated(t, "ring:201")}, by(solvertest.HiGHS(t))); got != 2*nodes*load {
		t.Errorf("the cost is %v, want %v", got, 2*nodes*load)
	}
}

func TestMethodsAgreeOnLongChains(t *testing.T) {
	highs := solvertest.HiGHS(t)
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		n := p.Network
		for _, k := range rapid.SliceOfNDistinct(rapid.IntRange(0, len(n.Spans)-1), 1, 2, rapid.ID).Draw(t, "chains") {
			subdivide(n, k, 6, func() float64 { return float64(rapid.IntRange(1, 3).Draw(t, "cost")) })
			n.Demands = append(n.Demands, networks.Demand{From: n.Nodes[len(n.Nodes)-2].ID, To: "A", Units: rapid.IntRange(1, 5).Draw(t, "units")})
		}
		p.Options.Routes = rapid.SampledFrom([]int{0, 0, 3}).Draw(t, "routes")
		p.Options.MaxHops, p.Options.MaxLength = rapid.SampledFrom([]int{0, 0, 9, 13}).Draw(t, "hops"), rapid.SampledFrom([]float64{0, 0, 25, 40}).Draw(t, "reach")
		auto := optimum(t, p, by(highs))
		if p.Options.Routes == 0 {
			p.Options.Routes = everyRoute
		}
		if whole := optimum(t, p, formulation.Settings{Solver: highs, Whole: true, RelaxFlows: true}); auto != whole {
			t.Fatalf("auto gives %v, whole %v", auto, whole)
		}
	})
}

// withTraffic gives a network some demands between nodes picked at random.
func withTraffic(n *networks.Network, demands int) *networks.Network {
	random := rand.New(rand.NewPCG(1, 2))
	n.Demands = nil
	for range demands {
		ends := random.Perm(len(n.Nodes))
		n.Demands = append(n.Demands, networks.Demand{From: n.Nodes[ends[0]].ID, To: n.Nodes[ends[1]].ID, Units: 1 + random.IntN(10)})
	}
	return n
}

// BenchmarkLongChains times whole solves to the default gap, verification included.
func BenchmarkLongChains(b *testing.B) {
	mesh := func(links int) *networks.Network {
		n, random := builtin(b, "cost239"), rand.New(rand.NewPCG(3, 4))
		for k := range len(n.Spans) {
			subdivide(n, k, links, func() float64 { return float64(20 + random.IntN(80)) })
		}
		return withTraffic(n, 500)
	}
	build := map[string]func() *networks.Network{
		"ring500":   func() *networks.Network { return generated(b, "ring:500") },
		"ring1000":  func() *networks.Network { return generated(b, "ring:1000") },
		"sparse500": func() *networks.Network { return withTraffic(generated(b, "ring:500"), 500) },
		"mesh260":   func() *networks.Network { return mesh(10) },
		"mesh1040":  func() *networks.Network { return mesh(40) },
	}
	settings := formulation.Settings{Solver: solvertest.HiGHS(b), Gap: 0.001}
	for _, name := range []string{
		"ring500/scp", "ring1000/scp", "ring1000/mscp",
		"sparse500/jcp", "sparse500/dfmc", "sparse500/dfmr", "sparse500/pcycle",
		"mesh1040/scp", "mesh1040/jcp", "mesh1040/dfmc", "mesh260/dfmc", "mesh260/dfmr",
	} {
		b.Run(name, func(b *testing.B) {
			network, model, _ := strings.Cut(name, "/")
			p := formulation.Problem{Network: build[network](), Model: design.Model(model), Options: design.Options{SkipUnprotectable: true}}
			switch p.Model {
			case design.MSCP:
				p.Options.Modules = thesisModules
			case design.DFMR:
				p.Premium = new(0.1)
			}
			b.ReportAllocs()
			for b.Loop() {
				b.ReportMetric(mustSolve(b, p, settings).Objective, "objective")
			}
		})
	}
}
