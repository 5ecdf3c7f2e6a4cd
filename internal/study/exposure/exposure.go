// Package exposure finds the single failures that take a design's traffic down,
// whether or not the design promises to survive them.
package exposure

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// mostNamed bounds the memory that a network with a great many demands takes.
const mostNamed = 10

// Loss is a failure that leaves traffic down under the best restoration.
type Loss struct {
	Failure networks.Failure
	// Units are down, each counted once, in so many Demands. Worst has the few that lose most.
	Units, Demands int
	Worst          []restorability.DemandLoss
	// Splits says that the failure parts the network, so that no capacity could save all its traffic.
	Splits bool
}

// Find cuts each span and risk group of a network as built. The worst come first.
func Find(ctx context.Context, n *networks.Network, a *restorability.Analyzer) ([]Loss, error) {
	failures := slices.Collect(n.Failures(networks.SpanCut, networks.GroupCut))
	losses := make([]Loss, len(failures))
	err := parallel.Do(ctx, len(failures), func(ctx context.Context) func(int) error {
		r := a.NewRestorer()
		return func(i int) error {
			after, err := r.Losses(ctx, restorability.Optimal, failures[i])
			if err != nil || after.UnitsDown == 0 {
				return err
			}
			down := after.Demands
			slices.SortStableFunc(down, func(a, b restorability.DemandLoss) int { return b.Units - a.Units })
			losses[i] = Loss{failures[i], after.UnitsDown, len(down), slices.Clone(down[:min(len(down), mostNamed)]), len(a.Graph().Severed(failures[i].Spans...)) > 0}
			return nil
		}
	})
	losses = slices.DeleteFunc(losses, func(l Loss) bool { return l.Units == 0 })
	slices.SortStableFunc(losses, func(a, b Loss) int { return b.Units - a.Units })
	return losses, err
}
