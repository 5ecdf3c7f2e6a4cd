package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

const priorityHelp = "restore this `SHARE` of each demand first, such as 10%"

// scenarioFlags say how often spans fail, and how the network reacts.
type scenarioFlags struct {
	cmd    *cobra.Command
	values failures.Scenario
}

func (f *scenarioFlags) add(cmd *cobra.Command) {
	f.cmd, f.values = cmd, failures.DefaultScenario()
	flags := cmd.Flags()
	flags.Var((*hours)(&f.values.MTTR), "mttr", "mean `TIME` to repair a span that gives none, such as 12h or 0.5d")
	flags.Var((*hours)(&f.values.MTBF), "mtbf", "mean `TIME` between cuts of a span that gives none, such as 1y (default by length)")
	flags.Float64Var(&f.values.LengthPerCut, "km-per-cut", f.values.LengthPerCut, "the `LENGTH` of cable that is cut once a year")
	flags.Var((*hours)(&f.values.RestorationTime), "restoration-time", "the `TIME` for which a restored path is down, such as 50ms or 2s")
	flags.TextVar(&f.values.Mechanism, "mechanism", f.values.Mechanism, "the `MECHANISM` by which a mesh reacts: static, partly_adaptive, fully_adaptive or optimal")
	flags.Var((*priorityShare)(&f.values.Priority), "priority", priorityHelp)
}

// scenario checks the flags. It takes the name of the checker's solver of last resort.
func (a *app) scenario(ctx context.Context, f *scenarioFlags, solverName string) (s failures.Scenario, err error) {
	s, given := f.values, f.cmd.Flags().Changed
	switch {
	case given("mtbf") && given("km-per-cut"):
		return s, errors.New("--mtbf and --km-per-cut both set the rate of cuts: give one")
	case s.MTTR == 0:
		return s, errors.New("--mttr must be more than zero")
	case given("mtbf") && s.MTBF == 0:
		return s, errors.New("--mtbf must be more than zero")
	case !(s.LengthPerCut > 0) || math.IsInf(s.LengthPerCut, 1):
		return s, fmt.Errorf("--km-per-cut is %g: give a positive length", s.LengthPerCut)
	}
	s.Checker, err = a.checkerOptions(ctx, solverName)
	return s, err
}

// noteScenario warns of what may surprise when a design is put under a scenario.
func (a *app) noteScenario(f *scenarioFlags, d *design.Design, routing failures.Routing) {
	switch routing {
	case failures.Shortest:
		a.notef("The design has no working routes, so each demand is taken to follow its shortest route.")
	case failures.PerSpan:
		a.notef("The design has no working routes, nor demands that its working units could carry, so each span's units count as one demand between its ends.")
	}
	if d.Model.Cyclic() && f.cmd.Name() != "compare" && (f.cmd.Flags().Changed("mechanism") || f.values.Priority > 0) {
		a.notef("A %s design has one fixed reaction, so --mechanism and --priority change nothing.", d.Model)
	}
	if f.values.MTBF == 0 && !slices.ContainsFunc(d.Network.Spans, func(s networks.Span) bool { return s.Length != 1 || s.MTBFHours != 0 }) {
		a.notef("Every span has length 1, so cuts by length are very rare: give lengths, or --mtbf.")
	}
}

// className is a class as results show it. With a priority share, the units
// that are restored first go by the name of platinum.
func className(class networks.Class, priority float64) string {
	if priority > 0 && class == networks.Platinum {
		return "priority"
	}
	return class.String()
}

type assumptionsDocument struct {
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

func newAssumptions(s failures.Scenario, n *networks.Network, events []failures.Event) assumptionsDocument {
	doc := assumptionsDocument{
		MTTR: s.MTTR, MTBF: &s.MTBF, RestorationTime: withoutFloatNoise(s.RestorationTime * 3600),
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

// rows says the assumptions in words, for designs of some models.
func (doc assumptionsDocument) rows(models ...design.Model) [][]string {
	var cuts string
	if doc.MTBF != nil {
		cuts = "MTBF " + failures.FormatDuration(*doc.MTBF) + " for each span"
	} else {
		cuts = fmt.Sprintf("one a year per %g of length", *doc.LengthPerCut)
	}
	rows := [][]string{
		{"Cuts", fmt.Sprintf("%s; %s a year in all", cuts, significant(doc.CutsPerYear))},
		{"Repair", "MTTR " + failures.FormatDuration(doc.MTTR)},
	}
	if doc.OwnRates > 0 {
		rows = append(rows, []string{"Own rates", "used where given, on " + count(doc.OwnRates, "span")})
	}
	if doc.Groups+doc.IgnoredGroups > 0 {
		rows = append(rows, []string{"Risk groups", fmt.Sprintf("%d with a rate; %d left out for want of mtbf_hours", doc.Groups, doc.IgnoredGroups)})
	}
	rows = append(rows, []string{"Never fail", doc.neverFail()})
	reaction := []string{"fixed protection"}
	if slices.ContainsFunc(models, func(m design.Model) bool { return !m.Cyclic() }) {
		if reaction[0] = doc.Mechanism; slices.ContainsFunc(models, design.Model.Cyclic) {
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

// neverFail names what the figures take to be perfect.
func (doc assumptionsDocument) neverFail() string {
	if doc.IgnoredGroups > 0 {
		return fmt.Sprintf("sites, equipment and the %s without mtbf_hours", count(doc.IgnoredGroups, "risk group"))
	}
	return "sites and equipment"
}
