package reliability

import (
	"context"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/grid"
)

func newPCycleCommand(con *console.Console) *cobra.Command {
	return tabulate(con, &cobra.Command{
		Use:   "pcycle",
		Short: "The unavailability of a path on a p-cycle, or straddling it",
		Long: `The share of time for which two cuts leave a path down, when --hops of its spans
lie on one p-cycle, or straddle it. For a whole design, use 'spanplan availability'.`,
		Example: `  spanplan reliability pcycle --spans 12 --straddlers 6 --hops 2 --u 3e-4
  spanplan reliability pcycle --spans 4:30 --straddlers 4 -o pcycle.svg`,
	}, closedModel{
		title: "A path protected by a p-cycle",
		parameters: []*grid.Parameter{
			{Name: "spans", Label: "spans on the cycle", Usage: "number of spans on the cycle", Whole: true, Values: []float64{12}},
			{Name: "straddlers", Label: "straddling spans", Usage: "number of chords that the cycle also protects", Whole: true, Values: []float64{6}},
			{Name: "hops", Label: "spans of the path", Usage: "number of the path's spans that the cycle protects", Whole: true, Values: []float64{1}},
			{Name: "u", Label: "unavailability of a span", Usage: "unavailability of each span", Values: []float64{3e-4}},
			{Name: "one_side", Label: "chance that a straddler uses one side", Usage: "chance that a straddler uses just one side of the cycle", Values: []float64{0}},
			{Name: "both_sides", Label: "chance that a straddler uses both sides", Usage: "chance that it uses both (default: 1 less --one-side)"},
			{Name: "crossing", Label: "share of straddler pairs that cross", Usage: "share of the pairs of straddlers that cross; it matters with --one-side", Values: []float64{0}},
		},
		validate: func(p grid.Point) error { return cycleDomainAt(p).Validate() },
		solve:    solveCycleDomain,
		plotted:  func() []string { return []string{"on_cycle", "straddling"} },
		warn: func(con *console.Console, t *grid.Table) {
			if slices.ContainsFunc(t.Rows, func(row grid.Row) bool { return row.Point["u"]*(row.Point["spans"]+row.Point["straddlers"]) > 0.1 }) {
				con.Notef("The formulas count pairs of cuts only, and are too high where --u times the number of spans is over 0.1.")
			}
		},
	})
}

func cycleDomainAt(p grid.Point) availability.CycleDomain {
	c := availability.CycleDomain{
		Spans: int(p["spans"]), Straddlers: int(p["straddlers"]), Hops: int(p["hops"]), U: p["u"],
		OneSide: p["one_side"], BothSides: 1 - p["one_side"], Crossing: p["crossing"],
	}
	if both := p.Optional("both_sides"); both != nil {
		c.BothSides = *both
	}
	return c
}

func solveCycleDomain(_ context.Context, p grid.Point) ([]grid.Output, error) {
	on := cycleDomainAt(p).OnCycle()
	straddling, possible := cycleDomainAt(p).Straddling()
	if !possible {
		straddling.Formula, straddling.Counted = math.NaN(), math.NaN()
	}
	return []grid.Output{
		{Name: "on_cycle", Value: on.Formula, Meaning: "unavailability on the cycle"},
		{Name: "straddling", Value: straddling.Formula, Meaning: "unavailability over straddlers"},
		{Name: "on_cycle_counted", Value: on.Counted, Meaning: "on the cycle, each sequence once"},
		{Name: "straddling_counted", Value: straddling.Counted, Meaning: "straddling, each sequence once"},
	}, nil
}
