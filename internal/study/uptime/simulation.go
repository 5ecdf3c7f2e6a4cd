package uptime

import (
	"context"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/networks"
)

// The document that "simulate --json" prints. Compare shares its parts.
type (
	// Simulation is one design's fate in one history.
	Simulation struct {
		History
		Fate
		Demands []simulatedDemand `json:"demands"`
	}
	// History is a random series of failures and repairs.
	History struct {
		Assumptions Assumptions `json:"assumptions"`
		Years       int         `json:"years"`
		Seed        uint64      `json:"seed"`
		Cuts        int         `json:"cuts"`
		Overlap     []float64   `json:"time_share_by_failures"`
	}
	// Fate is what a History does to a design.
	Fate struct {
		Routing  failures.Routing `json:"routing"`
		Mean     float64          `json:"mean_unavailability"`
		Interval [2]float64       `json:"confidence_interval"`
		Overall  Group            `json:"overall"`
		Classes  []Group          `json:"classes"`
		Lapse    *lapseDocument   `json:"lapse,omitempty"`
	}
	// Group has the figures of all units, a class or a path length.
	Group struct {
		Class          string               `json:"class,omitempty"`
		Hops           int                  `json:"hops,omitempty"`
		Units          int                  `json:"units"`
		Unavailability estimateDocument     `json:"unavailability"`
		Outages        estimateDocument     `json:"outages_per_year"`
		OutageFree     estimateDocument     `json:"outage_free_share"`
		ByHops         []Group              `json:"by_hops,omitempty"`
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
		ID             string              `json:"id,omitempty"`
		From           string              `json:"from"`
		To             string              `json:"to"`
		Class          string              `json:"class"`
		Protection     networks.Protection `json:"protection,omitempty"`
		Units          int                 `json:"units"`
		Unavailability float64             `json:"unavailability"`
	}
)

// NewSimulation takes the result of simulating the design.
func NewSimulation(ctx context.Context, d *design.Design, s failures.Scenario, o simulation.Options, r *simulation.Result) (Simulation, error) {
	fate, err := NewFate(ctx, d, s, r)
	doc := Simulation{NewHistory(d, s, o, r), fate, nil}
	for _, demand := range r.Demands {
		doc.Demands = append(doc.Demands, simulatedDemand{demand.ID, demand.From, demand.To, study.ClassName(demand.Class, s.Priority), demand.Protection, demand.Units, demand.Unavailability})
	}
	return doc, err
}

// NewHistory describes the history behind a result.
func NewHistory(d *design.Design, s failures.Scenario, o simulation.Options, r *simulation.Result) History {
	return History{newAssumptions(s, d.Network, r.Events), o.Years, o.Seed, r.History.Cuts, r.History.Overlap}
}

// NewFate takes the result of simulating the design.
func NewFate(ctx context.Context, d *design.Design, s failures.Scenario, r *simulation.Result) (doc Fate, err error) {
	u := r.All.Unavailability
	doc = Fate{Routing: r.Routing, Mean: u.Mean, Interval: [2]float64{u.Low, u.High}, Overall: newGroupDocument(r.All)}
	for _, class := range r.Classes {
		group := newGroupDocument(class.Group)
		group.Class = study.ClassName(class.Class, s.Priority)
		doc.Classes = append(doc.Classes, group)
	}
	doc.Lapse, err = findLapse(ctx, d, s)
	return doc, err
}

func newGroupDocument(g simulation.Group) Group {
	estimate := func(e simulation.Estimate) estimateDocument {
		return estimateDocument{e.Mean, e.Low, study.Finite(e.High)}
	}
	doc := Group{Units: g.Units, Unavailability: estimate(g.Unavailability), Outages: estimate(g.OutagesPerYear), OutageFree: estimate(g.OutageFree)}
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

// GroupRows has a row for each class, with no hops, and one for each of its path lengths.
func (doc Simulation) GroupRows() [][]any {
	rows := [][]any{{"class", "hops", "units", "unavailability", "low", "high", "outages_per_year", "outage_free_share"}}
	add := func(class string, hops any, g Group) {
		u := g.Unavailability
		rows = append(rows, []any{class, hops, g.Units, u.Mean, u.Low, study.CellOf(u.High), g.Outages.Mean, g.OutageFree.Mean})
	}
	for _, class := range doc.Classes {
		add(class.Class, nil, class)
		for _, g := range class.ByHops {
			add(class.Class, g.Hops, g)
		}
	}
	return rows
}
