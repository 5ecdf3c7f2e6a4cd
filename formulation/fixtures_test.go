package formulation_test

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver"
)

func TestMain(m *testing.M) {
	// These are defaults: -rapid.seed and -rapid.checks still widen a run.
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "25"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// sketch builds a network from spans written as "AB:cost" or "AB:cost:working".
// The spans are called S1, S2 and so on, and their lengths are their costs.
func sketch(spans string) *networks.Network {
	n := new(networks.Network)
	known := map[string]bool{}
	for k, text := range strings.Fields(spans) {
		span := networks.Span{ID: fmt.Sprint("S", k+1), From: text[:1], To: text[1:2]}
		var working int
		if read, _ := fmt.Sscanf(text[2:], ":%g:%d", &span.Cost, &working); read == 2 {
			span.Working = &working
		}
		span.Length = span.Cost
		n.Spans = append(n.Spans, span)
		for _, id := range []string{span.From, span.To} {
			if !known[id] {
				known[id] = true
				n.Nodes = append(n.Nodes, networks.Node{ID: id})
			}
		}
	}
	return n
}

func builtin(t testing.TB, name string) *networks.Network {
	t.Helper()
	n, err := networks.Builtin(name)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// drawMultigraph returns a ring with chords and parallel spans, and a few demands.
func drawMultigraph(t *rapid.T) *networks.Network {
	nodes := rapid.IntRange(3, 5).Draw(t, "nodes")
	id := func(node int) string { return string(rune('A' + node%nodes)) }
	pair := func() (string, string) {
		from := rapid.IntRange(0, nodes-1).Draw(t, "from")
		return id(from), id(from + rapid.IntRange(1, nodes-1).Draw(t, "offset"))
	}
	var spans []string
	for k := range nodes + rapid.IntRange(1, 4).Draw(t, "chords") {
		from, to := id(k), id(k+1)
		if k >= nodes {
			from, to = pair()
		}
		spans = append(spans, fmt.Sprintf("%s%s:%d", from, to, rapid.IntRange(1, 9).Draw(t, "cost")))
	}
	n := sketch(strings.Join(spans, " "))
	for range rapid.IntRange(1, 5).Draw(t, "demands") {
		from, to := pair()
		n.Demands = append(n.Demands, networks.Demand{
			From: from, To: to, Units: rapid.IntRange(1, 6).Draw(t, "units"), Class: rapid.SampledFrom(networks.Classes()).Draw(t, "class"),
		})
	}
	return n
}

// drawProblem returns any mesh model, with the complications of real networks.
func drawProblem(t *rapid.T) formulation.Problem {
	n := drawMultigraph(t)
	p := formulation.Problem{
		Network: n, Options: design.Options{SkipUnprotectable: true, WorkingRoutes: 2},
		Model: rapid.SampledFrom([]design.Model{design.SCP, design.DFMC, design.JCP, design.DFMR, design.MRCP, design.QoP}).Draw(t, "model"),
	}
	sometimes := func(what string) bool { return rapid.IntRange(0, 2).Draw(t, what) == 2 }
	if sometimes("modules") {
		p.Options.Modules = []design.Module{{Size: 2, Factor: 2}, {Size: rapid.IntRange(3, 6).Draw(t, "size"), Factor: 3}}
	}
	if sometimes("spur") {
		n.Nodes = append(n.Nodes, networks.Node{ID: "Z"})
		n.Spans = append(n.Spans, networks.Span{ID: "spur", From: "A", To: "Z", Length: 2, Cost: 2})
		n.Demands = append(n.Demands, networks.Demand{From: "Z", To: "B", Units: 2, Class: networks.Platinum})
	}
	if sometimes("brown field") {
		n.Spans[0].Installed = rapid.IntRange(1, 9).Draw(t, "installed")
		n.Spans[1].MaxCapacity = new(rapid.IntRange(2, 14).Draw(t, "limit"))
	}
	if sometimes("duct") {
		spans := rapid.SliceOfNDistinct(rapid.SampledFrom(n.Spans), 2, 3, func(s networks.Span) string { return s.ID }).Draw(t, "duct")
		n.RiskGroups = []networks.RiskGroup{{ID: "duct"}}
		for _, span := range spans {
			n.RiskGroups[0].Spans = append(n.RiskGroups[0].Spans, span.ID)
		}
	}
	if p.Model == design.DFMR {
		p.Premium = new(float64(rapid.IntRange(0, 6).Draw(t, "premium")) / 10)
	}
	return p
}

// drawAwkwardProblem is drawProblem with the shapes, prices and amounts that
// published networks lack.
func drawAwkwardProblem(t *rapid.T) formulation.Problem {
	p := drawProblem(t)
	n := p.Network
	sometimes := func(what string) bool { return rapid.IntRange(0, 3).Draw(t, what) == 3 }
	anySpan := func() *networks.Span { return &n.Spans[rapid.IntRange(0, len(n.Spans)-1).Draw(t, "span")] }
	p.Options.WorkingRoutes = rapid.IntRange(1, 3).Draw(t, "working routes")
	p.Options.SkipUnprotectable = !sometimes("strict")
	if sometimes("island") {
		n.Nodes = append(n.Nodes, networks.Node{ID: "X"}, networks.Node{ID: "Y"}, networks.Node{ID: "alone"})
		for k := range rapid.IntRange(1, 3).Draw(t, "parallel spans") {
			n.Spans = append(n.Spans, networks.Span{ID: fmt.Sprint("XY", k), From: "X", To: "Y", Length: 1, Cost: float64(k + 1)})
		}
		n.Demands = append(n.Demands, networks.Demand{From: "X", To: "Y", Units: 3})
	}
	if sometimes("even modules") {
		p.Options.Modules = []design.Module{{Size: 2, Factor: 2}, {Size: 4, Factor: 3}, {Size: 12, Factor: 7}}[:rapid.IntRange(1, 3).Draw(t, "sizes")]
	}
	if sometimes("own modules") {
		anySpan().Modules = []networks.Module{{Size: 7, Cost: 11}, {Size: 3, Cost: 6}}
	}
	if sometimes("free") {
		anySpan().Cost, anySpan().Length = 0, 0
	}
	if sometimes("full") {
		span := anySpan()
		span.Installed = rapid.IntRange(0, 9).Draw(t, "installed")
		span.MaxCapacity = new(span.Installed)
	}
	if sometimes("odd prices") {
		scale := rapid.SampledFrom([]float64{0.37, 1e-7, 1e7}).Draw(t, "scale")
		for k := range n.Spans {
			n.Spans[k].Cost *= scale
		}
	}
	if sometimes("barred") {
		span := anySpan()
		span.Cost *= 1e4
	}
	return p
}

// optimum solves a problem exactly, has the design verified afresh, and returns
// its objective, or +Inf if no design exists.
func optimum(t rapid.TB, p formulation.Problem, settings formulation.Settings) float64 {
	t.Helper()
	d, err := formulation.Solve(context.Background(), p, settings)
	if errors.Is(err, formulation.ErrInfeasible) {
		return math.Inf(1)
	}
	if err != nil {
		t.Fatalf("%s: %v", p.Model, err)
	}
	if verdict, err := restorability.Verify(context.Background(), d, restorability.Options{}); err != nil || !verdict.Valid {
		t.Fatalf("%s: the design does not verify: %+v, %v", p.Model, verdict, err)
	}
	if d.Status != design.Optimal {
		t.Fatalf("%s: status %s at objective %v, bound %v", p.Model, d.Status, d.Objective, *cmp.Or(d.Bound, new(math.NaN())))
	}
	return d.Objective
}

func by(s solver.Solver) formulation.Settings { return formulation.Settings{Solver: s} }

func mustSolve(t testing.TB, p formulation.Problem, settings formulation.Settings) *design.Design {
	t.Helper()
	d, err := formulation.Solve(t.Context(), p, settings)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func mixed(t rapid.TB, n *networks.Network, mix networks.Mix) *networks.Network {
	n, err := n.WithMix(mix)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

var thesisModules = []design.Module{{Size: 12, Factor: 12}, {Size: 24, Factor: 18}, {Size: 48, Factor: 28}}
