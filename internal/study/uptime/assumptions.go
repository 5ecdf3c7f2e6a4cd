package uptime

import (
	"cmp"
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
	MTTR                float64  `json:"mttr_hours"`
	MTBF                *float64 `json:"mtbf_hours"`
	LengthPerCut        *float64 `json:"km_per_cut"`
	RestorationTime     float64  `json:"restoration_time_seconds"`
	Mechanism           string   `json:"mechanism"`
	Priority            float64  `json:"priority"`
	OwnRates            int      `json:"spans_with_own_rates"`
	Groups              int      `json:"risk_groups_with_rates"`
	IgnoredGroups       int      `json:"risk_groups_without_rates"`
	CutsPerYear         float64  `json:"cuts_per_year"`
	NodeMTBF            float64  `json:"node_mtbf_hours,omitempty"`
	NodeMTTR            float64  `json:"node_mttr_hours,omitempty"`
	Sites               int      `json:"nodes_with_rates,omitempty"`
	PerfectSites        int      `json:"nodes_without_rates"`
	SiteFailuresPerYear float64  `json:"node_failures_per_year,omitempty"`
}

func newAssumptions(s failures.Scenario, n *networks.Network, events []failures.Event) Assumptions {
	doc := Assumptions{
		MTTR: s.MTTR, MTBF: &s.MTBF, RestorationTime: study.WithoutFloatNoise(s.RestorationTime * 3600),
		Mechanism: s.Mechanism.String(), Priority: s.Priority, NodeMTBF: s.NodeMTBF, NodeMTTR: s.NodeMTTR,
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
		if event.Site {
			doc.Sites++
			doc.SiteFailuresPerYear += event.PerYear()
		} else if doc.CutsPerYear += event.PerYear(); event.Group {
			doc.Groups++
		}
	}
	doc.IgnoredGroups, doc.PerfectSites = len(n.RiskGroups)-doc.Groups, len(n.Nodes)-doc.Sites
	return doc
}

// Rows says the assumptions in words, for designs of some models.
func (doc Assumptions) Rows(models ...design.Model) [][]string {
	var cuts string
	if doc.MTBF != nil {
		cuts = "MTBF " + failures.FormatDuration(*doc.MTBF) + " for each span"
	} else {
		cuts = fmt.Sprintf("one a year per %g km", *doc.LengthPerCut)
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
	if doc.Sites > 0 {
		sites := fmt.Sprintf("%s can fail; %s failures a year in all", words.Number(doc.Sites), words.Significant(doc.SiteFailuresPerYear))
		rows = append(rows, []string{"Sites", sites + "; MTTR " + failures.FormatDuration(cmp.Or(doc.NodeMTTR, doc.MTTR)) + " unless given"})
	}
	rows = append(rows, []string{"Never fail", doc.NeverFail()})
	reaction := []string{"fixed protection"}
	if slices.ContainsFunc(models, study.Adapts) {
		if reaction[0] = doc.Mechanism; slices.ContainsFunc(models, func(m design.Model) bool { return !study.Adapts(m) }) {
			reaction[0] += " for span restoration"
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
	perfect := []string{"sites", "equipment"}
	if doc.Sites > 0 {
		perfect = []string{"ports and amplifiers"}
		if doc.PerfectSites > 0 {
			perfect = []string{"equipment", "the " + words.Count(doc.PerfectSites, "site") + " without mtbf_hours"}
		}
	}
	if doc.IgnoredGroups > 0 {
		perfect = append(perfect, "the "+words.Count(doc.IgnoredGroups, "risk group")+" without mtbf_hours")
	}
	if last := len(perfect) - 1; last > 0 {
		return words.Listed(perfect[:last]) + " and " + perfect[last]
	}
	return perfect[0]
}
