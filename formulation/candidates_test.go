package formulation_test

import (
	"bytes"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver/solvertest"
)

func TestCandidatesEqualTheBestOfEverySubset(t *testing.T) {
	highs, lpSolve := solvertest.HiGHS(t), solvertest.LPSolve(t)
	rapid.Check(t, func(t *rapid.T) {
		p := drawJointProblem(t, func(t *rapid.T) formulation.Problem {
			return rapid.Custom(drawProblem).Filter(func(p formulation.Problem) bool { return p.Network.Nodes[len(p.Network.Nodes)-1].ID != "Z" }).Draw(t, "no spur")
		})
		p.Options.SkipUnprotectable = false // which would exempt more in a subset
		spans := p.Network.Spans
		candidates := rapid.SliceOfNDistinct(rapid.IntRange(0, len(spans)-1), 1, 3, rapid.ID).Draw(t, "candidates")
		for _, k := range candidates {
			spans[k].BuildCost = new(float64(rapid.IntRange(0, 30).Draw(t, "build cost")))
		}
		if rapid.Bool().Draw(t, "one module") {
			spans[2].Modules, spans[2].OneModule = []networks.Module{{Size: 3, Cost: 4}, {Size: 8, Cost: 15}}, true
		}
		best := math.Inf(1)
		for subset := range 1 << len(candidates) {
			var built []string
			charge := 0.0
			for x, k := range candidates {
				if subset>>x&1 == 1 {
					built, charge = append(built, spans[k].ID), charge+*spans[k].BuildCost
				}
			}
			plain := p
			plain.Network, plain.Options.WorkingRoutes = p.Network.WithBuilt(built...), everyRoute
			if plain.Network.Validate() == nil { // else a demand's ends are not connected
				best = min(best, charge+optimum(t, plain, by(highs)))
			}
		}
		for _, settings := range []formulation.Settings{by(highs), by(lpSolve), {Solver: highs, Whole: true}} {
			if got := optimum(t, p, settings); got != best {
				t.Fatalf("%s, whole %v: got %v, but the best subset costs %v", settings.Solver.Name(), settings.Whole, got, best)
			}
		}
	})
}

func TestCandidatesMeetTheReferenceOptima(t *testing.T) {
	read := func(name string) formulation.Problem {
		text, err := os.ReadFile("testdata/" + name + ".json")
		if err != nil {
			t.Fatal(err)
		}
		n, err := networks.ReadJSON(bytes.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		return formulation.Problem{Network: n}
	}
	meetsReference(t, read("candidates-12"), 0, 75548.544, 75549.281)
	meetsReference(t, read("candidates-16"), 0.02, 90592.866, 109669.749)
}

// D hangs on a spur. Only a candidate can protect it, so skipping does not excuse that.
func TestACandidateThatClosesASpurIsBuilt(t *testing.T) {
	n := sketch("AB:1 BC:1 CA:1 CD:1 DA:1 DB:1")
	n.Spans[4].BuildCost, n.Spans[5].BuildCost, n.Spans[5].Installed = new(100.0), new(102.0), 5
	for units, want := range map[int]struct {
		built string
		cost  float64
	}{
		1: {"S5", 103}, // a unit on CD, and round by CA and AD
		5: {"S6", 112}, // five on CD and on CB, and BD's are installed
	} {
		n.Demands = []networks.Demand{{From: "C", To: "D", Units: units}}
		d := mustSolve(t, formulation.Problem{Network: n, Options: design.Options{SkipUnprotectable: true}}, by(solvertest.HiGHS(t)))
		if !slices.Equal(d.Built, []string{want.built}) || d.TotalCost != want.cost || d.Model != design.JCP || d.Options.WorkingRoutes != design.AllRoutes {
			t.Errorf("%d units: %s builds %v for %v, want %+v", units, d.Model, d.Built, d.TotalCost, want)
		}
	}
	for _, p := range []formulation.Problem{{Model: design.PCycle}, {Model: design.Ring}, {Model: design.DFMR, Premium: new(0.1)}} {
		if p.Network = n; !strings.Contains(p.Validate().Error(), "cannot choose which candidate spans to build") {
			t.Errorf("%s: got %v", p.Model, p.Validate())
		}
	}
}

func TestASpanBeyondAllEquipmentIsBlamedOnReach(t *testing.T) {
	n := sketch("AB:140 BC:100 CA:100")
	n.Equipment = []networks.Equipment{{Name: "100G", Size: 100, Cost: 1, ReachKm: 120}}
	n.Demands = []networks.Demand{{From: "A", To: "B", Units: 5}}
	for model, want := range map[design.Model]string{
		design.SCP: "no equipment reaches its 140 km", design.PCycle: "no equipment reaches its 140 km", design.JCP: "No equipment reaches the length of S1",
	} {
		if _, err := formulation.Solve(t.Context(), formulation.Problem{Network: n, Model: model}, by(solvertest.HiGHS(t))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", model, err, want)
		}
	}
}
