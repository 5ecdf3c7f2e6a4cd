package design

import (
	"errors"
	"fmt"

	"github.com/spanplan/spanplan/networks"
)

// ErrNoCapacities says that a network is not a design, since its spans do not
// all give their working and spare units.
var ErrNoCapacities = errors.New("a design needs working and spare on every span")

// FromNetwork returns the design that a valid network states by giving working
// and spare on every span. Its model is Given. It has no routes, and since
// nothing was solved, no status or bound.
func FromNetwork(n *networks.Network) (*Design, error) {
	d := &Design{FormatVersion: FormatVersion, Model: Given, Network: n}
	for _, s := range n.Spans {
		switch {
		case s.Working == nil:
			return nil, fmt.Errorf("span %q gives no working units, and %w", s.ID, ErrNoCapacities)
		case s.Spare == nil:
			return nil, fmt.Errorf("span %q gives no spare units, and %w", s.ID, ErrNoCapacities)
		}
		d.Spans = append(d.Spans, Span{ID: s.ID, Working: *s.Working, Spare: *s.Spare})
		boughtWorking := max(*s.Working-s.Installed, 0)
		bought := max(*s.Working+*s.Spare-s.Installed, 0)
		d.WorkingCost += float64(boughtWorking) * s.Cost
		d.SpareCost += float64(bought-boughtWorking) * s.Cost
	}
	for k, span := range d.Spans {
		d.RoutingCost += float64(span.Working) * n.Spans[k].RoutingCost
	}
	d.InstalledCost = n.InstalledCost
	d.TotalCost = d.WorkingCost + d.SpareCost + d.RoutingCost + d.InstalledCost
	d.Objective = d.TotalCost
	return d, nil
}
