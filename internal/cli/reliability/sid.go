package reliability

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/reliability"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/grid"
)

func newSIDCommand(con *console.Console) *cobra.Command {
	target := &grid.Parameter{Name: "target_p_disc", Label: "target p_disc", Usage: "find the least --delta with at most this p_disc"}
	return tabulate(con, &cobra.Command{
		Use:   "sid",
		Short: "Failures that spread round a GMPLS ring, and how to contain them",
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
