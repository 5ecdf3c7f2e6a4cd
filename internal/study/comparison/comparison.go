// Package comparison puts designs side by side: what each costs, what it survives and how available it is.
package comparison

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/promise"
	"github.com/spanplan/spanplan/internal/study/uptime"
	"github.com/spanplan/spanplan/internal/words"
)

// Contender is a design in a comparison.
type Contender struct {
	Name   string
	Design *design.Design
}

// Comparison is the document that "compare --json" prints.
type Comparison struct {
	Network  string `json:"network"`
	Currency string `json:"currency,omitempty"`
	uptime.History
	Designs []Design `json:"designs"`
	// Caveats say why the costs are not like for like.
	Caveats []string `json:"caveats,omitempty"`
	// Skipped says why each model that has no design here was passed over.
	Skipped []string `json:"skipped,omitempty"`
}

// Design is one design's part of a Comparison.
type Design struct {
	Name            string        `json:"name"`
	Model           design.Model  `json:"model"`
	Status          design.Status `json:"status,omitempty"`
	Gap             *float64      `json:"gap"`
	TotalCost       float64       `json:"total_cost"`
	Redundancy      *float64      `json:"redundancy"`
	Survives        string        `json:"survives"`
	LongestRecovery *float64      `json:"longest_recovery_route"`
	uptime.Fate
}

// New takes the result of simulating each contender.
func New(ctx context.Context, contenders []Contender, s failures.Scenario, o simulation.Options, results []*simulation.Result) (*Comparison, error) {
	first := contenders[0].Design
	c := &Comparison{Network: first.Network.Name, Currency: first.Network.Currency, History: uptime.NewHistory(first, s, o, results[0])}
	for i, entry := range contenders {
		d := entry.Design
		survives, err := promise.Verified(ctx, d, s.Checker)
		fate, fateErr := uptime.NewFate(ctx, d, s, results[i])
		longest, routeErr := longestRecovery(ctx, d, s.Checker)
		if err := cmp.Or(err, fateErr, routeErr); err != nil {
			return nil, err
		}
		c.Designs = append(c.Designs, Design{entry.Name, d.Model, d.Status, d.Gap, d.TotalCost, d.Redundancy(), survives, longest, fate})
	}
	if slices.ContainsFunc(c.Designs, func(d Design) bool { return d.Survives != c.Designs[0].Survives }) {
		c.Caveats = append(c.Caveats, "The designs do not promise to survive the same failures, so their costs are not like for like.")
	}
	if slices.ContainsFunc(contenders, func(e Contender) bool { return e.Design.Network.Currency != c.Currency }) {
		c.Currency, c.Caveats = "", append(c.Caveats, "The designs are priced in different currencies.")
	}
	if c.unlikeTraffic() {
		c.Caveats = append(c.Caveats, "The designs carry different traffic, so their costs are not like for like.")
	}
	return c, nil
}

// AssumptionRows says what history the designs were put through.
func (c *Comparison) AssumptionRows() [][]string {
	var models []design.Model
	for _, d := range c.Designs {
		models = append(models, d.Model)
	}
	return c.Rows(models...)
}

// OutageRows gives each design's unavailability, also as a multiple of the first design's, and its outages.
func (c *Comparison) OutageRows() [][]string {
	rows := [][]string{slices.Insert(append([]string{"Design"}, uptime.GroupHeader...), 2, "Relative")}
	for _, d := range c.Designs {
		rows = append(rows, slices.Insert(append([]string{d.Name}, d.Overall.Cells()...), 2, times(d.Mean, c.Designs[0].Mean)))
	}
	return rows
}

// HopRows has a column for each group, and a row for each path length.
func HopRows(names []string, groups []uptime.Group) [][]string {
	byHops := map[int][]string{}
	for i, group := range groups {
		for _, g := range group.ByHops {
			if byHops[g.Hops] == nil {
				byHops[g.Hops] = slices.Repeat([]string{"-"}, len(groups))
			}
			byHops[g.Hops][i] = g.Unavailability.Text(words.Scientific)
		}
	}
	rows := [][]string{append([]string{"Unavailability by hops"}, names...)}
	for _, hops := range slices.Sorted(maps.Keys(byHops)) {
		rows = append(rows, append([]string{strconv.Itoa(hops)}, byHops[hops]...))
	}
	return rows
}

// CSVRows has a row of figures for each design.
func (c *Comparison) CSVRows() [][]any {
	rows := [][]any{{"design", "model", "total_cost", "mean_unavailability", "low", "high", "outages_per_year", "outage_free_share", "survives", "longest_recovery_route"}}
	for _, d := range c.Designs {
		rows = append(rows, []any{d.Name, string(d.Model), d.TotalCost, d.Mean, d.Interval[0], d.Interval[1], d.Overall.Outages.Mean, d.Overall.OutageFree.Mean, d.Survives, study.CellOf(d.LongestRecovery)})
	}
	return rows
}
