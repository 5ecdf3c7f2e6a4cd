package loading

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// prioritise returns a copy of an all-gold design in which a share of each
// working route is platinum, and so is restored first. Shares are rounded to
// whole units, and what rounding leaves is carried to the next route. Where the
// design has no routes, each span counts as one.
func prioritise(d *design.Design, share float64) (*design.Design, error) {
	switch {
	case share == 0:
		return d, nil
	case !(share > 0 && share <= 1):
		return nil, fmt.Errorf("the priority share is %g: give a share from 0 to 1", share)
	case slices.ContainsFunc(d.WorkingRoutes, func(w design.WorkingRoute) bool { return w.Class != networks.Gold }):
		return nil, errors.New("the design's demands have classes, which already decide who is restored first: leave out the priority share")
	}
	working := d.WorkingRoutes
	if len(working) == 0 {
		working = spanRoutes(d)
	}
	prioritised := *d
	prioritised.WorkingRoutes = promote(working, share)
	if !slices.ContainsFunc(prioritised.WorkingRoutes, func(w design.WorkingRoute) bool { return w.Class == networks.Platinum }) {
		return nil, fmt.Errorf("a priority share of %g%% is less than one unit of this design: give a larger share", 100*share)
	}
	return &prioritised, nil
}

func promote(working []design.WorkingRoute, share float64) (split []design.WorkingRoute) {
	owed := 0.0
	for _, rest := range working {
		owed += share * float64(rest.Units)
		first := rest
		first.Class, first.Units = networks.Platinum, max(0, min(rest.Units, int(math.Round(owed))))
		owed -= float64(first.Units)
		rest.Units -= first.Units
		split = append(split, first, rest)
	}
	return slices.DeleteFunc(split, func(w design.WorkingRoute) bool { return w.Units == 0 })
}
