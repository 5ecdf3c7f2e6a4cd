package study

import (
	"slices"

	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// DemandName names a demand by its ends, and by its id if it has one.
func DemandName(id, from, to string) string {
	if id == "" {
		return from + " - " + to
	}
	return id + " (" + from + " - " + to + ")"
}

// DemandDown is the units of one demand that a failure leaves down, each counted once.
type DemandDown struct {
	ID    string         `json:"id,omitempty"`
	From  string         `json:"from"`
	To    string         `json:"to"`
	Class networks.Class `json:"class"`
	Units int            `json:"units"`
	Of    int            `json:"of_units"`
	// AtSite says that one of its ends has failed, so that nothing could save it.
	AtSite bool `json:"at_failed_node,omitempty"`
}

// DemandsDown is never nil, so that JSON has an empty list.
func DemandsDown(losses []restorability.DemandLoss) []DemandDown {
	down := []DemandDown{}
	for _, l := range losses {
		down = append(down, DemandDown{l.Demand.ID, l.Demand.From, l.Demand.To, l.Demand.Class, l.Units, l.Demand.Units, l.AtSite})
	}
	return down
}

// DemandsDownRows lists, the worst first, either the demands that end at a failed site or the others.
func DemandsDownRows(title string, down []DemandDown, atSite bool) [][]string {
	rows := [][]string{{title, "Class", "Units down"}}
	for _, d := range slices.SortedStableFunc(slices.Values(down), func(a, b DemandDown) int { return b.Units - a.Units }) {
		if d.AtSite == atSite {
			rows = append(rows, []string{DemandName(d.ID, d.From, d.To), d.Class.String(), words.Number(d.Units) + " of " + words.Number(d.Of)})
		}
	}
	return rows
}
