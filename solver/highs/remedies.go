package highs

import (
	"math"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/backend"
)

// remedy is another way to put a model to HiGHS, after it has failed. Status 15,
// "unknown", usually means that the costs are too large or too far apart for the
// simplex method's tolerances, which are absolute.
type remedy struct {
	// greatestCost is what the costs are scaled to, unless zero.
	greatestCost float64
	presolve     string
}

// remedies are tried in order, each from no basis.
var remedies = []remedy{
	{0, "choose"},
	{1e6, "choose"}, // the largest cost that HiGHS does not warn of
	{1e9, "off"},    // lifts the cheapest costs above the tolerances
	{1e3, "off"},
}

func (r remedy) apply(in *instance) { in.c.setStringOption(in.h, "presolve", r.presolve) }

// HiGHS prunes a node that is within 1e-6 of its best point, whatever the size of the objective.
const (
	smallestResolved = 1    // the least bound that is then good to six digits
	magnifiedBound   = 1e3  // what a smaller one is scaled to
	greatestSafeCost = 1e15 // well short of 1e20, which HiGHS takes for infinite
)

// magnifier returns the remedy for a search, made with scaled costs, whose bound is too small to trust.
func magnifier(m *solver.Model, bound, costScale float64) (with remedy, needed bool) {
	least, greatest := backend.CostRange(m)
	size := max(math.Abs(bound), least)
	with = remedy{min(greatest*magnifiedBound/size, greatestSafeCost), "choose"}
	return with, bound != 0 && size*costScale < smallestResolved && with.greatestCost > 2*greatest*costScale
}
