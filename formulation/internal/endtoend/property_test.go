package endtoend_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/formulation/internal/endtoend"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// oneIn is true about once in n draws, and shrinks to false.
func oneIn(t *rapid.T, n int, label string) bool {
	return rapid.Uint32().Draw(t, label)*2654435761>>8%uint32(n) == uint32(n-1)
}

// drawNetwork draws a ring, perhaps with a spur, and chords that may be parallel.
func drawNetwork(t *rapid.T, mostNodes, spans, units int, spur bool) *networks.Network {
	n := &networks.Network{}
	nodes := rapid.IntRange(3, mostNodes).Draw(t, "nodes")
	for v := range nodes {
		n.Nodes = append(n.Nodes, networks.Node{ID: string(rune('A' + v))})
	}
	ring := nodes
	if spur {
		ring--
	}
	ends := func(among int) (string, string) {
		from := rapid.IntRange(0, among-1).Draw(t, "from")
		return n.Nodes[from].ID, n.Nodes[(from+rapid.IntRange(1, among-1).Draw(t, "step"))%among].ID
	}
	for k := range rapid.IntRange(nodes, spans).Draw(t, "spans") {
		span := networks.Span{ID: fmt.Sprint("S", k), Length: float64(rapid.IntRange(1, 6).Draw(t, "length")), Cost: float64(rapid.IntRange(0, 9).Draw(t, "cost"))}
		if k < nodes {
			span.From, span.To = n.Nodes[k].ID, n.Nodes[(k+1)%ring].ID
		} else {
			span.From, span.To = ends(ring)
		}
		n.Spans = append(n.Spans, span)
	}
	for units > 0 {
		d := networks.Demand{ID: fmt.Sprint("D", len(n.Demands)), Units: rapid.IntRange(1, min(units, 3)).Draw(t, "units")}
		d.From, d.To = ends(nodes)
		n.Demands, units = append(n.Demands, d), units-d.Units
	}
	return n
}

func drawRisks(t *rapid.T, n *networks.Network) {
	for g := 0; g < 3 && oneIn(t, 3, "duct"); g++ {
		group := networks.RiskGroup{ID: fmt.Sprint("G", g)}
		for _, k := range rapid.SliceOfNDistinct(rapid.IntRange(0, len(n.Spans)-1), 2, 2, rapid.ID).Draw(t, "in duct") {
			group.Spans = append(group.Spans, n.Spans[k].ID)
		}
		n.RiskGroups = append(n.RiskGroups, group)
	}
}

func drawSupply(t *rapid.T, p *problem) {
	if oneIn(t, 4, "modules") {
		p.options.Modules = []design.Module{{Size: 2, Factor: 2}, {Size: 3, Factor: 2.5}}
	}
	varied, growing := oneIn(t, 2, "varied"), oneIn(t, 3, "growing")
	for k := range p.network.Spans {
		span := &p.network.Spans[k]
		if varied && oneIn(t, 3, "installed") {
			span.Installed = rapid.IntRange(1, 2).Draw(t, "units")
		}
		if varied && oneIn(t, 4, "limited") {
			span.MaxCapacity = new(span.Installed + rapid.IntRange(0, 3).Draw(t, "room"))
		}
		if growing && k > 1 && oneIn(t, 2, "candidate") {
			span.BuildCost = new(float64(rapid.IntRange(0, 12).Draw(t, "charge")))
		}
		if varied && oneIn(t, 5, "own modules") {
			span.Modules = []networks.Module{{Size: 1, Cost: 4}, {Size: 4, Cost: 7}}
		}
	}
}

func drawProblem(t *rapid.T) problem {
	spur := oneIn(t, 4, "spur")
	p := problem{network: drawNetwork(t, 5, 7, 3, spur)}
	models := []design.Model{design.None, design.DPP, design.SBPP, design.SBPP, design.Path, design.Path, design.Reroute}
	p.model = models[rapid.Uint32().Draw(t, "model")%uint32(len(models))]
	drawRisks(t, p.network)
	drawSupply(t, &p)
	o := &p.options
	o.NodeFailures, o.Unsplit, o.SkipUnprotectable = oneIn(t, 3, "nodes"), oneIn(t, 4, "unsplit"), spur || oneIn(t, 2, "skip")
	o.StubRelease = p.model == design.Path && oneIn(t, 2, "release")
	if o.Joint = !p.model.Joint() && oneIn(t, 2, "joint"); o.Joint || p.model.Joint() {
		o.WorkingRoutes = rapid.IntRange(design.AllRoutes, 2).Draw(t, "working routes")
	}
	if p.model == design.SBPP {
		o.WorkingRoutes = max(0, o.WorkingRoutes)
	}
	if oneIn(t, 5, "hops") {
		o.MaxHops = rapid.IntRange(2, 3).Draw(t, "most")
	}
	if oneIn(t, 5, "length") {
		o.MaxLength = float64(rapid.IntRange(6, 14).Draw(t, "most"))
	}
	mixed := oneIn(t, 3, "mixed")
	for i := range p.network.Demands {
		d := &p.network.Demands[i]
		if mixed {
			d.Protection = rapid.SampledFrom([]networks.Protection{"", networks.Unprotected, networks.Dedicated, networks.Shared, networks.Restored}).Draw(t, "protection")
		}
		if oneIn(t, 8, "latency") {
			d.MaxLatencyMs = 0.0049 * float64(rapid.IntRange(5, 12).Draw(t, "km"))
		}
	}
	if err := p.network.Validate(); err != nil {
		t.Fatal(err)
	}
	stated, _ := json.Marshal([]any{p.model, p.options, p.network})
	t.Log(string(stated))
	return p
}

func (p problem) solveBy(ctx context.Context, method string, s solver.Solver) (*design.Design, error) {
	if method != "stepwise" {
		return p.solve(ctx, formulation.Settings{Solver: s, Whole: method == "whole"})
	}
	settled := p.stated().Settled()
	settings := search.Settings{Solver: s, Checker: restorability.NewChecker(restorability.Options{})}
	return search.Run(ctx, endtoend.Stepwise{}, instance.New(settled.Network, settled.Model, settled.Options), settings)
}

func TestOptimaAreThoseOfBruteForce(t *testing.T) {
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		rapid.Check(t, func(t *rapid.T) {
			p := drawProblem(t)
			want, waives := cheapest(p)
			for _, method := range []string{"auto", "whole", "stepwise"} {
				d, err := p.solveBy(t.Context(), method, s)
				switch {
				case waives && (errors.Is(err, formulation.ErrInfeasible) || err == nil && len(d.Waivers) > 0):
				case math.IsInf(want, 1):
					if !errors.Is(err, formulation.ErrInfeasible) {
						t.Fatalf("%s: no design exists, but the error is %v", method, err)
					}
				case err != nil:
					t.Fatalf("%s: %v, want a cost of %v", method, err, want)
				case d.TotalCost != want || d.Status != design.Optimal:
					t.Fatalf("%s: %v (%s), want an optimum of %v", method, d.TotalCost, d.Status, want)
				}
			}
		})
	})
}

func TestASolutionOfTheExportedModelComesBackAsTheOptimum(t *testing.T) {
	program, err := exec.LookPath("lp_solve")
	solvertest.Need(t, err)
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		want, _ := cheapest(p)
		if math.IsInf(want, 1) {
			return
		}
		export, err := formulation.NewExport(t.Context(), p.stated(), formulation.Settings{})
		if err != nil {
			t.Fatal(err)
		}
		model, text := filepath.Join(dir, "model.mps"), new(bytes.Buffer)
		if err := export.Write(t.Context(), text, solver.MPS); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(model, text.Bytes(), 0o600); err != nil {
			t.Fatal(err)
		}
		printed, err := exec.CommandContext(t.Context(), program, "-S2", "-fmps", model).Output()
		if err != nil {
			t.Fatal(err, string(printed))
		}
		solution := &solver.Solution{Values: map[string]float64{}}
		for line := range strings.Lines(string(printed)) {
			if words := strings.Fields(line); len(words) == 2 {
				solution.Values[words[0]], _ = strconv.ParseFloat(words[1], 64)
			}
		}
		if d, err := export.Design(t.Context(), solution, restorability.Options{}); err != nil || d.TotalCost != want {
			t.Fatalf("the design is %+v (%v), want a cost of %v", d, err, want)
		}
	})
}

// With the same working routes, each model here allows all that the next one does.
func TestOrderOfCosts(t *testing.T) {
	s := solvertest.HiGHS(t)
	rapid.Check(t, func(t *rapid.T) {
		n := drawNetwork(t, 5, 8, 6, false)
		o := design.Options{NodeFailures: rapid.Bool().Draw(t, "nodes")}
		cost := func(p problem) *design.Design {
			d, err := p.solve(t.Context(), formulation.Settings{Solver: s})
			if err != nil || d.Status != design.Optimal {
				t.Fatalf("%s has no optimum: %v", p.model, err)
			}
			return d
		}
		shared, fixed, released := cost(problem{n, design.SBPP, o}), n.Clone(), o
		released.StubRelease = true
		for i, route := range slices.CompactFunc(shared.WorkingRoutes, func(a, b design.WorkingRoute) bool { return a.Demand == b.Demand }) {
			fixed.Demands[i].Fixed = &networks.FixedRoutes{Working: route.Spans}
		}
		var costs []float64
		for _, p := range []problem{{fixed, design.None, o}, {fixed, design.Reroute, o}, {fixed, design.Path, released}, {fixed, design.Path, o}, {fixed, design.SBPP, o}, {fixed, design.DPP, o}} {
			costs = append(costs, cost(p).TotalCost)
		}
		if !slices.IsSorted(costs) || costs[4] != shared.TotalCost {
			t.Fatalf("none, reroute, path with and without stub release, sbpp and dpp cost %v; sbpp chose its routes for %v", costs, shared.TotalCost)
		}
		// A span's detour joins the stubs into an end-to-end route, so this needs them released.
		path, span := cost(problem{n, design.Path, design.Options{StubRelease: true}}), cost(problem{network: n, model: design.SCP})
		if path.TotalCost > span.TotalCost {
			t.Fatalf("path costs %v, but scp only %v", path.TotalCost, span.TotalCost)
		}
	})
}
