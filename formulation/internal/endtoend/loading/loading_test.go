package loading_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"reflect"
	"runtime"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// TestMain seeds the property tests; -rapid.seed overrides it.
func TestMain(m *testing.M) {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// drawProblem draws a ring with chords, with every kind of price and limit.
func drawProblem(t *rapid.T) formulation.Problem {
	draw := func(least, most int) int { return rapid.IntRange(least, most).Draw(t, "") }
	n, nodes, tolled := &networks.Network{InstalledCost: float64(draw(0, 9))}, draw(3, 5), draw(0, 1)
	ends := func(from, further int) (string, string) {
		return fmt.Sprint(from), fmt.Sprint((from + further) % nodes)
	}
	for k := range nodes + draw(0, 2) {
		span := networks.Span{ID: fmt.Sprint("S", k), Length: 1, Cost: 1, RoutingCost: float64(tolled*draw(0, 6)) / 4}
		if span.From, span.To = ends(k%nodes, 1+k/nodes); k < nodes {
			n.Nodes = append(n.Nodes, networks.Node{ID: span.From})
		}
		span.Modules = []networks.Module{{Size: draw(2, 6), Cost: float64(draw(1, 9))}, {Size: draw(7, 20), Cost: float64(draw(4, 20))}}
		switch span.Installed = draw(0, 1) * draw(0, 6); draw(0, 5) {
		case 3:
			span.OneModule = true
		case 4:
			span.BuildCost = new(float64(draw(0, 15)))
		case 5:
			span.MaxCapacity = new(span.Installed + draw(0, 15))
		}
		n.Spans = append(n.Spans, span)
	}
	for i := range draw(1, 6) {
		d := networks.Demand{ID: fmt.Sprint("D", i), Units: draw(1, 9)}
		d.From, d.To = ends(draw(0, nodes-1), draw(1, nodes-1))
		n.Demands = append(n.Demands, d)
	}
	return formulation.Problem{Network: n, Model: design.None, Options: design.Options{Unsplit: draw(0, 2) == 2}}
}

// The whole model has whole flows, no rounded rows and no local search.
func TestOptimaAreThoseOfTheWholeModel(t *testing.T) {
	s := solvertest.HiGHS(t)
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		want, wantErr := formulation.Solve(t.Context(), p, formulation.Settings{Solver: s, Whole: true})
		highest := 0.0
		got, err := formulation.Solve(t.Context(), p, formulation.Settings{Solver: s, Progress: func(at formulation.Progress) { highest = max(highest, at.Bound) }})
		switch {
		case errors.Is(wantErr, formulation.ErrInfeasible) && errors.Is(err, formulation.ErrInfeasible):
		case err != nil || wantErr != nil:
			t.Fatalf("got error %v, and %v from the whole model", err, wantErr)
		case got.Status != design.Optimal || math.Abs(got.TotalCost-want.TotalCost) > 1e-6 || highest > want.TotalCost+1e-6:
			t.Fatalf("got %v (%s) after a bound of %v, want %v", got.TotalCost, got.Status, highest, want.TotalCost)
		}
	})
}

func TestCoresMakeNoDifference(t *testing.T) {
	n, err := networks.Builtin("06n14s1")
	if err != nil {
		t.Fatal(err)
	}
	p := formulation.Problem{Network: n, Model: design.None, Options: design.Options{Modules: []design.Module{{Size: 12, Factor: 12}, {Size: 48, Factor: 28}}}}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var designs []*design.Design
	for _, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		d, err := formulation.Solve(t.Context(), p, formulation.Settings{Solver: solvertest.HiGHS(t), Gap: 0.05})
		if err != nil {
			t.Fatal(err)
		}
		d.Solver.Seconds, designs = 0, append(designs, d)
	}
	if !reflect.DeepEqual(designs[0], designs[1]) {
		t.Errorf("one core gives %+v, and four %+v", designs[0].Spans, designs[1].Spans)
	}
}

// MIPLIB has the optimum of dfn-gwin-UUM.
func TestReachesARecord(t *testing.T) {
	const optimum = 38752
	data, err := os.ReadFile("../../../../../shared/public/sndlib-native/dfn-gwin.txt")
	if err != nil {
		t.Skip("dfn-gwin.txt is not in ../shared/public/sndlib-native")
	}
	read, err := formats.Read(formats.File{Data: data}, formats.Options{SNDlib: &formats.SNDlibTerms{}})
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	d, err := formulation.Solve(ctx, formulation.Problem{Network: read.Network, Model: design.None}, formulation.Settings{
		Solver: solvertest.HiGHS(t), Progress: func(at formulation.Progress) {
			if at.Objective <= optimum || at.Size.Rows > 0 { // or the solver has begun to branch
				stop()
			}
		},
	})
	if err != nil || d.TotalCost != optimum || *d.Bound > optimum {
		t.Errorf("got %+v, %v; want a cost of %d", d, err, optimum)
	}
}
