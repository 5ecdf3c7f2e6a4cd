package cli

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spanplan/spanplan/benchmarks"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/report"
)

// savedResultsPage knows what another command saved by its keys. It returns no
// page for anything else, and leaves that to be read as a design.
func (a *app) savedResultsPage(arg string) (kind string, page *report.Page, err error) {
	if info, err := os.Stat(arg); arg != "-" && (err != nil || !info.Mode().IsRegular()) {
		return "", nil, nil
	}
	file, err := a.readFile(arg)
	if err != nil {
		return "", nil, err
	}
	a.stdin = bytes.NewReader(file.Data)
	var keys map[string]json.RawMessage
	_ = json.NewDecoder(bytes.NewReader(file.Data)).Decode(&keys) // what is not JSON has no keys
	switch {
	case keys["spans"] != nil:
		return "", nil, nil
	case keys["points"] != nil && keys["model"] != nil:
		kind = "sweep"
		page, err = readSweepPage(file.Data)
	case keys["designs"] != nil && keys["years"] != nil:
		kind = "compare"
		page, err = readComparisonPage(file.Data)
	case keys["plan"] != nil && (arg == "-" || keys["passed"] != nil):
		return "", nil, fmt.Errorf("%s: name the results file that 'spanplan bench run -o' saved", file.Name)
	case keys["plan"] != nil:
		results, err := benchmarks.ReadResults(arg)
		if err != nil {
			return "", nil, err
		}
		return "bench", benchPage(results), nil
	}
	if err != nil {
		return "", nil, fmt.Errorf("%s is not as 'spanplan %s' writes it: %w", file.Name, kind, err)
	}
	return kind, page, nil
}

func readSweepPage(data []byte) (*report.Page, error) {
	var curve sweepCurve
	if err := json.Unmarshal(data, &curve); err != nil {
		return nil, err
	}
	if len(curve.Points) == 0 || slices.ContainsFunc(curve.Points, func(p sweepPoint) bool { return p.Budget == nil && p.Platinum == nil }) {
		return nil, errors.New("it needs points, each with a budget or a share of platinum")
	}
	return curve.page(), nil
}

func (c *sweepCurve) page() *report.Page {
	chart := c.chart()
	chart.Subtitle = ""
	second := plot.Chart{
		Title: "Units down against cost", Series: make([]plot.Series, 1),
		X: chart.X, Y: plot.Axis{Label: "Units down, over all ordered pairs", Include: []float64{0}},
	}
	if !c.byBudget() {
		second.Title, second.Y = "R2 against the share of platinum", plot.Axis{Label: "R2, optimal restoration", Percent: true}
	}
	for _, i := range orderBy(c.Points, sweepPoint.setting) {
		p := c.Points[i]
		point := plot.Point{X: p.TotalCost, Y: float64(p.Down), Label: p.Point}
		if !c.byBudget() {
			point.X, point.Y = p.setting()/100, p.R2
		}
		second.Series[0].Points = append(second.Series[0].Points, point)
	}
	byCost := func(a, b sweepPoint) int { return cmp.Compare(a.TotalCost, b.TotalCost) }
	cheapest, dearest := slices.MinFunc(c.Points, byCost), slices.MaxFunc(c.Points, byCost)
	return &report.Page{
		Title: cmp.Or(c.Network, "Network"), Subtitle: fmt.Sprintf("sweep of %s", count(len(c.Points), string(c.Model)+" design")),
		Lead: append(c.caveats(), "R2 is the share of units restored after two cuts, under optimal restoration."),
		Figures: []report.Figure{
			{Label: "Cheapest design", Value: number(cheapest.TotalCost), Detail: "at " + cheapest.Point},
			{Label: "Its R2", Value: percent(cheapest.R2), Detail: "worst pair " + percent(cheapest.R2Min)},
			{Label: "Dearest design", Value: number(dearest.TotalCost), Detail: "at " + dearest.Point},
			{Label: "Its R2", Value: percent(dearest.R2), Detail: "worst pair " + percent(dearest.R2Min)},
		},
		Sections: []report.Section{{Title: "Sweep", Blocks: []report.Block{
			chartBlock(chart), chartBlock(second), {Title: "Designs", Table: &report.Table{Rows: c.table(), PrintWhole: true}},
		}}},
	}
}

func readComparisonPage(data []byte) (*report.Page, error) {
	var c comparison
	if err := json.Unmarshal(data, &c); err != nil {
		return nil, err
	}
	if len(c.Designs) == 0 || c.Assumptions.MTBF == nil && c.Assumptions.LengthPerCut == nil {
		return nil, errors.New("it needs designs, and the assumptions")
	}
	return c.page(), nil
}

func (c *comparison) page() *report.Page {
	page := &report.Page{
		Title: cmp.Or(c.Network, "Network"), Subtitle: count(len(c.Designs), "design") + " compared",
		Lead: []string{"Each meets the same cuts and repairs, over " + count(c.Years, "simulated year") + "."},
	}
	if len(c.Caveats) > 0 {
		page.Verdict, page.Partial, page.Lead = "Not like for like", true, append(page.Lead, c.Caveats...)
	}
	var names []string
	var groups []groupDocument
	for _, d := range c.Designs {
		names, groups = append(names, d.Name), append(groups, d.Overall)
		page.Figures = append(page.Figures, report.Figure{Label: d.Name, Value: availabilityText(d.Mean), Detail: "available, at a cost of " + number(d.TotalCost)})
		page.Lead = append(page.Lead, d.Lapse.sentences(d.Name)...)
		if d.Status == design.TimeLimit {
			page.Lead = append(page.Lead, "The search for "+d.Name+" stopped at its time limit, so a cheaper design may exist.")
		}
	}
	blocks := []report.Block{{Title: "Cost beside availability", Note: intervalNote, Table: &report.Table{Rows: c.rows()}}, {Title: "What each survives", Table: &report.Table{Rows: c.promiseRows()}}}
	for _, chart := range c.charts() {
		chart.Subtitle = ""
		blocks = append(blocks, chartBlock(chart))
	}
	blocks = append(blocks,
		report.Block{Title: "Assumptions", Half: true, Facts: c.assumptionRows()},
		report.Block{Title: "By path length", Table: &report.Table{Rows: hopRows(names, groups), PrintWhole: true}})
	page.Sections = []report.Section{{Title: "Comparison", Blocks: blocks}}
	return page
}

// chartBlock puts a chart in half a row, with its titles in the page's type.
func chartBlock(chart plot.Chart) report.Block {
	block := report.Block{Title: chart.Title, Note: chart.Subtitle, Half: true, Chart: &chart}
	chart.Title, chart.Subtitle, chart.Width = "", "", 600
	return block
}
