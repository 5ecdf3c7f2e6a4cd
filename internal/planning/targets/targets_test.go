package targets_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/planning"
	"github.com/spanplan/spanplan/internal/planning/targets"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// threeWays joins A and B by spans that are down for 1/1,000, 1/100 and 1/10,000
// of the time, at unit costs of 1, 2 and 5.
func threeWays(target float64) *networks.Network {
	n := &networks.Network{
		Nodes:   []networks.Node{{ID: "A"}, {ID: "B"}},
		Demands: []networks.Demand{{ID: "bank", From: "A", To: "B", Units: 1, AvailabilityTarget: target}},
	}
	for k, mtbf := range []float64{999, 99, 9999} {
		cost := []float64{1, 2, 5}[k]
		n.Spans = append(n.Spans, networks.Span{ID: fmt.Sprint("S", k+1), From: "A", To: "B", Length: cost, Cost: cost, MTBFHours: mtbf, MTTRHours: 1})
	}
	return n
}

func solve(t *testing.T, n *networks.Network, model design.Model) (*design.Design, error) {
	t.Helper()
	terms := targets.Terms{Scenario: failures.DefaultScenario(), AnyMechanism: true, Price: true}
	return terms.Solve(t.Context(), formulation.Problem{Network: n, Model: model}, formulation.Settings{Solver: solvertest.HiGHS(t)})
}

func TestProtectionRisesOnlyAsFarAsTheTargetNeeds(t *testing.T) {
	for _, c := range []struct {
		model       design.Model
		target      float64
		level       string
		cost, added float64
	}{
		{design.Path, 99.8, "none", 1, -2},
		{design.Path, 99.995, "restored", 3, 0}, // down for 1/1,000 × 1/100
		{design.SBPP, 99.995, "shared", 3, 0},
		{design.None, 99.995, "restored", 3, 2},
		{design.DPP, 99.995, "1+1", 3, 0},
		{design.Path, 99.9999, "1+1", 6, 3}, // only S1 and S3 are good enough
		{design.SCP, 99.8, "bronze", 1, -2},
		{design.SCP, 99.995, "gold", 3, 0},
		{design.JCP, 99.9999, "platinum", 8, 5},
		{design.PCycle, 99.995, "gold", 4, 0}, // the cycle holds spare on S1 too
	} {
		d, err := solve(t, threeWays(c.target), c.model)
		if err != nil {
			t.Errorf("%s at %v%%: %v", c.model, c.target, err)
			continue
		}
		if got := d.Targets.Services[0].Level; got != c.level || d.TotalCost != c.cost || *d.Targets.AddedCost != c.added {
			t.Errorf("%s at %v%% gives %s for %v, adding %v; want %s for %v, adding %v",
				c.model, c.target, got, d.TotalCost, *d.Targets.AddedCost, c.level, c.cost, c.added)
		}
		if verdict, err := restorability.Verify(t.Context(), d, restorability.Options{}); err != nil || !verdict.Valid {
			t.Errorf("%s at %v%%: %+v, %v", c.model, c.target, verdict, err)
		}
	}
}

func TestATargetOutOfReachNamesWhatIsInTheWay(t *testing.T) {
	spur := threeWays(99.99)
	spur.Nodes, spur.Demands[0].To = append(spur.Nodes, networks.Node{ID: "C"}), "C"
	spur.Spans = append(spur.Spans, networks.Span{ID: "tail", From: "B", To: "C", MTBFHours: 499, MTTRHours: 1})
	duct := threeWays(99.99)
	duct.RiskGroups = []networks.RiskGroup{{ID: "bridge", Spans: []string{"S1", "S2", "S3"}, MTBFHours: 999, MTTRHours: 1}}
	ring := threeWays(99.9999)
	ring.Spans = ring.Spans[:2]
	for want, n := range map[string]*networks.Network{
		"bank (A to C) needs 99.99%, but can have at most 99.80%: it is cut off by a cut of span tail.": spur,
		"can have at most 99.90%: it is cut off by a cut of duct bridge.":                               duct,
		"the best found is 99.9990%: it is cut off by a cut of span S1 and a cut of span S2 together":   ring,
	} {
		if _, err := solve(t, n, design.Path); !errors.Is(err, formulation.ErrInfeasible) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func TestAgainstEveryChoiceOfLevels(t *testing.T) {
	settings := formulation.Settings{Solver: solvertest.HiGHS(t)}
	scenario := failures.DefaultScenario()
	scenario.Mechanism, scenario.Checker = restorability.Optimal, planning.CheckerOptions(settings)
	rapid.Check(t, func(t *rapid.T) {
		n := &networks.Network{Nodes: []networks.Node{{ID: "A"}, {ID: "B"}, {ID: "C"}, {ID: "D"}}}
		for _, id := range strings.Fields("AB BC CD DA AC BD") {
			n.Spans = append(n.Spans, networks.Span{
				ID: id, From: id[:1], To: id[1:], Length: float64(rapid.IntRange(50, 400).Draw(t, "length")), Cost: float64(rapid.IntRange(1, 9).Draw(t, "cost")),
			})
		}
		for _, id := range []string{"AC", "BC"} {
			n.Demands = append(n.Demands, networks.Demand{
				ID: id, From: id[:1], To: id[1:], Units: rapid.IntRange(1, 3).Draw(t, "units"),
				AvailabilityTarget: rapid.SampledFrom([]float64{99.5, 99.95, 99.999, 99.9999}).Draw(t, "target"),
			})
		}
		p := formulation.Problem{Network: n, Model: rapid.SampledFrom([]design.Model{design.MRCP, design.Path}).Draw(t, "model")}
		meets := func(d *design.Design) bool {
			result, err := availability.Analyse(t.Context(), d, scenario, 0)
			if err != nil {
				t.Fatal(err)
			}
			met := 0
			for _, r := range result.Demands {
				for _, demand := range n.Demands {
					if r.ID == demand.ID && r.Judge(demand.AvailabilityTarget/100) == availability.Meets {
						met++
					}
				}
			}
			return met == len(n.Demands)
		}
		least := math.Inf(1)
		for choice := range 9 {
			q := p
			q.Network = n.Clone()
			for i, level := range []int{choice % 3, choice / 3} {
				if p.Model == design.MRCP {
					q.Network.Demands[i].Class = []networks.Class{networks.Bronze, networks.Gold, networks.Platinum}[level]
				} else {
					q.Network.Demands[i].Protection = []networks.Protection{networks.Unprotected, networks.Restored, networks.Dedicated}[level]
				}
			}
			d, err := formulation.Solve(t.Context(), q, settings)
			if err != nil {
				t.Fatal(err)
			}
			if meets(d) {
				least = min(least, d.TotalCost)
			}
		}
		d, err := targets.Terms{Scenario: scenario}.Solve(t.Context(), p, settings)
		if _, beyond := errors.AsType[*targets.OutOfReach](err); beyond && math.IsInf(least, 1) {
			return
		}
		if err != nil || !meets(d) || d.Bound == nil || *d.Bound > least+1e-6 {
			t.Fatalf("got %+v and %v; the cheapest choice of levels costs %v", d, err, least)
		}
	})
}
