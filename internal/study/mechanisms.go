package study

import (
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// MechanismMeanings say how the network reacts to a second cut.
var MechanismMeanings = map[restorability.Mechanism]string{
	restorability.Static:         "each span follows its single-cut plan, as far as spare allows",
	restorability.PartlyAdaptive: "all that the second span carried is rerouted round it",
	restorability.FullyAdaptive:  "the same, but broken restoration routes are laid anew",
	restorability.Optimal:        "both spans are routed together, for the most whole units",
}

// MechanismHelp lists the mechanisms, each on a line of its own, for a command's help.
func MechanismHelp() (help string) {
	for _, m := range restorability.Mechanisms() {
		help += fmt.Sprintf("\n  %-17v%s", m, MechanismMeanings[m])
	}
	return help
}

// Adapts reports whether a mechanism decides how a design reacts. Other designs have one fixed reaction.
func Adapts(m design.Model) bool { return m.Traits().Reaction == "" }

// Budgeted reports whether a model spends a budget on pairs of cuts, instead of minimising cost.
func Budgeted(m design.Model) bool { return m.Traits().Pairs == design.PairsMinimised }

// ReactionName names a mechanism, or the fixed reaction that a design has in its place.
func ReactionName(d *design.Design, m restorability.Mechanism) string {
	switch traits := d.Model.Traits(); {
	case Adapts(d.Model):
		return m.String()
	case traits.Cycle != "":
		return "the " + traits.Cycle + "s' fixed reaction"
	case OwnProtections(d):
		return "each demand's own protection"
	default:
		return traits.Title
	}
}

// Reaction is a sentence on the fixed reaction of a design that has one.
func Reaction(d *design.Design) string {
	if OwnProtections(d) {
		return "Each demand that is hit recovers by its own protection, if it has any."
	}
	return d.Model.Traits().Reaction
}

// OwnProtections reports whether any demand has another protection than its model's.
func OwnProtections(d *design.Design) bool {
	return slices.ContainsFunc(d.WorkingRoutes, func(route design.WorkingRoute) bool { return route.Protection != d.Model.Traits().Protection })
}

// PartlyProtected reports whether some demands have a protection, and others have none.
func PartlyProtected(d *design.Design) bool {
	bare := 0
	for _, route := range d.WorkingRoutes {
		if route.Protection == networks.Unprotected {
			bare++
		}
	}
	return bare > 0 && bare < len(d.WorkingRoutes)
}

// ByDemand reports whether a model recovers each demand between its own ends, and not each failed span.
func ByDemand(m design.Model) bool { return m.Traits().Protection != "" }
