// Package curve is what sweep finds: cost against R2, or against the share of platinum.
package curve

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/restorability"
)

// Curve is what sweep prints, and its JSON document.
type Curve struct {
	Network string       `json:"network"`
	Model   design.Model `json:"model"`
	Points  []Point      `json:"points"`
	// LeftOut names the failures that the designs do not survive, since they split the network.
	LeftOut string `json:"left_out,omitempty"`
}

// Point is one design on a Curve.
type Point struct {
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

// OptimalR2 measures a design as a Curve shows it.
func OptimalR2(ctx context.Context, d *design.Design, o restorability.Options) (*restorability.R2, error) {
	analyzer, err := restorability.NewAnalyzer(ctx, d, o)
	if err != nil {
		return nil, err
	}
	return analyzer.R2(ctx, restorability.Optimal)
}

// New has a point for each design that was found and measured. Each has
// its label and, unless the model has a budget, its percentage of platinum.
func New(network string, model design.Model, labels []string, platinum []float64, designs []*design.Design, measured map[*design.Design]*restorability.R2) *Curve {
	curve := &Curve{Network: network, Model: model}
	mostLeftOut := 0
	for i, d := range designs {
		r2 := measured[d]
		if r2 == nil {
			continue
		}
		point := Point{
			Point:     strings.TrimSpace(labels[i]),
			TotalCost: d.TotalCost, SpareCost: d.SpareCost, R2: r2.Average, R2Min: r2.Min, Down: r2.Unrestored,
			Status: d.Status, Objective: d.Objective, Bound: d.Bound, Gap: d.Gap,
		}
		if study.Budgeted(d.Model) {
			point.Budget = &d.Options.Budget
		} else {
			point.Platinum = &platinum[i]
		}
		if curve.Points = append(curve.Points, point); len(d.Unprotected) > mostLeftOut {
			curve.LeftOut, mostLeftOut = study.SomeFailures(d.Unprotected), len(d.Unprotected)
		}
	}
	return curve
}

// Setting is the budget, or the percentage of platinum.
func (p Point) Setting() float64 { return *cmp.Or(p.Budget, p.Platinum) }

// ByBudget reports whether the points differ in budget, not in platinum.
func (c *Curve) ByBudget() bool { return study.Budgeted(c.Model) }

// Caveats say what the designs leave out.
func (c *Curve) Caveats() []string {
	if c.LeftOut == "" {
		return nil
	}
	return []string{"Left out, since they split the network: " + c.LeftOut}
}

// Table gives the points in words.
func (c *Curve) Table() [][]string {
	rows := [][]string{{"Platinum", "Total cost", "R2", "Worst pair", "Units down", "Gap", "Status"}}
	if c.ByBudget() {
		rows[0][0] = "Budget"
	}
	for _, p := range c.Points {
		setting, gap := words.Number(p.Setting()), "-"
		if !c.ByBudget() {
			setting += "%"
		} else if strings.HasSuffix(p.Point, "%") {
			setting += " (+" + strings.TrimPrefix(p.Point, "+") + ")"
		}
		if p.Gap != nil {
			gap = words.Percent(*p.Gap)
		}
		rows = append(rows, []string{setting, words.Number(p.TotalCost), words.Percent(p.R2), words.Percent(p.R2Min), words.Number(p.Down), gap, string(p.Status)})
	}
	return rows
}

// Rows gives the points as numbers.
func (c *Curve) Rows() [][]any {
	rows := [][]any{{"platinum", "total_cost", "spare_cost", "r2", "r2_min", "unrestored", "status", "objective", "bound", "gap"}}
	if c.ByBudget() {
		rows[0][0] = "budget"
	}
	for _, p := range c.Points {
		rows = append(rows, []any{p.Setting(), p.TotalCost, p.SpareCost, p.R2, p.R2Min, p.Down, string(p.Status), p.Objective, study.CellOf(p.Bound), study.CellOf(p.Gap)})
	}
	return rows
}

// Chart draws the curve.
func (c *Curve) Chart() plot.Chart {
	chart := plot.Chart{
		Title: "Cost against the share of platinum", Subtitle: c.Network + ", " + string(c.Model),
		X: plot.Axis{Label: "Platinum", Percent: true}, Y: plot.Axis{Label: "Total cost"},
	}
	if c.ByBudget() {
		chart.Title, chart.X, chart.Y = "R2 against cost", chart.Y, plot.Axis{Label: "R2, optimal restoration", Percent: true}
	}
	var points []plot.Point
	for _, p := range c.Points {
		point := plot.Point{X: p.Setting() / 100, Y: p.TotalCost, Label: p.Point}
		if c.ByBudget() {
			point.X, point.Y = p.TotalCost, p.R2
		}
		points = append(points, point)
	}
	slices.SortStableFunc(points, func(a, b plot.Point) int { return cmp.Compare(a.X, b.X) })
	chart.Series = []plot.Series{{Points: points}}
	return chart
}
