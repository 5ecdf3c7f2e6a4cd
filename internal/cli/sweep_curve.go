package cli

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/restorability"
)

// sweepCurve is what sweep prints, and its JSON document.
type sweepCurve struct {
	Network string       `json:"network"`
	Model   design.Model `json:"model"`
	Points  []sweepPoint `json:"points"`
	// LeftOut names the failures that the designs do not survive, since they split the network.
	LeftOut string `json:"left_out,omitempty"`
}

type sweepPoint struct {
	// Point is the budget or share as the user wrote it.
	Point    string   `json:"point"`
	Budget   *float64 `json:"budget,omitempty"`
	Platinum *float64 `json:"platinum,omitempty"`

	TotalCost float64       `json:"total_cost"`
	SpareCost float64       `json:"spare_cost"`
	R2        float64       `json:"r2"`
	R2Min     float64       `json:"r2_min"`
	Down      int           `json:"unrestored"`
	Status    design.Status `json:"status"`
	Objective float64       `json:"objective"`
	Bound     *float64      `json:"bound"`
	Gap       *float64      `json:"gap"`
}

func optimalR2(ctx context.Context, d *design.Design, o restorability.Options) (*restorability.R2, error) {
	analyzer, err := restorability.NewAnalyzer(ctx, d, o)
	if err != nil {
		return nil, err
	}
	return analyzer.R2(ctx, restorability.Optimal)
}

// newSweepCurve has a point for each design that was found and measured.
func newSweepCurve(p formulation.Problem, designs []*design.Design, measured map[*design.Design]*restorability.R2, f *sweepFlags) *sweepCurve {
	curve := &sweepCurve{Network: p.Network.Name, Model: p.Model}
	mostLeftOut := 0
	for i, d := range designs {
		r2 := measured[d]
		if r2 == nil {
			continue
		}
		point := sweepPoint{
			Point:     strings.TrimSpace(slices.Concat(f.budgets, f.platinum)[i]),
			TotalCost: d.TotalCost, SpareCost: d.SpareCost, R2: r2.Average, R2Min: r2.Min, Down: r2.Unrestored,
			Status: d.Status, Objective: d.Objective, Bound: d.Bound, Gap: d.Gap,
		}
		if d.Model == design.DFMR {
			point.Budget = &d.Options.Budget
		} else if share, err := parsePlatinum(point.Point); err == nil {
			point.Platinum = &share
		}
		if curve.Points = append(curve.Points, point); len(d.Unprotected) > mostLeftOut {
			curve.LeftOut, mostLeftOut = someFailures(d.Unprotected), len(d.Unprotected)
		}
	}
	return curve
}

// setting is the budget, or the percentage of platinum.
func (p sweepPoint) setting() float64 { return *cmp.Or(p.Budget, p.Platinum) }

func (c *sweepCurve) byBudget() bool { return c.Model == design.DFMR }

func (c *sweepCurve) caveats() []string {
	if c.LeftOut == "" {
		return nil
	}
	return []string{"Left out, since they split the network: " + c.LeftOut}
}

func (a *app) printCurve(c *sweepCurve) {
	a.printTable(c.table())
	for _, caveat := range c.caveats() {
		a.printf("%s\n", caveat)
	}
}

func (c *sweepCurve) table() [][]string {
	rows := [][]string{{"Platinum", "Total cost", "R2", "Worst pair", "Units down", "Gap", "Status"}}
	if c.byBudget() {
		rows[0][0] = "Budget"
	}
	for _, p := range c.Points {
		setting, gap := number(p.setting()), "-"
		if !c.byBudget() {
			setting += "%"
		} else if strings.HasSuffix(p.Point, "%") {
			setting += " (+" + strings.TrimPrefix(p.Point, "+") + ")"
		}
		if p.Gap != nil {
			gap = percent(*p.Gap)
		}
		rows = append(rows, []string{setting, number(p.TotalCost), percent(p.R2), percent(p.R2Min), number(p.Down), gap, string(p.Status)})
	}
	return rows
}

func (c *sweepCurve) rows() [][]any {
	rows := [][]any{{"platinum", "total_cost", "spare_cost", "r2", "r2_min", "unrestored", "status", "objective", "bound", "gap"}}
	if c.byBudget() {
		rows[0][0] = "budget"
	}
	for _, p := range c.Points {
		rows = append(rows, []any{p.setting(), p.TotalCost, p.SpareCost, p.R2, p.R2Min, p.Down, string(p.Status), p.Objective, cellOf(p.Bound), cellOf(p.Gap)})
	}
	return rows
}

func (c *sweepCurve) chart() plot.Chart {
	chart := plot.Chart{
		Title: "Cost against the share of platinum", Subtitle: c.Network + ", " + string(c.Model),
		X: plot.Axis{Label: "Platinum", Percent: true}, Y: plot.Axis{Label: "Total cost"},
	}
	if c.byBudget() {
		chart.Title, chart.X, chart.Y = "R2 against cost", chart.Y, plot.Axis{Label: "R2, optimal restoration", Percent: true}
	}
	var points []plot.Point
	for _, p := range c.Points {
		point := plot.Point{X: p.setting() / 100, Y: p.TotalCost, Label: p.Point}
		if c.byBudget() {
			point.X, point.Y = p.TotalCost, p.R2
		}
		points = append(points, point)
	}
	slices.SortStableFunc(points, func(a, b plot.Point) int { return cmp.Compare(a.X, b.X) })
	chart.Series = []plot.Series{{Points: points}}
	return chart
}
