package cli

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/reliability"
	"github.com/spanplan/spanplan/internal/grid"
)

func init() { register(newReliabilityCommand) }

func newReliabilityCommand(a *app) *cobra.Command {
	return withSubcommands(&cobra.Command{
		Use:     "reliability",
		GroupID: groupAnalyse,
		Short:   "Solve reliability models of rings from the literature",
		Example: `  spanplan reliability drda --k 8 --mtbf-days 60 --mttr-days 1
  spanplan reliability rings --nodes 4:30 --r 0.999 -o rings.svg
  spanplan reliability sid --nodes 8 --beta 1 --target-p-disc 1e-5`,
	}, newDRDACommand(a), newRingsCommand(a), newPCycleCommand(a), newSIDCommand(a))
}

// withSubcommands makes it an error to name no subcommand, or an unknown one.
func withSubcommands(cmd *cobra.Command, subcommands ...*cobra.Command) *cobra.Command {
	var names []string
	for _, sub := range subcommands {
		cmd.AddCommand(sub)
		names = append(names, sub.Name())
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return fmt.Errorf("follow %s with one of %s; see '%s --help'", cmd.Name(), strings.Join(names, ", "), cmd.CommandPath())
	}
	return cmd
}

var drdaVariants = []string{string(reliability.Described), string(reliability.PaperNumbers)}

func newDRDACommand(a *app) *cobra.Command {
	days := &grid.Parameter{Name: "t_days", Label: "time, days", Usage: "the period for survival", Values: []float64{360}}
	backup := &grid.Parameter{Name: "backup", Label: "backup capacity, in working links", Usage: "backup capacity for saturation, in units of one link's working capacity", Values: []float64{1}, Steps: true}
	targets := []*grid.Parameter{
		{Name: "target_mttd", Label: "target MTTD, days", Usage: "find the longest repair time with at least this MTTD"},
		{Name: "target_survival", Label: "target survival", Usage: "... with at least this survival over --t-days"},
		{Name: "target_unavailability", Label: "target unavailability", Usage: "... with at most this unavailability"},
		{Name: "target_saturation", Label: "target saturation", Usage: "... with at most this saturation at --backup"},
	}
	return a.tabulate(&cobra.Command{
		Use:   "drda",
		Short: "The double ring with dual attachment: disconnection, backup capacity and repair time",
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
func warnOfDRDA(a *app, t *grid.Table) {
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
		a.notef("paper-numbers lets two links fail in one step: use it to compare with the paper, not to plan")
	}
	if worst > 0.001 {
		a.notef("warning: the model stops at four failed links, but with the slowest repair here five or more are down %s of the time", percent(worst))
	}
}

func newRingsCommand(a *app) *cobra.Command {
	return a.tabulate(&cobra.Command{
		Use:   "rings",
		Short: "UPSR, BLSR and p-cycle side by side, all-terminal and two-terminal",
		Long: `The probabilities that a ring works (R) and fails (U) when each working and spare
fibre is up with probability r.`,
		Example: `  spanplan reliability rings --nodes 16 --straddlers 8 --hops 4 --r 0.99999
  spanplan reliability rings --nodes 16 --hops 4 --r 0.9,0.99,0.999,0.9999 -o rings.svg`,
	}, closedModel{
		title: "Protection rings and p-cycles",
		parameters: []*grid.Parameter{
			{Name: "nodes", Label: "nodes on the ring", Usage: "number of nodes, and of spans, on the ring", Whole: true, Values: []float64{16}},
			{Name: "straddlers", Label: "straddling spans", Usage: "number of chords that the p-cycle also protects", Whole: true, Values: []float64{0}},
			{Name: "hops", Label: "spans on the working path", Usage: "length of the working path in spans, for the two-terminal results", Whole: true, Values: []float64{1}},
			{Name: "r", Label: "probability that a fibre is down, 1 − r", Usage: "probability that one fibre is up", Values: []float64{0.999}, Complement: true},
		},
		validate: func(p grid.Point) error { return ringAt(p).Validate() },
		solve:    solveRings,
		plotted:  func() []string { return []string{"U"} },
		tabled:   []string{"U"},
		printOne: printRings,
		warn: func(a *app, t *grid.Table) {
			if slices.ContainsFunc(t.Rows, func(row grid.Row) bool { return 2*row.Point["hops"] > row.Point["nodes"] }) {
				a.notef("blsr_two and pcycle_straddling take the shorter way round, so they have no value where --hops is above half of --nodes")
			}
		},
	})
}

func ringAt(p grid.Point) reliability.Ring {
	return reliability.Ring{Nodes: int(p["nodes"]), Straddlers: int(p["straddlers"]), Hops: int(p["hops"]), R: p["r"]}
}

// solveRings returns R and then U for each formula.
func solveRings(_ context.Context, p grid.Point) ([]grid.Output, error) {
	results, err := ringAt(p).Solve()
	var outputs []grid.Output
	for _, r := range results {
		if !r.Applies {
			r.R, r.U = math.NaN(), math.NaN()
		}
		outputs = append(outputs,
			grid.Output{Name: "R." + r.Name, Value: r.R, Meaning: "probability of success"},
			grid.Output{Name: "U." + r.Name, Value: r.U, Meaning: "probability of failure"})
	}
	return outputs, err
}

func printRings(a *app, outputs []grid.Output) {
	rows := [][]string{{"formula", "terminals", "R", "U = 1 - R"}}
	for pair := range slices.Chunk(outputs, 2) {
		name, terminals := strings.TrimPrefix(pair[0].Name, "R."), "two"
		if strings.HasSuffix(name, "_all") {
			terminals = "all"
		}
		rows = append(rows, []string{name, terminals, grid.Readable(pair[0].Value), grid.Readable(pair[1].Value)})
	}
	a.printTable(rows)
}

func newSIDCommand(a *app) *cobra.Command {
	target := &grid.Parameter{Name: "target_p_disc", Label: "target p_disc", Usage: "find the least --delta with at most this p_disc"}
	return a.tabulate(&cobra.Command{
		Use:   "sid",
		Short: "Failures that spread round a GMPLS ring, and the repair rate that contains them",
		Long: `A Markov chain of a ring whose nodes are susceptible, infected (control plane down)
or disabled (data plane down too). Rates and mean times share any one unit of time.`,
		Example: `  spanplan reliability sid --nodes 8 --beta 1 --delta 5 --t 0.5
  spanplan reliability sid --nodes 32 --beta 1 --target-p-disc 1e-5
  spanplan reliability sid --nodes 8,32 --beta 1,20 --delta 1:10000:log25 -o p_disc.svg`,
	}, closedModel{
		title: "Failure propagation on a GMPLS ring",
		parameters: []*grid.Parameter{
			{Name: "nodes", Label: "nodes on the ring", Usage: "number of nodes, from 3 to 512", Whole: true, Values: []float64{8}},
			{Name: "beta_f", Label: "spontaneous infection rate, βF", Usage: "rate at which each node of a healthy ring is infected by itself", Values: []float64{0.001}},
			{Name: "beta", Label: "infection rate, β", Usage: "rate at which an infected node infects a neighbour", Values: []float64{1}},
			{Name: "delta", Label: "repair rate of an infected node, δ", Usage: "repair rate of an infected node", Values: []float64{5}},
			{Name: "c", Label: "disabling rate, c", Usage: "rate at which an infected node becomes disabled", Values: []float64{1}},
			{Name: "t", Label: "repair rate of a disabled node, t", Usage: "repair rate of a disabled node", Values: []float64{0.5}},
			{Name: "t_r", Label: "restoration rate, tR", Usage: "rate at which a disconnected ring is restored", Values: []float64{0.01}},
			target,
		},
		validate: func(p grid.Point) error { return sidAt(p).Validate() },
		solve:    solveSID,
		plotted: func() []string {
			if target.Given {
				return []string{"required_delta_over_beta"}
			}
			return []string{"p_disc"}
		},
	})
}

func sidAt(p grid.Point) reliability.SID {
	return reliability.SID{Nodes: int(p["nodes"]), BetaF: p["beta_f"], Beta: p["beta"], Delta: p["delta"], C: p["c"], T: p["t"], TR: p["t_r"]}
}

func solveSID(ctx context.Context, p grid.Point) ([]grid.Output, error) {
	s := sidAt(p)
	r, err := s.Solve(ctx)
	if err != nil {
		return nil, err
	}
	outputs := []grid.Output{
		{Name: "p_operational", Value: r.POperational, Meaning: "share of time with no faulty node"},
		{Name: "p_moderate", Value: r.PModerate, Meaning: "share of time with under half faulty"},
		{Name: "p_severe", Value: r.PSevere, Meaning: "share of time with half or more faulty"},
		{Name: "p_disc", Value: r.PDisc, Meaning: "share of time disconnected"},
		{Name: "mttf_severe", Value: r.MTTFSevere, Meaning: "mean time to severe or worse"},
		{Name: "mttf_disc", Value: r.MTTFDisc, Meaning: "mean time to a disconnection"},
		{Name: "mttr_moderate", Value: r.MTTRModerate, Meaning: "mean recovery from moderate"},
		{Name: "mttr_severe", Value: r.MTTRSevere, Meaning: "mean recovery from severe"},
	}
	target := p.Optional("target_p_disc")
	if target == nil {
		return outputs, nil
	}
	delta, err := s.RequiredDelta(ctx, *target)
	return append(outputs,
		grid.Output{Name: "required_delta", Value: delta, Meaning: "least δ that meets the target"},
		grid.Output{Name: "required_delta_over_beta", Value: delta / s.Beta, Meaning: "least δ/β that will do"},
	), err
}
