package maintenance_test

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/analysis/internal/fixtures"
	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

func plan(d *design.Design, priority float64) *maintenance.Planner {
	return fixtures.Must(maintenance.NewPlanner(context.Background(), d, priority, restorability.Options{}))
}

func downs(f maintenance.Field, spans int) []int {
	down := make([]int, spans)
	for _, risk := range f.Risks {
		down[risk.Span] = risk.Down
	}
	return down
}

// parallel is three spans with 3 spare units each, and 5, 4 and 0 working.
func parallel() fixtures.Builder {
	return fixtures.New(design.SCP, "AB1 AB2 AB3", 3).Carry("AB", 5, networks.Gold, "AB1").Carry("AB", 4, networks.Gold, "AB2")
}

func TestFieldsByHand(t *testing.T) {
	for _, c := range []struct {
		name     string
		design   fixtures.Builder
		span     int
		work     maintenance.Type
		rerouted int
		down     []int
	}{
		{"4 units on the 3 spare of AB3", parallel(), 0, 1, 0, []int{0, 1, 0}},
		{"2 more share them", parallel(), 0, 2, 2, []int{0, 3, 0}},
		{"5 more, which also need AB3", parallel(), 0, 3, 5, []int{0, 6, 2}},
		{"an idle span keeps its spare", parallel(), 2, 2, 0, []int{0, 0, 0}},
		{"an open p-cycle leaves straddlers one side", fixtures.PCycle(), 0, 1, 0, []int{0, 1, 1, 1, 1, 1}},
		{"a straddler has no spare", fixtures.PCycle(), 4, 1, 0, []int{0, 0, 0, 0, 0, 0}},
		{"a straddler takes both sides", fixtures.PCycle(), 4, 3, 2, []int{2, 2, 2, 2, 0, 2}},
		{"rolled units stay up, but the ring is open", fixtures.Ring(), 0, 2, 0, []int{0, 2, 1, 1}},
		{"switched units fall with the ring", fixtures.Ring(), 0, 3, 2, []int{0, 4, 3, 3}},
	} {
		f := fixtures.Must(plan(c.design.Design, 0).Field(c.span, c.work))
		if got := downs(f, len(c.down)); !slices.Equal(got, c.down) || f.Rerouted != c.rerouted || f.Stranded != 0 {
			t.Errorf("%s: got %v and %+v, want %v", c.name, got, f, c.down)
		}
	}
}

func TestPriorityUnitsAreAtRiskLast(t *testing.T) {
	// Without the spare of AB1, 3 of the 8 units on AB2 are restored.
	d := fixtures.New(design.SCP, "AB1 AB2 AB3", 3).Carry("AB", 8, networks.Gold, "AB2").Design
	for share, want := range map[float64]int{0.25: 0, 0.5: 1, 1: 5} {
		risk := fixtures.Must(plan(d, share).Field(0, maintenance.WithdrawSpare)).Risks[0]
		if risk.Priority != want || risk.Share() != 5.0/8 {
			t.Errorf("with a share of %v, got %+v; want %d priority units down", share, risk, want)
		}
	}
}

// Type 3 is a first cut. Types 1 and 2 are cuts in a design with less on the span.
func TestFieldsAgreeWithFullyAdaptiveRestoration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := fixtures.RandomMesh(t).Design
		d.Model, d.WorkingRoutes = design.Given, nil
		m := rapid.IntRange(0, len(d.Spans)-1).Draw(t, "span")
		work := rapid.SampledFrom(maintenance.Types()).Draw(t, "type")
		f := fixtures.Must(plan(d, 0).Field(m, work))

		reduced, first := *d, []int{m}
		reduced.Spans = slices.Clone(d.Spans)
		switch span := &reduced.Spans[m]; {
		case work == maintenance.WithdrawSpare:
			span.Spare, first = 0, nil
		case work == maintenance.RollToSpare && span.Spare >= span.Working:
			span.Spare, first = span.Spare-span.Working, nil
		case work == maintenance.RollToSpare:
			span.Working -= span.Spare
		}
		restorer := fixtures.Must(restorability.NewAnalyzer(t.Context(), &reduced, restorability.Options{})).NewRestorer()
		down := func(failed ...int) (sum int) {
			for _, units := range fixtures.Must(restorer.Restore(t.Context(), restorability.FullyAdaptive, failed...)).Down {
				sum += units.Total()
			}
			return sum
		}
		if f.Stranded < down(first...) {
			return // planned work found a better routing
		}
		for k, got := range downs(f, len(d.Spans)) {
			if k != m && got != down(append(first, k)...) {
				t.Fatalf("cutting span %d leaves %d down, want %d", k, got, down(append(first, k)...))
			}
		}
	})
}

func TestPlannedWorkAvoidsTheShortestRouteWhereThatBlocksTwo(t *testing.T) {
	b := fixtures.New(design.SCP, "AD AB BC CD AC BD", 1).Carry("AD", 2, networks.Gold, "AD")
	b.Network.Spans[b.Span("AC")].Length, b.Network.Spans[b.Span("BD")].Length = 5, 5
	if f := fixtures.Must(plan(b.Design, 0).Field(0, maintenance.TakeDown)); f.Rerouted != 2 || f.Stranded != 0 {
		t.Errorf("got %+v", f)
	}
}

// chain is two stages in a row, each of three parallel spans of which any one can carry the unit.
func chain() *design.Design {
	return fixtures.New(design.SCP, "AB1 AB2 AB3 BC1 BC2 BC3", 1).Carry("AC", 1, networks.Gold, "AB1 BC1").Design
}

func job(span int, work maintenance.Type, hours float64, priority int) maintenance.Job {
	return maintenance.Job{Span: span, Type: work, Hours: hours, Priority: priority}
}

func TestTogether(t *testing.T) {
	for _, c := range []struct {
		name                 string
		design               *design.Design
		jobs                 []maintenance.Job
		feasible, orthogonal bool
	}{
		{"different stages", chain(), []maintenance.Job{job(1, 1, 1, 0), job(4, 1, 1, 0)}, true, true},
		{"both backups", chain(), []maintenance.Job{job(1, 1, 1, 0), job(2, 1, 1, 0)}, true, false},
		{"a whole stage", chain(), []maintenance.Job{job(0, 3, 1, 0), job(1, 3, 1, 0), job(2, 3, 1, 0)}, false, false},
		{"spans that are each other's backup", parallel().Design, []maintenance.Job{job(0, 1, 2, 0), job(1, 1, 2, 0)}, true, true},
		{"the same, but a short job waits for a long one", parallel().Design, []maintenance.Job{job(0, 1, 2, 0), job(1, 1, 1, 0)}, true, false},
	} {
		if a := fixtures.Must(plan(c.design, 0).Together(t.Context(), c.jobs...)); a.Feasible() != c.feasible || a.Orthogonal() != c.orthogonal {
			t.Errorf("%s: got %+v", c.name, a)
		}
	}
	for _, jobs := range [][]maintenance.Job{{job(0, 1, 1, 0), job(0, 2, 1, 0)}, {job(9, 1, 1, 0)}, {job(0, 4, 1, 0)}, {job(0, 1, 0, 0)}} {
		if _, err := plan(chain(), 0).Together(t.Context(), jobs...); err == nil {
			t.Errorf("%v was assessed", jobs)
		}
	}
}

func TestScheduleByHand(t *testing.T) {
	jobs := []maintenance.Job{job(1, 3, 4, 2), job(2, 3, 4, 1), job(4, 3, 4, 1), job(5, 3, 4, 2)}
	for crews, want := range map[int][][]int{1: {{1}, {2}, {0}, {3}}, 2: {{1, 2}, {0, 3}}, 4: {{1, 2}, {0, 3}}} {
		var got [][]int
		for _, w := range fixtures.Must(plan(chain(), 0).Schedule(t.Context(), jobs, crews)).Windows {
			got = append(got, w.Jobs)
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%d crews get %v, want %v", crews, got, want)
		}
	}
}

func TestSchedulesDoEveryJobOnceInWindowsThatHold(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := fixtures.RandomMesh(t).Design
		jobs := make([]maintenance.Job, rapid.IntRange(0, 7).Draw(t, "jobs"))
		for n := range jobs {
			jobs[n] = job(rapid.IntRange(0, len(d.Spans)-1).Draw(t, "span"), rapid.SampledFrom(maintenance.Types()).Draw(t, "type"),
				float64(rapid.IntRange(1, 3).Draw(t, "hours")), rapid.IntRange(1, 3).Draw(t, "priority"))
		}
		planner, crews := plan(d, 0), rapid.IntRange(1, 4).Draw(t, "crews")
		s := fixtures.Must(planner.Schedule(t.Context(), jobs, crews))
		times := make([]int, len(jobs))
		for position, w := range slices.Concat(s.Windows, s.Unfit) {
			var together []maintenance.Job
			for _, n := range w.Jobs {
				together = append(together, jobs[n])
				times[n]++
			}
			a := fixtures.Must(planner.Together(t.Context(), together...))
			if len(together) > crews || !a.Orthogonal() || a.Feasible() != (position < len(s.Windows)) || !reflect.DeepEqual(a, w.Assessment) {
				t.Fatalf("window %+v is assessed as %+v", w, a)
			}
		}
		if len(s.Windows) < s.Least || slices.ContainsFunc(times, func(n int) bool { return n != 1 }) {
			t.Fatalf("the jobs are done %v times in %+v", times, s)
		}
	})
}

func BenchmarkFieldsOfMesh300(b *testing.B) {
	planner := plan(fixtures.Builtin(b, "mesh300"), 0)
	for b.Loop() {
		fixtures.Must(planner.Fields(b.Context(), maintenance.TakeDown))
	}
}
