package reliability

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/reliability"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/grid"
	"github.com/spanplan/spanplan/internal/words"
)

var drdaVariants = []string{string(reliability.Described), string(reliability.PaperNumbers)}

func newDRDACommand(con *console.Console) *cobra.Command {
	days := &grid.Parameter{Name: "t_days", Label: "time, days", Usage: "the period for survival", Values: []float64{360}}
	backup := &grid.Parameter{Name: "backup", Label: "backup capacity, in working links", Usage: "backup capacity for saturation, in units of one link's working capacity", Values: []float64{1}, Steps: true}
	targets := []*grid.Parameter{
		{Name: "target_mttd", Label: "target MTTD, days", Usage: "find the longest repair time with at least this MTTD"},
		{Name: "target_survival", Label: "target survival", Usage: "... with at least this survival over --t-days"},
		{Name: "target_unavailability", Label: "target unavailability", Usage: "... with at most this unavailability"},
		{Name: "target_saturation", Label: "target saturation", Usage: "... with at most this saturation at --backup"},
	}
	return tabulate(con, &cobra.Command{
		Use:   "drda",
		Short: "The double ring with dual attachment: disconnection and repair",
		Long: `A Markov chain of K nodes and 2K links, which form two p-cycles. Two failed links
on each cycle count as a disconnection.`,
		Example: `  spanplan reliability drda --k 8 --mtbf-days 60 --mttr-days 0.5
  spanplan reliability drda --k 8 --mtbf-days 60 --target-unavailability 1e-5
  spanplan reliability drda --mtbf-days 30,90,180 --t-days 0:720:30 -o survival.svg`,
	}, closedModel{
		title: "Double ring with dual attachment",
		parameters: append([]*grid.Parameter{
			{Name: "variant", Usage: "described, or paper-numbers to compare with the paper's printed results", Words: drdaVariants, Values: []float64{0}},
			{Name: "k", Label: "nodes, k", Usage: "number of nodes", Whole: true, Values: []float64{8}},
			{Name: "mtbf_days", Label: "MTBF of a link, days", Usage: "mean time between failures of one link", Values: []float64{60}},
			{Name: "mttr_days", Label: "MTTR, days", Usage: "mean time to repair one link", Values: []float64{0.5}},
			days, backup,
		}, targets...),
		validate: func(p grid.Point) error { return drdaAt(p).Validate() },
		solve:    solveDRDA,
		warn:     warnOfDRDA,
		plotted: func() []string {
			switch {
			case slices.ContainsFunc(targets, func(p *grid.Parameter) bool { return p.Given }):
				return []string{"max_mttr_days"}
			case backup.Given && len(backup.Values) >= len(days.Values):
				return []string{"saturation"}
			case days.Given:
				return []string{"survival"}
			}
			return []string{"unavailability"}
		},
	})
}

func drdaAt(p grid.Point) reliability.DRDA {
	variant := reliability.Variant(drdaVariants[int(p["variant"])])
	return reliability.DRDA{K: int(p["k"]), MTBFDays: p["mtbf_days"], MTTRDays: p["mttr_days"], Variant: variant}
}

func solveDRDA(ctx context.Context, p grid.Point) ([]grid.Output, error) {
	r, err := drdaAt(p).Solve(ctx)
	if err != nil {
		return nil, err
	}
	survival, disconnection, err := r.Survival(p["t_days"])
	if err != nil {
		return nil, err
	}
	saturation, err := r.Saturation(p["backup"])
	if err != nil {
		return nil, err
	}
	outputs := []grid.Output{
		{Name: "mttd", Value: r.MTTD, Meaning: "mean days to a disconnection"},
		{Name: "survival", Value: survival, Meaning: "no disconnection within t_days"},
		{Name: "disconnection", Value: disconnection, Meaning: "one or more within t_days"},
		{Name: "unavailability", Value: r.Unavailability, Meaning: "share of time disconnected"},
		{Name: "saturation", Value: saturation, Meaning: "share of time short of backup"},
		{Name: "beyond_cutoff", Value: drdaAt(p).BeyondCutoff(), Meaning: "share of time with 5+ links down"},
	}
	target := reliability.DRDATarget{
		MTTD: p.Optional("target_mttd"), Unavailability: p.Optional("target_unavailability"),
		Survival: p.Optional("target_survival"), Saturation: p.Optional("target_saturation"),
	}
	if target == (reliability.DRDATarget{}) {
		return outputs, nil
	}
	target.Days, target.Backup = p["t_days"], p["backup"]
	longest, err := drdaAt(p).LongestRepair(ctx, target)
	return append(outputs, grid.Output{Name: "max_mttr_days", Value: longest, Meaning: "longest MTTR that will do"}), err
}

// warnOfDRDA looks at the repair times found as well as those given.
func warnOfDRDA(con *console.Console, t *grid.Table) {
	fitted, worst := false, 0.0
	for _, row := range t.Rows {
		d := drdaAt(row.Point)
		fitted = fitted || d.Variant == reliability.PaperNumbers
		if last := row.Outputs[len(row.Outputs)-1]; last.Name == "max_mttr_days" {
			d.MTTRDays = max(d.MTTRDays, last.Value)
		}
		worst = max(worst, d.BeyondCutoff())
	}
	if fitted {
		con.Notef("Variant paper-numbers lets two links fail in one step: use it to compare with the paper, not to plan.")
	}
	if worst > 0.001 {
		con.Notef("The model stops at four failed links, but with the slowest repair here five or more are down %s of the time.", words.Percent(worst))
	}
}
