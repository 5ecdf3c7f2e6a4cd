package availability_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/internal/fixtures"
	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// An analysis of a design with candidates must match that of the network it leaves behind.
func TestCandidatesThatAreNotBuiltCannotFail(t *testing.T) {
	mesh := fixtures.New(design.SCP, "AB BC CA", 1).Carry("AC", 2, networks.Gold, "AB BC")
	for _, b := range []fixtures.Builder{mesh, fixtures.PCycle(), fixtures.Mixed(design.Path)} {
		n := b.Network
		n.Spans = slices.Insert(n.Spans, 1, networks.Span{ID: "lease", From: "A", To: "C", Length: 1, BuildCost: new(5.0)})
		b.Spans = slices.Insert(b.Spans, 1, design.Span{ID: "lease"})
		n.Spans[0].BuildCost, b.Built = new(1.0), []string{"AB"}
		n.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{"lease", "BC"}, MTBFHours: 900}, {ID: "unused", Spans: []string{"lease"}, MTBFHours: 900}}
		s := failures.Scenario{MTBF: 1000, MTTR: 12, NodeMTBF: 5000}
		figures := func(d *design.Design) string {
			exact := fixtures.Must(availability.Analyse(t.Context(), d, s, 0))
			simulated := fixtures.Must(simulation.Run(t.Context(), d, s, simulation.Options{Years: 20}))
			r2 := fixtures.Must(fixtures.Must(restorability.NewAnalyzer(t.Context(), d, s.Checker)).R2(t.Context(), restorability.Optimal))
			risk := 0
			for _, field := range fixtures.Must(fixtures.Must(maintenance.NewPlanner(t.Context(), d, 0, s.Checker)).Fields(t.Context(), maintenance.TakeDown)) {
				risk += field.Total
			}
			return fmt.Sprint(exact.Mean, simulated.History, simulated.All.Figures, r2.Average, r2.Histogram, r2.ByClass, risk)
		}
		if got, want := figures(b.Design), figures(b.AsBuilt()); got != want {
			t.Errorf("%s: got %s, want %s", b.Model, got, want)
		}
		other := *b.Design
		other.Built = []string{"AB", "lease"}
		both := fixtures.Must(simulation.Compare(t.Context(), []*design.Design{b.Design, &other}, s, simulation.Options{Years: 20}))
		if both[0].History.Cuts != both[1].History.Cuts {
			t.Errorf("%s: designs that build different spans met different histories", b.Model)
		}
	}
}
