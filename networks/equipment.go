package networks

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/textfile"
)

// Equipment is an item of the price list, such as a pair of line cards. It adds
// Size to one span, and takes one port at each end.
type Equipment struct {
	Name      string  `json:"name"`
	Size      int     `json:"size"`
	Cost      float64 `json:"cost"`
	CostPerKm float64 `json:"cost_per_km,omitempty"`
	// ReachKm is the longest span that the item works on, unless zero.
	ReachKm float64 `json:"reach_km,omitempty"`
}

// On returns the item as a module, priced for a span.
func (e Equipment) On(span Span) Module {
	return Module{Size: e.Size, Cost: e.Cost + e.CostPerKm*span.Length}
}

// EquipmentOn returns the items that reach across a span, smallest first. Of
// items of one size it keeps the one that is cheapest there.
func (n *Network) EquipmentOn(span Span) []Equipment {
	items := slices.DeleteFunc(slices.Clone(n.Equipment), func(e Equipment) bool { return e.ReachKm != 0 && span.Length > e.ReachKm })
	slices.SortStableFunc(items, func(a, b Equipment) int {
		return cmp.Or(a.Size-b.Size, cmp.Compare(a.On(span).Cost, b.On(span).Cost))
	})
	return slices.CompactFunc(items, func(a, b Equipment) bool { return a.Size == b.Size })
}

func (v *validator) checkEquipment() {
	if len(v.Equipment) > maxModules {
		v.errs.Addf(textfile.Place{}, "the equipment is over the limit of %d items: remove some", maxModules)
		return
	}
	named := map[string]bool{}
	for i, item := range v.Equipment {
		v.list, v.index, v.id = "equipment", i, item.Name
		switch {
		case strings.TrimSpace(item.Name) == "":
			v.faultf("name", `has no "name": give it one, such as 400G`)
		case v.checkName("name", item.Name) && named[item.Name]:
			v.faultf("name", "is listed twice: give each item its own name")
		}
		named[item.Name] = true
		v.within("size", float64(item.Size), 1, MaxUnits)
		v.within("cost", item.Cost, 0, maxAmount)
		v.within("cost_per_km", item.CostPerKm, 0, maxAmount)
		v.within("reach_km", item.ReachKm, 0, maxAmount)
	}
}
