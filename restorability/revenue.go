package restorability

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
)

// Revenue compares a design that sells several classes with one that sells
// the same demands as gold.
type Revenue struct {
	// Earned and EarnedAsGold are the revenues of the two designs.
	Earned, EarnedAsGold float64
	// CostSaved is the all-gold design's total cost less the other's.
	CostSaved float64
}

// Lost is the revenue given up by selling other classes than gold.
func (r Revenue) Lost() float64 { return r.EarnedAsGold - r.Earned }

// Gain is the cost saved less the revenue lost.
func (r Revenue) Gain() float64 { return r.CostSaved - r.Lost() }

// CompareRevenue prices each demand at its class's rate per unit and hop, in
// the units of cost. The hops are those of the demand's shortest route, so
// that a detour earns nothing. It does not verify the designs.
func CompareRevenue(d, allGold *design.Design, rates map[networks.Class]float64) (Revenue, error) {
	t, err := loading.NewTopology(d.Network)
	if err != nil {
		return Revenue{}, err
	}
	if err := checkComparable(d.Network, allGold.Network); err != nil {
		return Revenue{}, err
	}
	r := Revenue{CostSaved: allGold.TotalCost - d.TotalCost}
	finder := t.Graph.NewFinder()
	for _, demand := range d.Network.Demands {
		for _, class := range []networks.Class{networks.Gold, demand.Class} {
			if rate, given := rates[class]; !given || !(rate >= 0) || math.IsInf(rate, 0) {
				return Revenue{}, fmt.Errorf("give a revenue of 0 or more for %v", class)
			}
		}
		from, _ := t.Graph.Node(demand.From)
		to, _ := t.Graph.Node(demand.To)
		unitHops := float64(demand.Units * len(finder.Shortest(from, to, nil)))
		r.Earned += unitHops * rates[demand.Class]
		r.EarnedAsGold += unitHops * rates[networks.Gold]
	}
	return r, nil
}

func checkComparable(n, allGold *networks.Network) error {
	sameSpan := func(a, b networks.Span) bool { return a.From == b.From && a.To == b.To && a.Cost == b.Cost }
	switch {
	case allGold == nil || !slices.EqualFunc(n.Spans, allGold.Spans, sameSpan):
		return errors.New("the two designs must have the same spans at the same costs")
	case slices.ContainsFunc(allGold.Demands, func(d networks.Demand) bool { return d.Class != networks.Gold }):
		return errors.New("the design to compare against must have only gold demands")
	case len(n.Demands) == 0 || !maps.Equal(unitsBetween(n), unitsBetween(allGold)):
		return errors.New("the two designs must have demands, and the same units between each pair of nodes")
	}
	return nil
}

func unitsBetween(n *networks.Network) map[[2]string]int {
	units := map[[2]string]int{}
	for _, d := range n.Demands {
		if d.Units > 0 {
			units[[2]string{min(d.From, d.To), max(d.From, d.To)}] += d.Units
		}
	}
	return units
}
