package formulation_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// One spare unit on each side meets every cut, but both diagonals can then be
// restored only in half units.
func TestTheSquareNeedsAFifthSpareUnit(t *testing.T) {
	square := sketch("AB:1:0 BC:1:0 CD:1:0 DA:1:0 AC:100:1 BD:100:1")
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		for _, settings := range []formulation.Settings{{Solver: s}, {Solver: s, Whole: true}, {Solver: s, Whole: true, RelaxFlows: true}} {
			// A side and a diagonal can fail together, but a side carries nothing.
			d := mustSolve(t, formulation.Problem{Network: square, Model: design.DFMC}, settings)
			if d.SpareCost != 5 || d.Status != design.Optimal {
				t.Errorf("%+v: spare cost %v, status %s; want 5, optimal", settings, d.SpareCost, d.Status)
			}
		}
	})
}

func edited(n *networks.Network, edit func(*networks.Network)) *networks.Network {
	edit(n)
	return n
}

func withDemands(n *networks.Network, demands ...networks.Demand) *networks.Network {
	n.Demands = demands
	return n
}

// Three ways from A to B: direct for 1 a unit, over C for 2 + 2, over D for 3 + 3.
const (
	theta       = "AB:1 AC:2 CB:2 AD:3 DB:3"
	loadedTheta = "AB:1:10 AC:2:0 CB:2:0 AD:3:0 DB:3:0"
)

func TestHandWorkedDesigns(t *testing.T) {
	aToB := func(units int, class networks.Class) networks.Demand {
		return networks.Demand{From: "A", To: "B", Units: units, Class: class}
	}
	cases := map[string]struct {
		problem formulation.Problem
		want    float64
	}{
		"spare goes the cheap way": {formulation.Problem{Network: sketch(loadedTheta)}, 10 + 40},
		"installed units are free": {
			formulation.Problem{Network: edited(sketch(loadedTheta), func(n *networks.Network) {
				n.Spans[0].Installed, n.Spans[3].Installed, n.Spans[4].Installed = 4, 7, 20
			})}, 6 + 3*3,
		},
		"a limit sends the rest the dear way": {
			formulation.Problem{Network: edited(sketch(loadedTheta), func(n *networks.Network) { n.Spans[1].MaxCapacity = new(4) })}, 10 + 4*4 + 6*6,
		},
		"a shared duct rules out the cheap way": {
			formulation.Problem{Network: edited(sketch(loadedTheta), func(n *networks.Network) {
				n.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{"S1", "S2"}}}
			})}, 10 + 60,
		},
		"two cuts need both ways": {formulation.Problem{Network: sketch(loadedTheta), Model: design.DFMC}, 10 + 40 + 60},
		"two modules of 6 beat one of 16": {
			formulation.Problem{Network: sketch(loadedTheta), Options: design.Options{Modules: []design.Module{{Size: 6, Factor: 4}, {Size: 16, Factor: 9}}}}, 8 * 5,
		},
		"a span's own modules": {
			formulation.Problem{Network: edited(sketch(loadedTheta), func(n *networks.Network) { n.Spans[0].Modules = []networks.Module{{Size: 40, Cost: 7}} })}, 7 + 40,
		},
		// With x units spare over C and y over D, the eight ordered pairs of AB
		// and another span leave 4·(10 − x) + 4·(10 − y) down. 62 buys x = 10, y = 2.
		"a budget": {formulation.Problem{Network: sketch(loadedTheta), Model: design.DFMR, Options: design.Options{Budget: 62}}, 32},
		"silver needs no spare": {
			formulation.Problem{Network: withDemands(sketch(theta), aToB(3, networks.Gold), aToB(5, networks.Silver)), Model: design.MRCP}, 8 + 3*4,
		},
		"economy rides on gold's spare": {
			formulation.Problem{Network: withDemands(sketch(theta), aToB(3, networks.Gold), aToB(5, networks.Economy)), Model: design.QoP}, 3 + 3*4 + 2,
		},
		"platinum needs both ways": {
			formulation.Problem{Network: withDemands(sketch(theta), aToB(2, networks.Platinum), aToB(3, networks.Gold)), Model: design.MRCP, Options: design.Options{WorkingRoutes: 1}}, 5 + 3*4 + 2*6,
		},
		"a hop limit": {
			formulation.Problem{Network: sketch("AB:1:10 AC:1:0 CD:1:0 DB:1:0 AE:4:0 EB:4:0"), Options: design.Options{MaxHops: 2}}, 10 + 80,
		},
		"prices in millionths":    {formulation.Problem{Network: sketch("AB:1e-6:1000000 AC:2e-6:0 CB:2e-6:0 AD:3e-6:0 DB:3e-6:0")}, 5},
		"nothing to carry at all": {formulation.Problem{Network: sketch("AB:1:0 BC:1:0"), Model: design.DFMC}, 0},
	}
	solvertest.Each(t, func(t *testing.T, s solver.Solver) {
		for name, c := range cases {
			if got := optimum(t, c.problem, by(s)); math.Abs(got-c.want) > 1e-9 {
				t.Errorf("%s: objective %v, want %v", name, got, c.want)
			}
		}
	})
}

func TestImpossibleProblemsNameTheCause(t *testing.T) {
	capped := func(spans string) *networks.Network {
		return edited(sketch(spans), func(n *networks.Network) { n.Spans[1].MaxCapacity, n.Spans[4].MaxCapacity = new(4), new(5) })
	}
	cases := map[string]formulation.Problem{
		"the bridge S4":            {Network: sketch("AB:1:1 BC:1:1 CA:1:1 CD:1:1")},
		"the splitting pair S2+S3": {Network: sketch("AB:1:1 AC:1:1 CB:1:1 AB:1:1"), Model: design.DFMC},
		"risk group duct (S1+S2+S4)": {Network: edited(sketch(loadedTheta), func(n *networks.Network) {
			n.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{"S1", "S2", "S4"}}}
		})},
		"no eligible route to restore S1 when S1+S2 fail":      {Network: sketch(loadedTheta), Model: design.DFMC, Options: design.Options{Routes: 1}},
		"spans S2+S5 short: restoring S1 takes 10 spare units": {Network: capped(loadedTheta)},
		"spans S2+S5 short, however the demands are routed":    {Network: withDemands(capped(theta), networks.Demand{From: "A", To: "B", Units: 10}), Model: design.JCP},
		"span S1 carries 10 working units":                     {Network: edited(sketch(loadedTheta), func(n *networks.Network) { n.Spans[0].MaxCapacity = new(9) })},
		"a budget of 49 does not cover even single cuts, for ": {Network: sketch(loadedTheta), Model: design.DFMR, Options: design.Options{Budget: 49}},
	}
	highs := by(solvertest.HiGHS(t))
	for want, p := range cases {
		if _, err := formulation.Solve(t.Context(), p, highs); !errors.Is(err, formulation.ErrInfeasible) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an infeasibility with %q", err, want)
		}
	}
}

func TestSkippingListsWhatIsLeftOut(t *testing.T) {
	p := formulation.Problem{Network: sketch("AB:1:1 BC:1:1 CA:1:1 CD:1:5"), Options: design.Options{SkipUnprotectable: true}}
	d := mustSolve(t, p, by(solvertest.HiGHS(t)))
	if d.TotalCost != 8+3 || len(d.Unprotected) != 1 || !slices.Equal(d.Unprotected[0], []string{"S4"}) {
		t.Errorf("cost %v, unprotected %v; want 11 and S4", d.TotalCost, d.Unprotected)
	}
}

func TestASpanBarredByItsCostChangesNothing(t *testing.T) {
	highs := by(solvertest.HiGHS(t))
	for _, model := range []design.Model{design.SCP, design.JCP, design.PCycle} {
		p := formulation.Problem{Network: builtin(t, "06n14s1"), Model: model}
		want := optimum(t, p, highs)
		first := p.Network.Spans[0]
		p.Network.Spans = append(p.Network.Spans, networks.Span{ID: "barred", From: first.From, To: first.To, Length: 1e6, Cost: 1e12})
		if got := optimum(t, p, highs); got != want {
			t.Errorf("%s costs %v with the barred span, and %v without", model, got, want)
		}
	}
}

// boastful adds one to the bound of every solve.
type boastful struct {
	solver.Solver
	solver.Session
}

func (b boastful) Open(m *solver.Model) (_ solver.Session, err error) {
	b.Session, err = b.Solver.Open(m)
	return b, err
}

func (b boastful) Solve(ctx context.Context, options solver.Options) (solver.Result, error) {
	result, err := b.Session.Solve(ctx, options)
	result.Bound++
	return result, err
}

func TestABoundAboveAVerifiedDesignIsDropped(t *testing.T) {
	d := mustSolve(t, formulation.Problem{Network: sketch(loadedTheta)}, formulation.Settings{Solver: boastful{Solver: solvertest.HiGHS(t)}, Whole: true})
	if d.Objective != 50 || d.Bound != nil || d.Status == design.Optimal {
		t.Errorf("objective %v, status %s, bound %v; want 50 with no bound", d.Objective, d.Status, d.Bound)
	}
}

// Three units cross cuts of even modules, so one more than they need must fit.
func TestAnOddCutLeavesRoomToFitTheDemands(t *testing.T) {
	n := withDemands(sketch("AB:1 BC:1 CD:1 DA:3 BC:1"), networks.Demand{From: "A", To: "C", Units: 3})
	n.Spans[0].Installed, n.Spans[0].MaxCapacity = 7, new(7)
	modules := []design.Module{{Size: 2, Factor: 2}, {Size: 4, Factor: 3}, {Size: 12, Factor: 7}}
	p := formulation.Problem{Network: n, Model: design.MJCP, Options: design.Options{WorkingRoutes: 2, Routes: 4, Modules: modules}}
	highs := solvertest.HiGHS(t)
	if auto, whole := optimum(t, p, by(highs)), optimum(t, p, formulation.Settings{Solver: highs, Whole: true}); auto != whole {
		t.Errorf("auto gives %v, whole %v", auto, whole)
	}
}

// Like SNDlib's, this price list has forty sizes that are sums of the first two.
func TestModulesThatOthersAddUpToChangeNothing(t *testing.T) {
	short := []design.Module{{Size: 3, Factor: 3}, {Size: 6, Factor: 4}}
	long := builtin(t, "06n14s1").Clone()
	for k := range long.Spans {
		for n := 1; n <= 40; n++ {
			long.Spans[k].Modules = append(long.Spans[k].Modules, networks.Module{Size: 3 * n, Cost: float64(n/2*4+n%2*3) * long.Spans[k].Cost})
		}
	}
	highs := by(solvertest.HiGHS(t))
	want := optimum(t, formulation.Problem{Network: long, Options: design.Options{Modules: short}}, highs)
	if got := optimum(t, formulation.Problem{Network: long}, highs); got != want {
		t.Errorf("forty sizes cost %v, and their first two %v", got, want)
	}
}

func TestALargeJointDesignClosesItsGap(t *testing.T) {
	p := formulation.Problem{Network: builtin(t, "mesh60"), Model: design.JCP}
	// Shortest routes are among the choices, so the reference cost of scp is an upper limit.
	if d := mustSolve(t, p, formulation.Settings{Solver: solvertest.HiGHS(t), Gap: 0.001}); *d.Gap > 0.001 || d.TotalCost > 2005422.36 {
		t.Errorf("cost %v with a gap of %v", d.TotalCost, *d.Gap)
	}
}

func TestAGenerousBudgetIsNotWasted(t *testing.T) {
	p := formulation.Problem{Network: builtin(t, "06n14s1"), Model: design.DFMR, Options: design.Options{Budget: 1e6}}
	if d := mustSolve(t, p, by(solvertest.HiGHS(t))); d.Objective != 0 || d.TotalCost != 6802 {
		t.Errorf("%v down at cost %v; want 0 at the published DFMC cost, 6802", d.Objective, d.TotalCost)
	}
}

// The search is ended by its own progress, so the test does not depend on time.
func TestAnEndedSearchKeepsItsBestDesign(t *testing.T) {
	p := formulation.Problem{Network: builtin(t, "net-a"), Model: design.MJCP, Options: design.Options{Modules: thesisModules}}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	d, err := formulation.Solve(ctx, p, formulation.Settings{Solver: solvertest.HiGHS(t), Progress: func(at formulation.Progress) {
		if !math.IsInf(at.Objective, 1) {
			cancel()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	if d.Status != design.Interrupted || *d.Gap <= 0 || math.Abs(*d.Gap-(1-*d.Bound/d.Objective)) > 1e-12 {
		t.Errorf("status %s, objective %v, bound %v, gap %v", d.Status, d.Objective, *d.Bound, *d.Gap)
	}
	if verdict, err := restorability.Verify(t.Context(), d, restorability.Options{}); err != nil || !verdict.Valid {
		t.Errorf("the design does not verify: %+v, %v", verdict, err)
	}
}

// brokenOnDemand is a solver that opens no more sessions once it is broken.
type brokenOnDemand struct {
	solver.Solver
	broken *atomic.Bool
}

func (s brokenOnDemand) Open(m *solver.Model) (solver.Session, error) {
	if s.broken.Load() {
		return nil, errors.New("out of order")
	}
	return s.Solver.Open(m)
}

func TestASolversFailureKeepsTheBestDesign(t *testing.T) {
	s := brokenOnDemand{solvertest.HiGHS(t), new(atomic.Bool)}
	p := formulation.Problem{Network: builtin(t, "cost239"), Model: design.MSCP, Options: design.Options{Modules: thesisModules}}
	d, err := formulation.Solve(t.Context(), p, formulation.Settings{Solver: s, Progress: func(at formulation.Progress) {
		s.broken.Store(!math.IsInf(at.Objective, 1))
	}})
	if !errors.Is(err, formulation.ErrNotFound) || d == nil || d.Status != design.Interrupted {
		t.Errorf("got %+v, %v; want an interrupted design and the failure", d, err)
	}
}

func TestADeadlineAlreadyPastFindsNothing(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Unix(0, 0))
	defer cancel()
	_, err := formulation.Solve(ctx, formulation.Problem{Network: builtin(t, "cost239")}, by(solvertest.HiGHS(t)))
	if !errors.Is(err, formulation.ErrNotFound) || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestDesignsDoNotDependOnTheNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	settings := formulation.Settings{Solver: solvertest.HiGHS(t), Gap: 0.001}
	for _, p := range []formulation.Problem{
		{Network: builtin(t, "15n28s1"), Model: design.DFMR, Premium: new(0.12), Options: design.Options{Routes: 20}},
		{Network: builtin(t, "16n29s1"), Model: design.MSCP, Options: design.Options{Modules: thesisModules}},
	} {
		var files [2]bytes.Buffer
		for i, cores := range []int{1, 5} {
			runtime.GOMAXPROCS(cores)
			d := mustSolve(t, p, settings)
			d.Solver.Seconds = 0
			if err := d.Write(&files[i]); err != nil {
				t.Fatal(err)
			}
		}
		if !bytes.Equal(files[0].Bytes(), files[1].Bytes()) {
			t.Errorf("%s: the design files differ", p.Model)
		}
	}
}

func TestSweepsMatchSeparateSolves(t *testing.T) {
	highs, n := by(solvertest.HiGHS(t)), builtin(t, "06n14s1")
	designs, err := formulation.SweepPlatinum(t.Context(), formulation.Problem{Network: n, Model: design.MRCP, Options: design.Options{Routes: 10}}, []float64{50, 0, 100}, highs)
	if err != nil {
		t.Fatal(err)
	}
	for i, published := range []float64{5146, 4710, 6694} {
		if designs[i].TotalCost != published {
			t.Errorf("point %d costs %v, want %v", i, designs[i].TotalCost, published)
		}
	}
	budgets := []formulation.Budget{{Amount: 110}, {Amount: 0, Relative: true}, {Amount: 0.24, Relative: true}}
	if designs, err = formulation.SweepBudgets(t.Context(), formulation.Problem{Network: sketch(loadedTheta), Model: design.DFMR}, budgets, highs); err != nil {
		t.Fatal(err)
	}
	for i, byHand := range []float64{0, 40, 32} {
		if designs[i].Objective != byHand {
			t.Errorf("budget %v leaves %v down, want %v", budgets[i], designs[i].Objective, byHand)
		}
	}
}
