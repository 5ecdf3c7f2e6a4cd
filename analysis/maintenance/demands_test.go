package maintenance_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/analysis/internal/fixtures"
	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

func TestWorkOnEndToEndDesigns(t *testing.T) {
	b := fixtures.Mixed(design.Path)
	p := fixtures.Must(maintenance.NewPlanner(t.Context(), b.Design, 0, restorability.Options{}))
	cuts := slices.Collect(b.Network.Failures(networks.SpanCut))
	for _, c := range []struct {
		span      string
		work      maintenance.Type
		cut, want string
	}{
		{"BC", maintenance.WithdrawSpare, "BD", "[bank:1]"},
		{"BC", maintenance.WithdrawSpare, "AB", "[school:2]"},
		{"BC", maintenance.WithdrawSpare, "AC", "[]"},
		{"DA", maintenance.WithdrawSpare, "AC", "[]"}, // off its plan, by B
		{"BD", maintenance.TakeDown, "BC", "[bank:1]"},
		{"AB", maintenance.TakeDown, "AC", "[school:2]"},
		{"AB", maintenance.RollToSpare, "BC", "[]"},
		{"CD", maintenance.TakeDown, "DA", "[home:1]"},
	} {
		job := maintenance.Job{Span: b.Span(c.span), Type: c.work}
		var got []string
		units := 0
		for _, loss := range fixtures.Must(p.Down(job, cuts...))[b.Span(c.cut)] {
			got, units = append(got, fmt.Sprint(loss.Demand.ID, ":", loss.Units)), units+loss.Units
		}
		for _, risk := range fixtures.Must(p.Field(job.Span, job.Type)).Risks {
			if risk.Span == b.Span(c.cut) {
				units -= risk.Down
			}
		}
		if fmt.Sprint(got) != c.want || units != 0 {
			t.Errorf("%+v: got %v, and %d more units than in the field", c, got, units)
		}
	}
}

func TestWorkOnOneRouteExposesTheSitesOfTheOther(t *testing.T) {
	b := fixtures.OnePlusOne()
	p := fixtures.Must(maintenance.NewPlanner(t.Context(), b.Design, 0, restorability.Options{}))
	got := fixtures.Must(p.SiteRisks(maintenance.Job{Span: b.Span("AB"), Type: maintenance.TakeDown}))
	if want := []maintenance.SiteRisk{{Node: 3, Down: 1, Added: 1}, {Node: 4, Down: 1, Added: 1}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWorkDropsTrafficThatHasNoProtection(t *testing.T) {
	b := fixtures.New(design.None, "AB BC CA", 0).
		Carry("AB", 2, networks.Gold, "AB").Protect("shop", networks.Unprotected, "").
		Carry("BC", 3, networks.Gold, "BC").Protect("home", networks.Unprotected, "")
	p := fixtures.Must(maintenance.NewPlanner(t.Context(), b.Design, 0, restorability.Options{}))
	// The work leaves 2 down. Cutting BC then makes it 5, and cutting CA changes nothing.
	if got := fixtures.Must(p.Field(b.Span("AB"), maintenance.TakeDown)); got.Stranded != 2 || got.Total != 5+2 || got.Added != 2+2 {
		t.Errorf("got %+v", got)
	}
}
