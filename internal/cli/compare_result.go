package cli

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/plot"
)

// comparison is the document that "compare --json" prints.
type comparison struct {
	Network string `json:"network"`
	historyDocument
	Designs []comparedDesign `json:"designs"`
	// Caveats say why the costs are not like for like.
	Caveats []string `json:"caveats,omitempty"`
}

type comparedDesign struct {
	Name       string        `json:"name"`
	Model      design.Model  `json:"model"`
	Status     design.Status `json:"status,omitempty"`
	Gap        *float64      `json:"gap"`
	TotalCost  float64       `json:"total_cost"`
	Redundancy *float64      `json:"redundancy"`
	Survives   string        `json:"survives"`
	fateDocument
}

func newComparison(contenders []contender, s failures.Scenario, o simulation.Options, results []*simulation.Result) *comparison {
	first := contenders[0].design
	c := &comparison{Network: first.Network.Name, historyDocument: newHistoryDocument(first, s, o, results[0])}
	for i, entry := range contenders {
		d := entry.design
		c.Designs = append(c.Designs, comparedDesign{entry.name, d.Model, d.Status, d.Gap, d.TotalCost, d.Redundancy(), entry.survives, newFateDocument(results[i], s.Priority)})
	}
	if slices.ContainsFunc(c.Designs, func(d comparedDesign) bool { return d.Survives != c.Designs[0].Survives }) {
		c.Caveats = append(c.Caveats, "The designs do not promise to survive the same failures, so their costs are not like for like.")
	}
	if slices.ContainsFunc(c.Designs, func(d comparedDesign) bool { return d.Overall.Units != c.Designs[0].Overall.Units }) {
		c.Caveats = append(c.Caveats, "The designs carry different traffic, so their costs are not like for like.")
	}
	return c
}

func (a *app) printComparison(c *comparison) {
	a.printf("%s of %s, through one history of failures\n\n", count(len(c.Designs), "design"), cmp.Or(c.Network, "the network"))
	a.printTable(c.assumptionRows())
	a.printWarning(c.Caveats)
	a.printSection(c.rows())
	a.printSection(c.promiseRows())
	for _, d := range c.Designs {
		a.printWarning(d.Lapse.sentences(d.Name))
	}
	var names []string
	var groups []groupDocument
	classes := [][]string{append([]string{"Design", "Class", "Units"}, groupHeader...)}
	for _, d := range c.Designs {
		names, groups = append(names, d.Name), append(groups, d.Overall)
		for _, class := range d.Classes {
			if len(d.Classes) > 1 {
				classes = append(classes, append([]string{d.Name, class.Class, number(class.Units)}, class.cells()...))
			}
		}
	}
	a.printSection(classes)
	a.printSection(hopRows(names, groups))
	a.printSection(yearlyRows(names, groups))
	a.printf("\n%s\n", intervalNote)
	for _, d := range c.Designs {
		if d.Status == design.TimeLimit {
			a.printf("The search for %s stopped at its time limit, so a cheaper design may exist.\n", d.Name)
		}
	}
}

func (c *comparison) assumptionRows() [][]string {
	var models []design.Model
	for _, d := range c.Designs {
		models = append(models, d.Model)
	}
	return c.historyDocument.rows(models...)
}

// rows puts cost beside availability, each also as a multiple of the first design's.
func (c *comparison) rows() [][]string {
	times := func(x, first float64) string {
		if first == 0 {
			return "-"
		}
		return fmt.Sprintf("%.2fx", x/first)
	}
	rows := [][]string{slices.Concat([]string{"Design", "Cost", "Relative"}, groupHeader[:1], []string{"Relative"}, groupHeader[1:])}
	for _, d := range c.Designs {
		name, cells := d.Name, d.Overall.cells()
		if name != string(d.Model) {
			name += " (" + string(d.Model) + ")"
		}
		rows = append(rows, []string{
			name, number(d.TotalCost), times(d.TotalCost, c.Designs[0].TotalCost),
			cells[0], times(d.Mean, c.Designs[0].Mean), cells[1], cells[2],
		})
	}
	return rows
}

func (c *comparison) promiseRows() [][]string {
	rows := [][]string{{"Design", "Survives"}}
	for _, d := range c.Designs {
		rows = append(rows, []string{d.Name, d.Survives})
	}
	return rows
}

func hopRows(names []string, groups []groupDocument) [][]string {
	byHops := map[int][]string{}
	for i, group := range groups {
		for _, g := range group.ByHops {
			if byHops[g.Hops] == nil {
				byHops[g.Hops] = slices.Repeat([]string{"-"}, len(groups))
			}
			byHops[g.Hops][i] = g.Unavailability.text(scientific)
		}
	}
	rows := [][]string{append([]string{"Unavailability by hops"}, names...)}
	for _, hops := range slices.Sorted(maps.Keys(byHops)) {
		rows = append(rows, append([]string{strconv.Itoa(hops)}, byHops[hops]...))
	}
	return rows
}

func (c *comparison) csvRows() [][]any {
	rows := [][]any{{"design", "model", "total_cost", "mean_unavailability", "low", "high", "outages_per_year", "outage_free_share", "survives"}}
	for _, d := range c.Designs {
		rows = append(rows, []any{d.Name, string(d.Model), d.TotalCost, d.Mean, d.Interval[0], d.Interval[1], d.Overall.Outages.Mean, d.Overall.OutageFree.Mean, d.Survives})
	}
	return rows
}

// charts draws unavailability by path length, the yearly outage, and unavailability against cost.
func (c *comparison) charts() []plot.Chart {
	subtitle := fmt.Sprintf("%s, %s", cmp.Or(c.Network, "one network"), count(c.Years, "simulated year"))
	if len(c.Caveats) > 0 {
		subtitle += "; the designs are not like for like"
	}
	unavailability := plot.Axis{Label: "Unavailability", Include: []float64{0}}
	byHops := plot.Chart{Title: "Unavailability by path length", Subtitle: subtitle, X: plot.Axis{Label: "Spans in the path", Whole: true}, Y: unavailability}
	yearly := plot.Chart{
		Title: "Time down in one year", Subtitle: subtitle,
		X: plot.Axis{Label: "Hours", Log: true}, Y: plot.Axis{Label: "Share of units down for longer", Percent: true, Include: []float64{0}},
	}
	byCost := plot.Chart{Title: "Unavailability against cost", Subtitle: subtitle, X: plot.Axis{Label: "Total cost"}, Y: unavailability}
	for _, d := range c.Designs {
		lengths, hours := plot.Series{Name: d.Name}, plot.Series{Name: d.Name}
		for _, g := range d.Overall.ByHops {
			lengths.Points = append(lengths.Points, plot.Point{X: float64(g.Hops), Y: g.Unavailability.Mean, Label: g.Unavailability.text(scientific)})
		}
		for _, e := range d.Overall.Yearly {
			if e.Minutes > 0 && e.Share > 0 {
				hours.Points = append(hours.Points, plot.Point{X: e.Minutes / 60, Y: e.Share, Label: percent(e.Share)})
			}
		}
		point := plot.Point{X: d.TotalCost, Y: d.Mean, Label: d.Overall.Unavailability.text(scientific)}
		byHops.Series, yearly.Series = append(byHops.Series, lengths), append(yearly.Series, hours)
		byCost.Series = append(byCost.Series, plot.Series{Name: d.Name, Kind: plot.Points, Points: []plot.Point{point}})
	}
	return []plot.Chart{byHops, yearly, byCost}
}
