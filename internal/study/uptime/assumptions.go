package uptime

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

// Assumptions are the failure rates and the reaction behind a result.
type Assumptions struct {
	MTTR            float64  `json:"mttr_hours"`
	MTBF            *float64 `json:"mtbf_hours"`
	LengthPerCut    *float64 `json:"km_per_cut"`
	RestorationTime float64  `json:"restoration_time_seconds"`
	Mechanism       string   `json:"mechanism"`
	Priority        float64  `json:"priority"`
	OwnRates        int      `json:"spans_with_own_rates"`
	Groups          int      `json:"risk_groups_with_rates"`
	IgnoredGroups   int      `json:"risk_groups_without_rates"`
	CutsPerYear     float64  `json:"cuts_per_year"`
}

func newAssumptions(s failures.Scenario, n *networks.Network, events []failures.Event) Assumptions {
	doc := Assumptions{
		MTTR: s.MTTR, MTBF: &s.MTBF, RestorationTime: study.WithoutFloatNoise(s.RestorationTime * 3600),
		Mechanism: s.Mechanism.String(), Priority: s.Priority,
	}
	if s.MTBF == 0 {
		doc.MTBF, doc.LengthPerCut = nil, &s.LengthPerCut
	}
	for _, span := range n.Spans {
		if span.MTBFHours != 0 || span.MTTRHours != 0 {
			doc.OwnRates++
		}
	}
	for _, event := range events {
		if doc.CutsPerYear += event.PerYear(); event.Group {
			doc.Groups++
		}
	}
	doc.IgnoredGroups = len(n.RiskGroups) - doc.Groups
	return doc
}

// Rows says the assumptions in words, for designs of some models.
func (doc Assumptions) Rows(models ...design.Model) [][]string {
	var cuts string
	if doc.MTBF != nil {
		cuts = "MTBF " + failures.FormatDuration(*doc.MTBF) + " for each span"
	} else {
		cuts = fmt.Sprintf("one a year per %g of length", *doc.LengthPerCut)
	}
	rows := [][]string{
		{"Cuts", fmt.Sprintf("%s; %s a year in all", cuts, words.Significant(doc.CutsPerYear))},
		{"Repair", "MTTR " + failures.FormatDuration(doc.MTTR)},
	}
	if doc.OwnRates > 0 {
		rows = append(rows, []string{"Own rates", "used where given, on " + words.Count(doc.OwnRates, "span")})
	}
	if doc.Groups+doc.IgnoredGroups > 0 {
		rows = append(rows, []string{"Risk groups", fmt.Sprintf("%d with a rate; %d left out for want of mtbf_hours", doc.Groups, doc.IgnoredGroups)})
	}
	rows = append(rows, []string{"Never fail", doc.NeverFail()})
	reaction := []string{"fixed protection"}
	if slices.ContainsFunc(models, study.Adapts) {
		if reaction[0] = doc.Mechanism; slices.ContainsFunc(models, func(m design.Model) bool { return !study.Adapts(m) }) {
			reaction[0] += " in a mesh"
		}
		if doc.Priority > 0 {
			reaction = append(reaction, fmt.Sprintf("%.4g%% of each demand first", 100*doc.Priority))
		}
	}
	if doc.RestorationTime > 0 {
		reaction = append(reaction, "taking "+failures.FormatDuration(doc.RestorationTime/3600))
	} else {
		reaction = append(reaction, "taking no time")
	}
	return append(rows, []string{"Restoration", strings.Join(reaction, ", ")})
}

// NeverFail names what the figures take to be perfect.
func (doc Assumptions) NeverFail() string {
	if doc.IgnoredGroups > 0 {
		return fmt.Sprintf("sites, equipment and the %s without mtbf_hours", words.Count(doc.IgnoredGroups, "risk group"))
	}
	return "sites and equipment"
}
