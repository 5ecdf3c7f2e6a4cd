package endtoend_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver/solvertest"
)

const (
	square = "AB:1 BC:1 CD:1 DA:1"
	// The shortest route from A to D, by B and C, leaves no backup.
	trap = "AB:1 BC:1 CD:1 AC:3 BD:4"
	// bowTie is two triangles that meet at C.
	bowTie = "AB:1 BC:1 AC:1 CD:1 DE:1 CE:1"
	// spur is a triangle with D hanging from C.
	spur = "AB:1 BC:1 AC:1 CD:10"
)

func withDucts(n *networks.Network, ducts ...string) *networks.Network {
	for _, duct := range ducts {
		n.RiskGroups = append(n.RiskGroups, networks.RiskGroup{ID: strings.ReplaceAll(duct, " ", "+"), Spans: strings.Fields(duct)})
	}
	return n
}

func withDemands(n *networks.Network, change func(i int, d *networks.Demand)) *networks.Network {
	for i := range n.Demands {
		change(i, &n.Demands[i])
	}
	return n
}

// triple has three cables from A to B, of which every two share a duct.
func triple(t *testing.T) *networks.Network {
	return withDucts(networkOf(t, "AB1:1 AB2:2 AB3:4", "AB:1"), "AB1 AB2", "AB2 AB3", "AB1 AB3")
}

func TestCostsWorkedByHand(t *testing.T) {
	skip := design.Options{SkipUnprotectable: true}
	mixed := withDemands(networkOf(t, square, "AB:1 CD:1 BC:5"), func(i int, d *networks.Demand) {
		d.Protection = []networks.Protection{networks.Dedicated, "", networks.Unprotected}[i]
	})
	pinned := withDemands(networkOf(t, "AB1:1 AB2:2 AB3:4", "AB:1"), func(_ int, d *networks.Demand) {
		d.Fixed = &networks.FixedRoutes{Working: []string{"AB2"}, Backup: []string{"AB3"}}
	})
	// Cutting AB1 lights a backup over CD1, which the demand from C to D leaves for the free CD2.
	makesRoom := withDemands(networkOf(t, "AB1:1 AC:1 CD1:1 DB:1 CD2:5", "AB:1 CD:1"), func(i int, d *networks.Demand) {
		d.Protection, d.Fixed = []networks.Protection{networks.Shared, ""}[i], &networks.FixedRoutes{Working: []string{[]string{"AB1", "CD1"}[i]}}
	})
	makesRoom.Spans[4].Cost, makesRoom.Demands[0].Fixed.Backup = 0, []string{"AC", "CD1", "DB"}
	for name, c := range map[string]struct {
		problem
		cost float64
	}{
		"two copies share nothing":            {problem{networkOf(t, square, "AB:1 CD:1"), design.DPP, design.Options{}}, 2 + 3 + 3},
		"two backups share a ring":            {problem{networkOf(t, square, "AB:1 CD:1"), design.SBPP, design.Options{}}, 2 + 4},
		"the trap is passed over":             {problem{networkOf(t, trap, "AD:1"), design.SBPP, design.Options{}}, 4 + 5},
		"restoration keeps the trap":          {problem{networkOf(t, trap, "AD:1"), design.Path, design.Options{}}, 3 + 4 + 5},
		"stubs are reused":                    {problem{networkOf(t, trap, "AD:1"), design.Path, design.Options{StubRelease: true}}, 3 + 3 + 4},
		"a spur is paid for once":             {problem{networkOf(t, spur, "AD:2"), design.DPP, skip}, 2 * (10 + 3)},
		"a demand on a spur needs no spare":   {problem{networkOf(t, spur, "CD:2"), design.SBPP, skip}, 2 * 10},
		"halves need less spare":              {problem{networkOf(t, "AB1:1 AB2:1 AB3:1", "AB:2"), design.Reroute, design.Options{}}, 3},
		"an unsplit demand needs a full copy": {problem{networkOf(t, "AB1:1 AB2:1 AB3:1", "AB:2"), design.Reroute, design.Options{Unsplit: true}}, 4},
		"each demand has its own protection":  {problem{mixed, design.SBPP, design.Options{}}, 4 + 4 + 5},
		"rerouting makes room for a backup":   {problem{makesRoom, design.Reroute, design.Options{}}, 4},
		"fixed routes are kept":               {problem{pinned, design.DPP, design.Options{}}, 2 + 4},
		"restoration gets round three ducts":  {problem{triple(t), design.Path, design.Options{}}, 1 + 2 + 4},
	} {
		for _, whole := range []bool{false, true} {
			d, err := c.solve(t.Context(), formulation.Settings{Solver: solvertest.HiGHS(t), Whole: whole})
			if err != nil {
				t.Errorf("%s: %v", name, err)
			} else if d.TotalCost != c.cost {
				t.Errorf("%s: cost %v, want %v", name, d.TotalCost, c.cost)
			}
		}
	}
}

func TestCandidatesAreBuiltWhereTheyPay(t *testing.T) {
	// The chord AC is half as long as the other ways from A to C. The lease AD closes the spur to D.
	for charge, want := range map[float64][]string{5: {"AC", "AD"}, 500: {"AD"}} {
		n := networkOf(t, "AB:2 BC:2 CE:2 EA:2 CD:1 AC:2 AD:100", "AC:10 CD:1")
		n.Spans[5].BuildCost, n.Spans[6].BuildCost = new(charge), new(1000.0)
		for _, model := range []design.Model{design.DPP, design.SBPP, design.Path, design.Reroute} {
			d, err := problem{n, model, design.Options{SkipUnprotectable: true}}.solve(t.Context(), formulation.Settings{Solver: solvertest.HiGHS(t)})
			if err != nil {
				t.Fatal(err)
			}
			if !slices.Equal(d.Built, want) {
				t.Errorf("%s at a charge of %v builds %v, want %v", model, charge, d.Built, want)
			}
		}
	}
}

func TestTheShorterRouteOfAPairWorks(t *testing.T) {
	n := networkOf(t, "AB1:9 AB2:2", "AB:1")
	n.Spans[1].Cost = 50
	d, err := problem{network: n, model: design.DPP}.solve(t.Context(), formulation.Settings{Solver: solvertest.HiGHS(t)})
	if err != nil {
		t.Fatal(err)
	}
	if route := d.WorkingRoutes[0]; !slices.Equal(route.Spans, []string{"AB2"}) || !slices.Equal(route.Backup, []string{"AB1"}) {
		t.Errorf("got %+v, want AB2 backed up by AB1", route)
	}
}

func TestADemandThatCannotBeProtectedIsNamed(t *testing.T) {
	hospital := withDemands(networkOf(t, square, "AB:1"), func(_ int, d *networks.Demand) { d.ID, d.MaxLatencyMs = "hospital", 0.01 })
	for name, c := range map[string]struct {
		problem
		failure, says string
		others        int
	}{
		"bridge":  {problem{networkOf(t, spur, "AB:1 AD:1 BD:1"), design.Path, design.Options{}}, "CD", "from A to D cannot be protected: a cut of span CD separates", 1},
		"site":    {problem{networkOf(t, bowTie, "AC:1 AE:1"), design.DPP, design.Options{NodeFailures: true}}, "C", "the loss of site C separates", 0},
		"duct":    {problem{withDucts(networkOf(t, square, "AC:1"), "AB DA"), design.SBPP, design.Options{}}, "AB+DA", "risk group AB+DA (AB, DA) separates", 0},
		"hops":    {problem{networkOf(t, square, "AB:1"), design.Path, design.Options{MaxHops: 2}}, "AB", "the nearest has 3 spans", 0},
		"latency": {problem{hospital, design.DPP, design.Options{}}, "AB", "hospital from A to B cannot be protected: a cut of span AB leaves it no route within its latency limit of 0.01 ms", 0},
		"no pair": {problem{triple(t), design.DPP, design.Options{}}, "AB1+AB3", "no two routes are apart in every failure", 0},
	} {
		settings := formulation.Settings{Solver: solvertest.HiGHS(t)}
		_, err := c.solve(t.Context(), settings)
		refusal, typed := errors.AsType[*formulation.UnprotectableError](err)
		if !typed || !errors.Is(err, formulation.ErrInfeasible) || refusal.Failure.ID != c.failure || refusal.Others != c.others || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: got %v, want %q", name, err, c.says)
		}
		c.options.SkipUnprotectable = true
		if d, err := c.solve(t.Context(), settings); err != nil || len(d.Unprotected)+len(d.UnprotectedNodes)+len(d.Waivers) == 0 {
			t.Errorf("%s: skipping gives %v, or lists nothing as left out", name, err)
		}
	}
}

func TestAFullSpanIsNamed(t *testing.T) {
	n := networkOf(t, square, "AB:3")
	n.Spans[2].MaxCapacity = new(2)
	_, err := problem{network: n, model: design.SBPP}.solve(t.Context(), formulation.Settings{Solver: solvertest.HiGHS(t)})
	if !errors.Is(err, formulation.ErrInfeasible) || !strings.Contains(err.Error(), "max_capacity") || !strings.Contains(err.Error(), "CD") || strings.Contains(err.Error(), "BC") {
		t.Errorf("got %v, want CD blamed", err)
	}
}

func TestOptionsThatDoNotApplyAreRefused(t *testing.T) {
	n := networkOf(t, square, "AB:1")
	own := withDemands(n.Clone(), func(_ int, d *networks.Demand) { d.Protection = networks.Dedicated })
	for says, p := range map[string]problem{
		"cannot survive the loss of a site":   {n, design.SCP, design.Options{NodeFailures: true}},
		"has the protection 1+1":              {own, design.PCycle, design.Options{}},
		"which chooses the working routes":    {n, design.SCP, design.Options{Joint: true}},
		"is for restored demands":             {n, design.SBPP, design.Options{StubRelease: true}},
		"chooses among listed working routes": {n, design.SBPP, design.Options{Joint: true, WorkingRoutes: design.AllRoutes}},
		"recovers over all routes":            {n, design.Path, design.Options{Routes: 5}},
	} {
		if err := p.stated().Validate(); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestAnInterruptKeepsTheFirstDesign(t *testing.T) {
	for _, model := range []design.Model{design.SBPP, design.Path, design.Reroute} {
		ctx, stop := context.WithCancel(t.Context())
		d, err := problem{network: builtin(t, "net-a"), model: model}.solve(ctx, formulation.Settings{Solver: solvertest.HiGHS(t), Progress: func(at formulation.Progress) {
			if !math.IsInf(at.Objective, 1) {
				stop()
			}
		}})
		if stop(); err != nil || d.Status != design.Interrupted {
			t.Errorf("%s: got %v, want an interrupted design", model, err)
		}
	}
}

func TestTheNumberOfCoresChangesNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var designs []*design.Design
	for _, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		d, err := problemOf(t, "06n14s1", "--model path --joint --modules 4:3").solve(t.Context(), formulation.Settings{Solver: solvertest.HiGHS(t), Gap: 0.02})
		if err != nil {
			t.Fatal(err)
		}
		d.Solver.Seconds, designs = 0, append(designs, d)
	}
	if !reflect.DeepEqual(designs[0], designs[1]) {
		t.Errorf("one core gives %v, and four another design of %v", designs[0].TotalCost, designs[1].TotalCost)
	}
}
