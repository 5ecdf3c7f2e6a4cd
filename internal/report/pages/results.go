package pages

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/comparison"
	"github.com/spanplan/spanplan/internal/study/curve"
	"github.com/spanplan/spanplan/internal/study/uptime"
	"github.com/spanplan/spanplan/internal/words"
)

// ReadSweep makes the page from the JSON that sweep saved.
func ReadSweep(data []byte) (*report.Page, error) {
	var c curve.Curve
	if err := json.Unmarshal(data, &c); err != nil {
		return nil, err
	}
	if len(c.Points) == 0 || slices.ContainsFunc(c.Points, func(p curve.Point) bool { return p.Budget == nil && p.Platinum == nil }) {
		return nil, errors.New("it needs points, each with a budget or a share of platinum")
	}
	return Sweep(&c), nil
}

// Sweep is the page on a sweep.
func Sweep(c *curve.Curve) *report.Page {
	chart := c.Chart()
	chart.Subtitle = ""
	second := plot.Chart{
		Title: "Units down against cost", Series: make([]plot.Series, 1),
		X: chart.X, Y: plot.Axis{Label: "Units down, over all ordered pairs", Include: []float64{0}},
	}
	if !c.ByBudget() {
		second.Title, second.Y = "R2 against the share of platinum", plot.Axis{Label: "R2, optimal restoration", Percent: true}
	}
	for _, i := range study.OrderBy(c.Points, curve.Point.Setting) {
		p := c.Points[i]
		point := plot.Point{X: p.TotalCost, Y: float64(p.Down), Label: p.Point}
		if !c.ByBudget() {
			point.X, point.Y = p.Setting()/100, p.R2
		}
		second.Series[0].Points = append(second.Series[0].Points, point)
	}
	byCost := func(a, b curve.Point) int { return cmp.Compare(a.TotalCost, b.TotalCost) }
	cheapest, dearest := slices.MinFunc(c.Points, byCost), slices.MaxFunc(c.Points, byCost)
	return &report.Page{
		Title: cmp.Or(c.Network, "Network"), Subtitle: fmt.Sprintf("sweep of %s", words.Count(len(c.Points), string(c.Model)+" design")),
		Lead: append(c.Caveats(), "R2 is the share of units restored after two cuts, under optimal restoration."),
		Figures: []report.Figure{
			{Label: "Cheapest design", Value: words.Number(cheapest.TotalCost), Detail: setting(cheapest)},
			{Label: "Its R2", Value: words.Percent(cheapest.R2), Detail: "worst pair " + words.Percent(cheapest.R2Min)},
			{Label: "Dearest design", Value: words.Number(dearest.TotalCost), Detail: setting(dearest)},
			{Label: "Its R2", Value: words.Percent(dearest.R2), Detail: "worst pair " + words.Percent(dearest.R2Min)},
		},
		Sections: []report.Section{{Title: "Sweep", Blocks: []report.Block{
			chartBlock(chart), chartBlock(second), {Title: "Designs", Table: &report.Table{Rows: c.Table(), PrintWhole: true}},
		}}},
	}
}

func setting(p curve.Point) string {
	if p.Budget != nil {
		return "with a budget of " + words.Number(*p.Budget)
	}
	return fmt.Sprintf("with %g%% platinum", *p.Platinum)
}

// ReadComparison makes the page from the JSON that compare saved.
func ReadComparison(data []byte) (*report.Page, error) {
	var c comparison.Comparison
	if err := json.Unmarshal(data, &c); err != nil {
		return nil, err
	}
	if len(c.Designs) == 0 || c.Assumptions.MTBF == nil && c.Assumptions.LengthPerCut == nil {
		return nil, errors.New("it needs designs, and the assumptions")
	}
	return Comparison(&c), nil
}

// Comparison is the page on designs side by side.
func Comparison(c *comparison.Comparison) *report.Page {
	page := &report.Page{
		Title: cmp.Or(c.Network, "Network"), Subtitle: words.Count(len(c.Designs), "design") + " compared",
		Lead: []string{"Each meets the same cuts and repairs, over " + words.Count(c.Years, "simulated year") + "."},
	}
	if len(c.Caveats) > 0 {
		page.Verdict, page.Partial, page.Lead = "Not like for like", true, append(page.Lead, c.Caveats...)
	}
	var names []string
	var groups []uptime.Group
	for _, d := range c.Designs {
		names, groups = append(names, d.Name), append(groups, d.Overall)
		page.Figures = append(page.Figures, report.Figure{Label: d.Name, Value: d.Available(), Detail: "available, at a cost of " + words.Number(d.TotalCost)})
	}
	page.Lead = slices.Concat(page.Lead, c.Advice(), c.Warnings())
	blocks := []report.Block{{Title: "Cost beside availability", Note: comparison.ChoiceNote, Table: &report.Table{Rows: c.ChoiceRows()}}}
	for _, chart := range c.Charts() {
		chart.Subtitle = ""
		blocks = append(blocks, chartBlock(chart))
	}
	blocks = append(blocks,
		report.Block{Title: "Assumptions", Half: true, Facts: c.AssumptionRows()},
		report.Block{Title: "Outages", Note: uptime.IntervalNote, Table: &report.Table{Rows: c.OutageRows()}},
		report.Block{Title: "By path length", Table: &report.Table{Rows: comparison.HopRows(names, groups), PrintWhole: true}})
	page.Sections = []report.Section{{Title: "Comparison", Blocks: blocks}}
	return page
}

// chartBlock puts a chart in half a row, with its titles in the page's type.
func chartBlock(chart plot.Chart) report.Block {
	block := report.Block{Title: chart.Title, Note: chart.Subtitle, Half: true, Chart: &chart}
	chart.Title, chart.Subtitle, chart.Width = "", "", 600
	return block
}
