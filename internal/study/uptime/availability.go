// Package uptime is what availability and simulate find: how long demands are down, and on what assumptions.
package uptime

import (
	"slices"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/networks"
)

// The document that "availability --json" prints.
type (
	// Availability is the result of going through every single and dual failure.
	Availability struct {
		Assumptions  Assumptions            `json:"assumptions"`
		Routing      failures.Routing       `json:"routing"`
		Mean         float64                `json:"mean_unavailability"`
		ErrorBound   float64                `json:"error_bound"`
		Loss         float64                `json:"expected_loss_unit_hours"`
		Causes       causesDocument         `json:"causes"`
		Overall      Figures                `json:"overall"`
		Classes      []Figures              `json:"classes"`
		SLA          *slaDocument           `json:"sla,omitempty"`
		Demands      []Figures              `json:"demands"`
		WorstSingles []Failure              `json:"worst_singles"`
		WorstPairs   []Failure              `json:"worst_pairs"`
		Spans        []spanEstimateDocument `json:"spans"`
		Lapse        *lapseDocument         `json:"lapse,omitempty"`
	}
	causesDocument struct {
		Single    float64 `json:"single_failures"`
		Dual      float64 `json:"dual_failures"`
		Restoring float64 `json:"restoration_time"`
	}
	// Figures are those of a demand, a class or all units.
	Figures struct {
		ID             string               `json:"id,omitempty"`
		From           string               `json:"from,omitempty"`
		To             string               `json:"to,omitempty"`
		Class          string               `json:"class,omitempty"`
		Protection     networks.Protection  `json:"protection,omitempty"`
		Units          int                  `json:"units"`
		Hops           float64              `json:"hops,omitempty"`
		Unavailability float64              `json:"unavailability"`
		ErrorBound     float64              `json:"error_bound"`
		Availability   float64              `json:"availability"`
		Nines          *float64             `json:"nines"`
		Minutes        float64              `json:"minutes_per_year"`
		Outages        float64              `json:"outages_per_year"`
		OneOutage      float64              `json:"chance_of_outage"`
		TwoOutages     float64              `json:"chance_of_two_outages"`
		Loss           float64              `json:"expected_loss_unit_hours"`
		Verdict        availability.Verdict `json:"sla,omitempty"`
		// Target is the demand's own, in percent.
		Target float64 `json:"availability_target,omitempty"`
	}
	slaDocument struct {
		Availability float64   `json:"availability"`
		Meets        int       `json:"meets"`
		Misses       int       `json:"misses"`
		Undecided    int       `json:"undecided"`
		Missed       []Figures `json:"missed"`
	}
	// Failure is one or two things down at once, and what that loses.
	Failure struct {
		Failed      []string `json:"failed"`
		Probability float64  `json:"probability"`
		UnitsDown   float64  `json:"units_down"`
		Loss        float64  `json:"expected_loss_unit_hours"`
		// Names say Failed in words, and OnlySpans that none is a site or a risk group.
		Names     []string `json:"-"`
		OnlySpans bool     `json:"-"`
	}
	spanEstimateDocument struct {
		ID       string    `json:"id"`
		Physical float64   `json:"physical_unavailability"`
		R1       float64   `json:"r1"`
		R2       float64   `json:"r2"`
		Terms    []float64 `json:"terms"`
		Estimate float64   `json:"estimated_unavailability"`
	}
)

// NewAvailability judges each demand against the promised availability or its own
// target, whichever is stricter, unless both are zero.
func NewAvailability(d *design.Design, s failures.Scenario, r *availability.Result, promised float64) *Availability {
	doc := &Availability{
		Assumptions: newAssumptions(s, d.Network, r.Events), Routing: r.Routing,
		Mean: r.Mean.Unavailability, ErrorBound: r.Omitted, Loss: r.Mean.Loss(),
		Causes: causesDocument{r.Singles, r.Duals, r.Restoring}, Overall: newFiguresDocument(r.Mean, ""),
		WorstSingles: failureDocuments(d, r, r.WorstSingles), WorstPairs: failureDocuments(d, r, r.WorstPairs),
		Spans: []spanEstimateDocument{}, Lapse: newLapseDocument(d, s.Mechanism, r.Lapse),
	}
	// Only restoration time can take a path's bound beyond the states left out.
	doc.ErrorBound = max(doc.ErrorBound, r.Mean.ErrorBound)
	for _, class := range r.Classes {
		doc.Classes = append(doc.Classes, newFiguresDocument(class.Figures, study.ClassName(class.Class, s.Priority)))
	}
	if promised > 0 || slices.ContainsFunc(r.Demands, func(d availability.Demand) bool { return d.Target > 0 }) {
		doc.SLA = &slaDocument{Availability: promised, Missed: []Figures{}}
	}
	for _, demand := range r.Demands {
		entry := newFiguresDocument(demand.Figures, study.ClassName(demand.Class, s.Priority))
		entry.ID, entry.From, entry.To, entry.Hops = demand.ID, demand.From, demand.To, study.WithoutFloatNoise(demand.Hops)
		entry.Protection = demand.Protection
		if target := max(promised, demand.Target/100); target > 0 {
			entry.Target, entry.Verdict = demand.Target, demand.Judge(target)
			doc.SLA.note(entry)
		}
		doc.Demands = append(doc.Demands, entry)
	}
	for _, link := range r.Links {
		doc.Spans = append(doc.Spans, spanEstimateDocument{d.Spans[link.Span].ID, link.Physical, link.R1, link.R2, link.Terms, link.Unavailability()})
	}
	return doc
}

func (sla *slaDocument) note(demand Figures) {
	switch demand.Verdict {
	case availability.Meets:
		sla.Meets++
	case availability.Misses:
		sla.Misses, sla.Missed = sla.Misses+1, append(sla.Missed, demand)
	default:
		sla.Undecided++
	}
}

func newFiguresDocument(f availability.Figures, class string) Figures {
	return Figures{
		Class: class, Units: f.Units, Unavailability: f.Unavailability, ErrorBound: f.ErrorBound, Availability: 1 - f.Unavailability,
		Nines: study.Finite(f.Nines()), Minutes: f.MinutesPerYear(), Outages: f.OutagesPerYear,
		OneOutage: f.ChanceOfOutage, TwoOutages: f.ChanceOfTwoOutages, Loss: f.Loss(),
	}
}

func failureDocuments(d *design.Design, r *availability.Result, list []availability.Failure) []Failure {
	docs := []Failure{}
	for _, failure := range list {
		doc := Failure{Probability: failure.Probability, UnitsDown: failure.UnitsDown, Loss: failure.Loss(), OnlySpans: true}
		for _, i := range failure.Events {
			event := r.Events[i]
			name := "risk group " + event.ID
			if event.Site {
				name = "site " + event.ID
			} else if event.OneSpan() {
				name = study.SpanWithEnds(d, event.Spans[0])
			}
			doc.OnlySpans = doc.OnlySpans && event.OneSpan()
			doc.Failed, doc.Names = append(doc.Failed, event.ID), append(doc.Names, name)
		}
		docs = append(docs, doc)
	}
	return docs
}

// DemandRows has a row of numbers for each demand.
func (doc *Availability) DemandRows() [][]any {
	rows := [][]any{{
		"from", "to", "class", "units", "hops", "unavailability", "error_bound", "availability", "nines", "minutes_per_year",
		"outages_per_year", "chance_of_outage", "chance_of_two_outages", "expected_loss_unit_hours",
	}}
	if doc.SLA != nil {
		rows[0] = append(rows[0], "sla")
	}
	named := slices.ContainsFunc(doc.Demands, func(d Figures) bool { return d.ID != "" })
	figures := len(rows[0])
	if named {
		rows[0] = append(rows[0], "id")
	}
	for _, d := range doc.Demands {
		row := []any{
			d.From, d.To, d.Class, d.Units, d.Hops, d.Unavailability, d.ErrorBound, d.Availability, study.CellOf(d.Nines), d.Minutes,
			d.Outages, d.OneOutage, d.TwoOutages, d.Loss, string(d.Verdict),
		}
		rows = append(rows, append(row[:figures], d.ID)[:len(rows[0])])
	}
	return rows
}
