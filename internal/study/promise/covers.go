package promise

import (
	"strings"

	"github.com/spanplan/spanplan/networks"
)

// Cover is the promise against one kind of failure.
type Cover struct {
	Against networks.FailureKind
	// Classes names those that it is for, such as "platinum and gold". It is empty if it is for all.
	Classes string
	// Of the Units that it is for, at least one such failure takes the Exposed down.
	Units, Exposed int
}

// Unpromised counts the units of the classes that no cover is for.
func (p *Promise) Unpromised() int { return p.lesser }

// Covers lists what is promised, one cut first. It is empty if nothing is protected.
func (p *Promise) Covers() (covers []Cover) {
	add := func(against networks.FailureKind, c cover, noun string) {
		if c.units > 0 && !p.ProtectsNothing() {
			covers = append(covers, Cover{against, strings.TrimSpace(strings.TrimSuffix(noun, "units")), c.units, c.exposed})
		}
	}
	add(networks.SpanCut, p.single, p.noun())
	if len(p.design.Network.RiskGroups) > 0 && !p.design.Model.Traits().IgnoresGroups {
		add(networks.GroupCut, p.groups, p.noun())
	}
	add(networks.NodeLoss, p.sites, p.noun())
	add(networks.PairCut, p.dual, p.dualNoun())
	return covers
}
