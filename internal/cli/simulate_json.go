package cli

import (
	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/design"
)

// The document that "simulate --json" prints. Compare shares its parts.
type (
	simulateDocument struct {
		historyDocument
		fateDocument
		Demands []simulatedDemand `json:"demands"`
	}
	historyDocument struct {
		Assumptions assumptionsDocument `json:"assumptions"`
		Years       int                 `json:"years"`
		Seed        uint64              `json:"seed"`
		Cuts        int                 `json:"cuts"`
		Overlap     []float64           `json:"time_share_by_failures"`
	}
	fateDocument struct {
		Routing  failures.Routing `json:"routing"`
		Mean     float64          `json:"mean_unavailability"`
		Interval [2]float64       `json:"confidence_interval"`
		Overall  groupDocument    `json:"overall"`
		Classes  []groupDocument  `json:"classes"`
		Lapse    *lapseDocument   `json:"lapse,omitempty"`
	}
	groupDocument struct {
		Class          string               `json:"class,omitempty"`
		Hops           int                  `json:"hops,omitempty"`
		Units          int                  `json:"units"`
		Unavailability estimateDocument     `json:"unavailability"`
		Outages        estimateDocument     `json:"outages_per_year"`
		OutageFree     estimateDocument     `json:"outage_free_share"`
		ByHops         []groupDocument      `json:"by_hops,omitempty"`
		Yearly         []exceedanceDocument `json:"yearly_outage,omitempty"`
	}
	estimateDocument struct {
		Mean float64  `json:"mean"`
		Low  float64  `json:"low"`
		High *float64 `json:"high"`
	}
	exceedanceDocument struct {
		Minutes float64 `json:"more_than_minutes"`
		Share   float64 `json:"share"`
	}
	simulatedDemand struct {
		From           string  `json:"from"`
		To             string  `json:"to"`
		Class          string  `json:"class"`
		Units          int     `json:"units"`
		Unavailability float64 `json:"unavailability"`
	}
)

func newHistoryDocument(d *design.Design, s failures.Scenario, o simulation.Options, r *simulation.Result) historyDocument {
	return historyDocument{newAssumptions(s, d.Network, r.Events), o.Years, o.Seed, r.History.Cuts, r.History.Overlap}
}

func newFateDocument(r *simulation.Result, priority float64) fateDocument {
	u := r.All.Unavailability
	doc := fateDocument{Routing: r.Routing, Mean: u.Mean, Interval: [2]float64{u.Low, u.High}, Overall: newGroupDocument(r.All)}
	for _, class := range r.Classes {
		group := newGroupDocument(class.Group)
		group.Class = className(class.Class, priority)
		doc.Classes = append(doc.Classes, group)
	}
	return doc
}

func newGroupDocument(g simulation.Group) groupDocument {
	estimate := func(e simulation.Estimate) estimateDocument { return estimateDocument{e.Mean, e.Low, finite(e.High)} }
	doc := groupDocument{Units: g.Units, Unavailability: estimate(g.Unavailability), Outages: estimate(g.OutagesPerYear), OutageFree: estimate(g.OutageFree)}
	for _, hops := range g.ByHops {
		part := newGroupDocument(simulation.Group{Figures: hops.Figures})
		part.Hops = hops.Hops
		doc.ByHops = append(doc.ByHops, part)
	}
	for _, e := range g.Yearly {
		doc.Yearly = append(doc.Yearly, exceedanceDocument(e))
	}
	return doc
}

// groupRows has a row for each class, with no hops, and one for each of its path lengths.
func (doc simulateDocument) groupRows() [][]any {
	rows := [][]any{{"class", "hops", "units", "unavailability", "low", "high", "outages_per_year", "outage_free_share"}}
	add := func(class string, hops any, g groupDocument) {
		u := g.Unavailability
		rows = append(rows, []any{class, hops, g.Units, u.Mean, u.Low, cellOf(u.High), g.Outages.Mean, g.OutageFree.Mean})
	}
	for _, class := range doc.Classes {
		add(class.Class, nil, class)
		for _, g := range class.ByHops {
			add(class.Class, g.Hops, g)
		}
	}
	return rows
}
