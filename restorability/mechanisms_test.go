package restorability_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/routes"
)

func analyzer(ctx context.Context, d *design.Design) *restorability.Analyzer {
	return must(restorability.NewAnalyzer(ctx, d, restorability.Options{}))
}

func TestMechanismsByHand(t *testing.T) {
	for _, test := range []struct {
		name  string
		spans []span // the first two fail, in that order
		down  [4]int // by mechanism
	}{
		{
			// AB goes A-C-B, and loses that when AC fails. Only A-D-C is left to
			// AC, with room for 1 beside AC's own; from end to end AB has A-E-B.
			name: "each adaptation helps",
			spans: []span{
				{"AB", 1, gold(3), 0}, {"AC", 1, gold(1), 3}, {"CB", 1, gold(0), 3},
				{"AD", 1, gold(0), 2}, {"DC", 1, gold(0), 2}, {"AE", 5, gold(0), 1}, {"EB", 5, gold(0), 1},
			},
			down: [4]int{3, 2, 1, 1},
		},
		{
			// Both plans use AB3, and only adaptation finds AB4.
			name:  "plans collide",
			spans: []span{{"AB1", 1, gold(2), 0}, {"AB2", 1, gold(2), 0}, {"AB3", 1, gold(0), 3}, {"AB4", 9, gold(0), 2}},
			down:  [4]int{1, 0, 0, 0},
		},
		{
			// The shortest route for AD, A-B-C-D, blocks both A-B-D and A-C-D.
			name: "the shortest route is a trap",
			spans: []span{
				{"AD", 1, gold(2), 0}, {"AD2", 1, gold(0), 0}, {"AB", 1, gold(0), 1}, {"BC", 1, gold(0), 1},
				{"CD", 1, gold(0), 1}, {"AC", 5, gold(0), 1}, {"BD", 5, gold(0), 1},
			},
			down: [4]int{1, 1, 1, 0},
		},
		{
			// AB takes A-C-D-B and leaves CD1 nothing, unless a unit moves to A-E-B.
			name: "only moving the first failure helps",
			spans: []span{
				{"AB", 1, gold(2), 0}, {"CD1", 1, gold(2), 0}, {"AC", 1, gold(0), 2}, {"CD2", 1, gold(0), 2},
				{"DB", 1, gold(0), 2}, {"AE", 9, gold(0), 1}, {"EB", 9, gold(0), 1},
			},
			down: [4]int{2, 2, 2, 1},
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			restorer := analyzer(t.Context(), build(design.Given, test.spans...)).NewRestorer()
			for _, m := range restorability.Mechanisms() {
				out := must(restorer.Restore(t.Context(), m, 0, 1))
				if down := out.Down[0].Total() + out.Down[1].Total(); down != test.down[m] {
					t.Errorf("%v leaves %d down, want %d", m, down, test.down[m])
				}
			}
		})
	}
}

// Two of three parallel spans lose what the third cannot take.
func TestR2ByHand(t *testing.T) {
	d := build(design.Given, span{"AB1", 1, gold(4), 2}, span{"AB2", 1, gold(2), 4}, span{"AB3", 1, gold(0), 3})
	r2 := must(analyzer(t.Context(), d).R2(t.Context(), restorability.Optimal))
	// Of 6, 4 and 2 units, the pairs {1,2}, {1,3} and {2,3} lose 3, 0 and 0.
	if r2.Unrestored != 6 || r2.Average != 1-6.0/24 || r2.Min != 0.5 || r2.R1 != 1 {
		t.Errorf("got %+v", r2)
	}
	if want := []float64{1 - 3.0/10, 1 - 3.0/8, 1}; !slices.Equal(r2.PerSpan, want) {
		t.Errorf("per span %v, want %v", r2.PerSpan, want)
	}
	if want := [11]int{5: 2, 10: 4}; r2.Histogram != want {
		t.Errorf("histogram %v, want %v", r2.Histogram, want)
	}
	if want := []restorability.Pair{{First: 0, Second: 1, Down: 3, Protected: 6}}; !slices.Equal(r2.Worst(5), want) {
		t.Errorf("worst %v, want %v", r2.Worst(5), want)
	}
}

func TestBetterClassesComeFirst(t *testing.T) {
	d := build(design.MRCP,
		span{"AB1", 1, restorability.ClassUnits{networks.Gold: 2, networks.Silver: 1, networks.Bronze: 1}, 0},
		span{"AB2", 1, restorability.ClassUnits{networks.Platinum: 2, networks.Gold: 1}, 0},
		span{"AB3", 1, gold(0), 3})
	restorer := analyzer(t.Context(), d).NewRestorer()
	want := []restorability.ClassUnits{{networks.Gold: 1, networks.Silver: 1, networks.Bronze: 1}, {networks.Gold: 1}}
	if out := must(restorer.Restore(t.Context(), restorability.Optimal, 0, 1)); !slices.Equal(out.Down, want) {
		t.Errorf("optimal leaves %v down, want %v", out.Down, want)
	}
	// The other mechanisms leave the first failure's paths alone.
	want = []restorability.ClassUnits{{networks.Bronze: 1}, {networks.Platinum: 2, networks.Gold: 1}}
	if out := must(restorer.Restore(t.Context(), restorability.FullyAdaptive, 0, 1)); !slices.Equal(out.Down, want) {
		t.Errorf("fully adaptive leaves %v down, want %v", out.Down, want)
	}
}

// Whatever the failure, the paths must be a routing of just what is not down.
func TestOutcomesAreRoutings(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := randomDesign(t, design.QoP, networks.Classes()...)
		a := analyzer(t.Context(), d)
		positions := make([]int, len(d.Spans))
		for k := range positions {
			positions[k] = k
		}
		failed := rapid.Permutation(positions).Draw(t, "order")[:rapid.IntRange(0, min(4, len(positions))).Draw(t, "cuts")]
		restorer := a.NewRestorer()
		for _, m := range restorability.Mechanisms() {
			out := must(restorer.Restore(t.Context(), m, failed...))
			load, up := make([]int, len(d.Spans)), slices.Clone(out.Down)
			for _, p := range out.Paths {
				if p.Units <= 0 || p.Route.Crosses(failed...) || !isSimpleDetour(a.Graph(), p) || d.Model.ByClass() && p.Class > networks.Silver {
					t.Fatalf("%v: bad path %+v", m, p)
				}
				up[slices.Index(failed, p.Span)][p.Class] += p.Units
				for _, k := range p.Route {
					load[k] += p.Units
				}
			}
			for x, k := range failed {
				if up[x] != a.Working(k) || slices.Min(out.Down[x][:]) < 0 {
					t.Fatalf("%v: span %d has %v, with %v down and %v accounted for", m, k, a.Working(k), out.Down[x], up[x])
				}
			}
			var seized []restorability.Seizure
			for k, s := range d.Spans {
				if load[k] > s.Spare+a.Working(k)[networks.Economy] {
					t.Fatalf("%v overloads span %d", m, k)
				} else if load[k] > s.Spare {
					seized = append(seized, restorability.Seizure{Span: k, Units: load[k] - s.Spare})
				}
			}
			if !slices.Equal(seized, out.Seized) {
				t.Fatalf("%v seizes %v, but says %v", m, seized, out.Seized)
			}
		}
	})
}

func isSimpleDetour(g *routes.Graph, p restorability.Path) bool {
	node, to := g.Ends(p.Span)
	visited := []int{node}
	for _, k := range p.Route {
		if a, b := g.Ends(k); a != node && b != node {
			return false
		}
		if node = g.Across(k, node); slices.Contains(visited, node) {
			return false
		}
		visited = append(visited, node)
	}
	return node == to
}

// plainly follows the published description of a mechanism unit by unit, with
// none of the package's shortcuts, and returns the units that stay down.
func plainly(d *design.Design, m restorability.Mechanism, i, j int) int {
	g := routes.NewGraph(d.Network)
	left := make([]int, len(d.Spans))
	refill := func(failed int) {
		for k, s := range d.Spans {
			left[k] = s.Spare
		}
		left[failed] = 0
	}
	hold := func(route routes.Route, units int) {
		for _, k := range route {
			left[k] -= units
		}
	}
	ksp := func(span, units int) (found []routes.Route) {
		from, to := g.Ends(span)
		for len(found) < units {
			route := g.NewFinder().Shortest(from, to, func(k int) bool { return left[k] > 0 })
			if route == nil {
				break
			}
			hold(route, 1)
			found = append(found, route)
		}
		return found
	}
	wi, wj := d.Spans[i].Working, d.Spans[j].Working
	refill(j)
	planJ := ksp(j, wj)
	refill(i)
	first := ksp(i, wi)
	cut := slices.DeleteFunc(slices.Clone(first), func(r routes.Route) bool { return !r.Crosses(j) })
	left[j] = math.MinInt / 2
	upI, upJ := len(first)-len(cut), 0
	switch m {
	case restorability.Static:
		for _, route := range planJ {
			if !slices.ContainsFunc(route, func(k int) bool { return left[k] <= 0 }) {
				hold(route, 1)
				upJ++
			}
		}
	case restorability.PartlyAdaptive:
		upJ = len(ksp(j, wj+len(cut)))
	default:
		upJ = len(ksp(j, wj))
		for _, route := range cut {
			hold(route, -1)
		}
		upI += len(ksp(i, wi-upI))
		upJ += len(ksp(j, wj-upJ))
	}
	return wi + wj - upI - upJ
}

func TestMechanismsFollowTheirDescriptionsAndNoneBeatsOptimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := randomDesign(t, design.Given, networks.Gold)
		a := analyzer(t.Context(), d)
		optimal := must(a.R2(t.Context(), restorability.Optimal))
		for _, m := range restorability.Mechanisms()[:restorability.Optimal] {
			r2, sum := must(a.R2(t.Context(), m)), 0
			for i := range d.Spans {
				for j := range d.Spans {
					if i == j {
						continue
					}
					down := r2.Pair(i, j).Down
					if want := plainly(d, m, i, j); down != want || down < optimal.Pair(i, j).Down {
						t.Fatalf("%v, %d then %d: %d down, want %d; optimal has %d", m, i, j, down, want, optimal.Pair(i, j).Down)
					}
					sum += down
				}
			}
			if r2.Unrestored != sum {
				t.Fatalf("%v: the pairs add up to %d, not %d", m, sum, r2.Unrestored)
			}
		}
	})
}

// R2 skips independent pairs and mirrors Optimal; Restore does neither.
func TestR2ByClassIsTheSumOfOutcomes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := randomDesign(t, design.QoP, networks.Classes()...)
		a := analyzer(t.Context(), d)
		restorer := a.NewRestorer()
		for _, m := range restorability.Mechanisms() {
			var down restorability.ClassUnits
			for i := range d.Spans {
				for j := range d.Spans {
					if i == j {
						continue
					}
					out := must(restorer.Restore(t.Context(), m, i, j))
					for class := range down {
						down[class] += out.Down[0][class] + out.Down[1][class]
					}
				}
			}
			for _, class := range must(a.R2(t.Context(), m)).ByClass {
				if want := 1 - float64(down[class.Class])/float64(2*(len(d.Spans)-1)*class.Working); math.Abs(class.R2-want) > 1e-12 {
					t.Fatalf("%v: R2 of %v is %v, want %v", m, class.Class, class.R2, want)
				}
			}
		}
	})
}

func TestRestoreRefusesNonsense(t *testing.T) {
	restorer := analyzer(t.Context(), square(design.Given, 1)).NewRestorer()
	for _, failed := range [][]int{{-1}, {6}, {2, 2}} {
		if _, err := restorer.Restore(t.Context(), restorability.Static, failed...); err == nil {
			t.Errorf("no error for %v", failed)
		}
	}
	if _, err := restorer.Restore(t.Context(), restorability.Optimal+1, 0); err == nil {
		t.Error("no error for an unknown mechanism")
	}
}

func TestCancellation(t *testing.T) {
	d := square(design.DFMC, 2)
	a := analyzer(t.Context(), d)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, errCertify := restorability.Certify(ctx, d, restorability.Options{})
	_, errR2 := a.R2(ctx, restorability.Static)
	_, errPreemption := a.Preemption(ctx, restorability.Policy{})
	for _, err := range []error{errCertify, errR2, errPreemption} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}
