package pages

import (
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/planning/years"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/study/exposure"
	"github.com/spanplan/spanplan/internal/study/roadmap"
	"github.com/spanplan/spanplan/internal/study/uptime"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// designed protects what it can of some demands, on spans that are named by their two ends.
func designed(t *testing.T, spans string, demands ...networks.Demand) *design.Design {
	n := &networks.Network{Demands: demands}
	for id := range strings.FieldsSeq(spans) {
		n.Spans = append(n.Spans, networks.Span{ID: id, From: id[:1], To: id[1:], Length: 1, Cost: 1})
		for _, end := range []string{id[:1], id[1:]} {
			if !slices.ContainsFunc(n.Nodes, func(node networks.Node) bool { return node.ID == end }) {
				n.Nodes = append(n.Nodes, networks.Node{ID: end})
			}
		}
	}
	problem := formulation.Problem{Network: n, Model: design.SCP, Options: design.Options{SkipUnprotectable: true}}
	return must(formulation.Solve(t.Context(), problem, formulation.Settings{Solver: solvertest.HiGHS(t)}))
}

func TestTheWorstPairCountsTrafficOnce(t *testing.T) {
	// Two cuts of a ring take down all that they hit. AB with BC hits 10 units twice, and either with DE hits 10 + 4.
	d := designed(t, "AB BC CD DE EA", networks.Demand{From: "A", To: "C", Units: 10}, networks.Demand{From: "D", To: "E", Units: 4})
	page := pageOn(t, d)
	exposed := page.Answers[3].Lines
	if got := exposed[len(exposed)-1].Text; !strings.HasSuffix(got, "and DE, take down 14 units.") {
		t.Errorf("the page says %q", got)
	}
	if want := "5 sites and 5 spans, carrying 14 units in 2 services"; page.Subtitle != want {
		t.Errorf("with no lengths, the subtitle is %q", page.Subtitle)
	}
}

func TestOnlyProtectedTrafficIsSaidToLackSpare(t *testing.T) {
	for _, test := range []struct {
		model  design.Model
		demand networks.Demand
		want   string
	}{
		{design.SCP, networks.Demand{Class: networks.Bronze}, "too little spare"},
		{design.MRCP, networks.Demand{Class: networks.Bronze}, "not protected"},
		{design.SBPP, networks.Demand{Protection: networks.Unprotected}, "not protected"},
		{design.SBPP, networks.Demand{Protection: networks.Shared}, "no recovery route"},
		{design.PCycle, networks.Demand{}, "the cycle"},
	} {
		loss := exposure.Loss{Worst: []restorability.DemandLoss{{Demand: test.demand}}}
		if got := whyDown(test.model, loss); !strings.Contains(got, test.want) {
			t.Errorf("%s, %+v: %q", test.model, test.demand, got)
		}
	}
}

func TestAPlanIsJudgedByItsWeakestYear(t *testing.T) {
	const spans = "AB BC CA CD"
	onRing, onSpur := networks.Demand{From: "A", To: "B", Units: 3}, networks.Demand{From: "C", To: "D", Units: 1}
	safe, exposed := designed(t, spans, onRing), designed(t, spans, onRing, onSpur)
	page := Plan(roadmap.Roadmap{Plan: &years.Plan{Years: []years.Year{{Year: 0, Design: safe}, {Year: 1, Design: exposed}, {Year: 2, Design: safe}}}})
	if want := "75.00% of traffic protected against any one cut in year 1"; page.Verdict != want || !page.Partial {
		t.Errorf("the badge says %q", page.Verdict)
	}
	if survives := page.Answers[3]; survives.Headline != "Any one cut, for 75.00% of traffic" || survives.Tone != report.Warning {
		t.Errorf("the answer is %+v", survives)
	}
}

func TestAPageThatDoesNotJudgeLatencySpeaksOnlyOfAvailability(t *testing.T) {
	met := service{target: 99, uptime: &uptime.Figures{Verdict: "meets"}}
	if got := targetsAnswer([]service{met}, nil).Headline; got != "Every availability target is met" {
		t.Errorf("the headline is %q", got)
	}
}

func TestTheAssumptionsSayWhatNeverFails(t *testing.T) {
	for want, a := range map[string]uptime.Assumptions{
		"12 hours to repair. Taken never to fail: equipment, sites, shared ducts.": {MTTR: 12, PerfectSites: 5, IgnoredGroups: 1},
		"of its own. Taken never to fail: equipment, 2 of the sites.":              {MTTR: 12, OwnRates: 1, Sites: 3, PerfectSites: 2, Groups: 1},
	} {
		if got := assumedText(a); !strings.HasSuffix(got, want) {
			t.Errorf("got %q, want it to end %q", got, want)
		}
	}
}

func TestServicesThatDifferOnlyInProtectionKeepTheirOwnFigures(t *testing.T) {
	n := designed(t, "AB BC CA", networks.Demand{From: "A", To: "B", Units: 1}).Network
	n.Demands = []networks.Demand{{From: "A", To: "B", Units: 1}, {From: "A", To: "B", Units: 2, Protection: networks.Unprotected}}
	d := must(formulation.Solve(t.Context(), formulation.Problem{Network: n, Model: design.DPP}, formulation.Settings{Solver: solvertest.HiGHS(t)}))
	page := pageOn(t, d)
	table := func(title string) [][]string {
		return page.Sections[slices.IndexFunc(page.Sections, func(s report.Section) bool { return s.Title == title })].Blocks[0].Table.Rows
	}
	// A span of 1 km is cut once in 450 years, for 12 hours: that is 1.6 minutes a year.
	const minutes = 8
	rows := table(servicesTitle)
	if bare, safe := rows[1], rows[2]; !strings.HasSuffix(bare[0], "protection none") || bare[minutes] != "1.60" || safe[minutes] == "1.60" {
		t.Errorf("the services are %q", rows)
	}
	if why := table(exposureTitle)[1][3]; why != "the traffic is not protected" {
		t.Errorf("the reason is %q", why)
	}
}
