package failures_test

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/internal/fixtures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

func ExampleScenario_Events() {
	n := &networks.Network{
		Nodes: []networks.Node{{ID: "A"}, {ID: "B"}},
		Spans: []networks.Span{{ID: "north", From: "A", To: "B", Length: 900}},
	}
	events, _ := failures.DefaultScenario().Events(n)
	fmt.Printf("MTBF %s, down %.2f%% of the time\n", failures.FormatDuration(events[0].MTBF), 100*events[0].Unavailability())
	// Output: MTBF 182.6d, down 0.27% of the time
}

func TestParseDuration(t *testing.T) {
	for text, want := range map[string]float64{
		"12h": 12, "0.5d": 12, "1y": 8766, "2s": 2.0 / 3600, "50ms": 0.05 / 3600, "90 min": 1.5, "1h30m": 1.5,
		" 2 Weeks ": 336, "1e3h": 1000, ".25D": 6, "0": 0, "0s": 0, "1ns": 1e-9 / 3600, "1.5µs": 1.5e-6 / 3600,
	} {
		if got, err := failures.ParseDuration(text); err != nil || math.Abs(got-want) > 1e-12*want {
			t.Errorf("%q gives %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "12", "-1h", "h", "NaN", "inf", "Infh", "1e999y", "1e-99s", "12 parsecs", "1,5h", "12h junk", "1h30", "1mo"} {
		if got, err := failures.ParseDuration(text); err == nil {
			t.Errorf("%q gives %v; want an error", text, got)
		}
	}
}

func TestOwnRatesWinAndGroupsNeedOne(t *testing.T) {
	n := fixtures.New(design.SCP, "AB BC CA", 0).Network
	n.Spans[0].Length, n.Spans[1].Length, n.Spans[2].Length = 225, 0, 0
	n.Spans[1].MTBFHours, n.Spans[1].MTTRHours = 1000, 4
	n.RiskGroups = []networks.RiskGroup{{ID: "duct", Spans: []string{"CA", "AB"}, MTBFHours: 500}, {ID: "unrated", Spans: []string{"AB", "BC"}}}
	want := []failures.Event{
		{ID: "AB", Spans: []int{0}, MTBF: 2 * 8766, MTTR: 12},
		{ID: "BC", Spans: []int{1}, MTBF: 1000, MTTR: 4},
		{ID: "duct", Spans: []int{2, 0}, Group: true, MTBF: 500, MTTR: 12},
	}
	if got := fixtures.Must(failures.DefaultScenario().Events(n)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	got := fixtures.Must(failures.Scenario{MTBF: 70, MTTR: 1}.Events(n))
	if len(got) != 4 || got[0].MTBF != 70 || got[1].MTBF != 1000 || got[2].MTBF != 70 {
		t.Errorf("with one MTBF for all, got %v", got)
	}
}

func TestNonsenseIsRefused(t *testing.T) {
	n := fixtures.New(design.SCP, "AB", 0).Network
	for _, c := range []struct {
		scenario failures.Scenario
		want     string
	}{
		{failures.Scenario{MTBF: 1}, "MTTR"},
		{failures.Scenario{MTTR: math.NaN(), MTBF: 1}, "MTTR"},
		{failures.Scenario{MTTR: 1, MTBF: -1}, "MTBF"},
		{failures.Scenario{MTTR: 1}, "length"},
		{failures.Scenario{MTTR: 1, LengthPerCut: 1e-300}, "AB has an MTBF"},
		{failures.Scenario{MTTR: 1, MTBF: 9, RestorationTime: -1}, "restoration time"},
		{failures.Scenario{MTTR: 1, MTBF: 9, RestorationTime: 2}, "repaired in 1h"},
	} {
		if _, err := c.scenario.Events(n); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v gives %v; want an error about %s", c.scenario, err, c.want)
		}
	}
}
