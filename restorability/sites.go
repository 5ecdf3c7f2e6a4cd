package restorability

import (
	"cmp"
	"context"
	"slices"

	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/networks"
)

// SiteLoss is what the loss of one node does to the demands.
type SiteLoss struct {
	Node int
	// Ending units start or end at the node, so nothing can save them.
	Ending int
	// Transit units pass through it, and Down of them stay down.
	Transit, Down int
}

// SiteLosses fails each node in turn, whether or not the design promises to
// survive that. The worst come first: by units down, and then by units ending.
func (a *Analyzer) SiteLosses(ctx context.Context, m Mechanism) ([]SiteLoss, error) {
	t, err := a.Traffic()
	if err != nil {
		return nil, err
	}
	sites := slices.Collect(a.loading.Design.Network.Failures(networks.NodeLoss))
	losses := make([]SiteLoss, len(sites))
	err = parallel.Do(ctx, len(sites), func(ctx context.Context) func(int) error {
		r := a.NewRestorer()
		return func(node int) error {
			impact, err := r.React(ctx, m, sites[node])
			if err != nil {
				return err
			}
			loss, down := SiteLoss{Node: node}, 0.0
			for p := range t.Crossing(sites[node].Spans...) {
				if units := t.Routes[p].Units; endsAt(t, p, sites[node].ID) {
					loss.Ending += units
				} else {
					loss.Transit += units
					down += impact.Share[p] * float64(units)
				}
			}
			loss.Down = int(down + halfUnit)
			losses[node] = loss
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(losses, func(a, b SiteLoss) int { return cmp.Or(b.Down-a.Down, b.Ending-a.Ending) })
	return losses, nil
}

func endsAt(t *Traffic, route int, node string) bool {
	demand := &t.Demands[t.Routes[route].Demand]
	return demand.From == node || demand.To == node
}
