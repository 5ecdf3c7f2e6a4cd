package years_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/planning"
	"github.com/spanplan/spanplan/internal/planning/change"
	"github.com/spanplan/spanplan/internal/planning/years"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver/solvertest"
)

func read(t *testing.T, text string) *networks.Network {
	t.Helper()
	n, err := networks.ReadJSON(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func plainly(planning.Aim) planning.Solve { return formulation.Solve }

// Two parallel spans each need 100, 200 and 400. Small cards as needed are worth
// 7 + 7/1.1 + 14/1.21 = 24.93 a span, and one big card at once 18.
func TestABigCardIsBoughtEarlyWhereThatPays(t *testing.T) {
	n := read(t, `{"first_year": 2027, "equipment": [{"name": "100G", "size": 100, "cost": 7}, {"name": "400G", "size": 400, "cost": 18}],
		"spans": [{"id": "a", "from": "A", "to": "B"}, {"id": "b", "from": "A", "to": "B"}],
		"demands": [{"from": "A", "to": "B", "units": 100, "forecast": [200]}]}`)
	for _, model := range []design.Model{design.SCP, design.DPP, design.SBPP, design.Path} {
		plan, err := years.Make(t.Context(), plainly, formulation.Problem{Network: n, Model: model},
			years.Horizon{Years: 3, Growth: 1, Discount: 0.1}, formulation.Settings{Solver: solvertest.HiGHS(t)})
		if err != nil {
			t.Fatal(model, err)
		}
		last := plan.Years[2]
		if plan.PresentValue != 36 || last.Year != 2029 || last.Spend != 0 || last.Design.Network.Demands[0].Units != 400 {
			t.Errorf("%s: the plan is worth %v and ends with %+v, want 36, all spent at once", model, plan.PresentValue, last)
		}
		// The years alone cost 14, 28 and 36.
		if want := 14 + 14/1.1 + 8/1.21; math.Abs(*plan.Bound-want) > 1e-6 || plan.Status != design.WithinGap {
			t.Errorf("%s: the bound is %v and the status %s, want %v", model, *plan.Bound, plan.Status, want)
		}
	}
}

// The spur to C needs the lease only once C has traffic.
func TestASpanIsBuiltWhenNeededAndStays(t *testing.T) {
	n := read(t, `{"spans": [{"id": "a", "from": "A", "to": "B"}, {"id": "b", "from": "A", "to": "B"},
			{"id": "spur", "from": "B", "to": "C"}, {"id": "lease", "from": "B", "to": "C", "build_cost": 100}],
		"demands": [{"from": "A", "to": "B", "units": 1}, {"from": "B", "to": "C", "units": 0, "forecast": [2, 3]}]}`)
	for _, model := range []design.Model{design.SCP, design.SBPP, design.Path} {
		plan, err := years.Make(t.Context(), plainly, formulation.Problem{Network: n, Model: model},
			years.Horizon{Years: 3, Discount: 0.05}, formulation.Settings{Solver: solvertest.HiGHS(t)})
		if err != nil {
			t.Fatal(model, err)
		}
		for year, want := range []float64{2, 104, 2} {
			if got := plan.Years[year]; got.Spend != want || (len(got.Design.Built) == 1) != (year == 1) {
				t.Errorf("%s: year %d spends %v and builds %v, want %v", model, year, got.Spend, got.Design.Built, want)
			}
		}
		if plan.Status != design.Optimal {
			t.Errorf("%s: the status is %s, but each year is at its own least cost", model, plan.Status)
		}
	}
}

func TestAnInterruptKeepsThePlanInHand(t *testing.T) {
	n, _ := networks.Generate("double-ring:6")
	ctx, interrupt := context.WithCancel(t.Context())
	settings := formulation.Settings{Solver: solvertest.HiGHS(t), Progress: func(formulation.Progress) { interrupt() }}
	plan, err := years.Make(ctx, plainly, formulation.Problem{Network: n, Options: design.Options{Modules: []design.Module{{Size: 4, Factor: 4}, {Size: 16, Factor: 9}}}},
		years.Horizon{Years: 3, Growth: 0.5, Discount: 0.1}, settings)
	if err != nil || len(plan.Years) != 3 || plan.Status != design.Interrupted {
		t.Errorf("got %+v and %v, want an interrupted plan of three years", plan, err)
	}
}

// Two parallel spans each need 1, 2 and 4 units.
func TestAnInterruptAfterTheFirstDesignStillGivesAPlan(t *testing.T) {
	n := read(t, `{"spans": [{"id": "a", "from": "A", "to": "B"}, {"id": "b", "from": "A", "to": "B"}], "demands": [{"from": "A", "to": "B", "units": 1}]}`)
	ctx, interrupt := context.WithCancel(t.Context())
	once := func(planning.Aim) planning.Solve {
		return func(ctx context.Context, p formulation.Problem, settings formulation.Settings) (*design.Design, error) {
			defer interrupt()
			return formulation.Solve(ctx, p, settings)
		}
	}
	plan, err := years.Make(ctx, once, formulation.Problem{Network: n}, years.Horizon{Years: 3, Growth: 1, Discount: 1}, formulation.Settings{Solver: solvertest.HiGHS(t)})
	if err != nil || plan.PresentValue != 2+2.0/2+4.0/4 || plan.Status != design.Interrupted {
		t.Errorf("got %+v and %v, want an interrupted plan that spends 2, 2 and 4", plan, err)
	}
}

func TestAYearThatCannotBeServedIsNamed(t *testing.T) {
	n := read(t, `{"spans": [{"id": "a", "from": "A", "to": "B", "max_capacity": 3}, {"id": "b", "from": "A", "to": "B"}],
		"demands": [{"from": "A", "to": "B", "units": 1}]}`)
	_, err := years.Make(t.Context(), plainly, formulation.Problem{Network: n}, years.Horizon{Years: 4, Growth: 1}, formulation.Settings{Solver: solvertest.HiGHS(t)})
	if !errors.Is(err, formulation.ErrInfeasible) || !strings.Contains(err.Error(), "year 2") {
		t.Errorf("got %v, want no design in year 2, counted from 0, with 4 units on a span of 3", err)
	}
}

func TestAYearWithoutTrafficIsNamed(t *testing.T) {
	n := read(t, `{"first_year": 2030, "spans": [{"id": "a", "from": "A", "to": "B"}, {"id": "b", "from": "A", "to": "B"}],
		"demands": [{"from": "A", "to": "B", "units": 1, "forecast": [2, 0]}]}`)
	_, err := years.Make(t.Context(), plainly, formulation.Problem{Network: n}, years.Horizon{Years: 3}, formulation.Settings{})
	if err == nil || !strings.Contains(err.Error(), "in year 2032 of the plan: there is no traffic") {
		t.Errorf("got %v", err)
	}
}

func TestAgainstEveryPurchaseOrder(t *testing.T) {
	settings := formulation.Settings{Solver: solvertest.HiGHS(t)}
	rapid.Check(t, func(t *rapid.T) {
		h := years.Horizon{Years: 3, Growth: 0.5, Discount: rapid.SampledFrom([]float64{0, 0.08, 0.5}).Draw(t, "discount")}
		n := &networks.Network{Nodes: []networks.Node{{ID: "0"}, {ID: "1"}, {ID: "2"}}}
		for k, ends := range theta {
			cost := float64(rapid.IntRange(1, 9).Draw(t, "cost"))
			n.Spans = append(n.Spans, networks.Span{
				ID: fmt.Sprint("S", k), From: fmt.Sprint(ends[0]), To: fmt.Sprint(ends[1]), Length: 1, Cost: cost,
				Working: new(rapid.IntRange(k%2, 2).Draw(t, "working")), Modules: []networks.Module{{Size: 1, Cost: cost}, {Size: 3, Cost: 2 * cost}},
			})
		}
		plan, err := years.Make(t.Context(), plainly, formulation.Problem{Network: n}, h, settings)
		if err != nil {
			t.Fatal(err)
		}
		best, yearByYear := bestOrder(n, h), 0.0
		var before *design.Design
		for year, got := range plan.Years {
			if verdict, err := restorability.Verify(t.Context(), got.Design, planning.CheckerOptions(settings)); err != nil || !verdict.Valid {
				t.Fatalf("year %d: %+v, %v", year, verdict, err)
			}
			then := grown(n, year)
			if year > 0 {
				for k, span := range plan.Years[year-1].Design.Spans {
					if has := got.Design.Network.Spans[k].Installed; has != span.Working+span.Spare {
						t.Fatalf("year %d starts with %d units on %s, after %+v", year, has, span.ID, span)
					}
				}
				inherited, _ := change.Inherit(then, before, false)
				then = inherited.Network
			}
			if before, err = formulation.Solve(t.Context(), formulation.Problem{Network: then}, settings); err != nil {
				t.Fatal(err)
			}
			yearByYear += before.TotalCost / math.Pow(1+h.Discount, float64(year))
		}
		if order := []float64{*plan.Bound - 1e-6, best, plan.PresentValue + 1e-6, yearByYear + 2e-6}; !slices.IsSorted(order) {
			t.Fatalf("bound, optimum, plan and year by year are out of order: %v", order)
		}
	})
}

// theta is a triangle with one side doubled.
var theta = [][2]int{{0, 1}, {0, 1}, {1, 2}, {2, 0}}

func grown(n *networks.Network, year int) *networks.Network {
	n = n.Clone()
	for k, span := range n.Spans {
		n.Spans[k].Working = new(int(math.Ceil(float64(*span.Working) * math.Pow(1.5, float64(year)))))
	}
	return n
}

// bestOrder tries every least set of capacities in every year, and for each
// span every order in which to buy them.
func bestOrder(n *networks.Network, h years.Horizon) float64 {
	best := math.Inf(1)
	worth := map[[3]int]float64{}
	for _, first := range leastCapacities(grown(n, 0)) {
		for _, second := range leastCapacities(grown(n, 1)) {
			for _, third := range leastCapacities(grown(n, 2)) {
				value := 0.0
				for k, span := range n.Spans {
					need := [3]int{first[k], second[k], third[k]}
					if _, known := worth[need]; !known {
						worth[need] = cheapestOrder(need[:], 0, 1+h.Discount)
					}
					value += span.Cost * worth[need]
				}
				best = min(best, value)
			}
		}
	}
	return best
}

func cheapestOrder(need []int, has int, interest float64) float64 {
	if len(need) == 0 {
		return 0
	}
	best := math.Inf(1)
	for small := range 4 {
		for big := range 5 {
			if then := has + small + 3*big; then >= need[0] {
				best = min(best, float64(small+2*big)+cheapestOrder(need[1:], then, interest)/interest)
			}
		}
	}
	return best
}

// leastCapacities lists the capacities that restore every span and have no unit
// to spare. In a triangle, each cut is the spans at one node.
func leastCapacities(n *networks.Network) (least [][4]int) {
	restores := func(spare [4]int) bool {
		for i, span := range n.Spans {
			for _, node := range theta[i] {
				across := 0
				for k, ends := range theta {
					if k != i && slices.Contains(ends[:], node) {
						across += spare[k]
					}
				}
				if across < *span.Working {
					return false
				}
			}
		}
		return true
	}
	for code := range 6 * 6 * 6 * 6 {
		spare := [4]int{code % 6, code / 6 % 6, code / 36 % 6, code / 216}
		capacity, tight := spare, restores(spare)
		for k, span := range n.Spans {
			less := spare
			less[k]--
			tight, capacity[k] = tight && (less[k] < 0 || !restores(less)), spare[k]+*span.Working
		}
		if tight {
			least = append(least, capacity)
		}
	}
	return least
}
