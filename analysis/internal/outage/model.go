package outage

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Model is a design under a scenario. Goroutines may share it.
type Model struct {
	Traffic
	Events   []failures.Event
	Analyzer *restorability.Analyzer
	// Seizes says that restoration may take economy paths down.
	Seizes bool

	mechanism restorability.Mechanism
	cyclic    bool
	rings     bool
	crossing  [][networks.Economy + 1][]int // paths, by span and the class they are restored as
	struck    [][]int                       // paths, by event
	alone     []lone                        // by event
}

// lone is the effect of an event while nothing else is down.
type lone struct {
	losses []Loss
	// borrowed has the spans with economy units that its restoration passes over.
	borrowed []int
}

// Loss is the share of a span's units of one class that is down.
type Loss struct {
	Span  int
	Class networks.Class
	Share float64
}

// NewModel prepares a design, which should have been verified.
func NewModel(ctx context.Context, d *design.Design, s failures.Scenario) (*Model, error) {
	m := &Model{Seizes: d.Model.Seizes(networks.Economy), mechanism: s.Mechanism, cyclic: d.Model.Cyclic(), rings: d.Model == design.Ring}
	prioritised, err := Prioritise(d, s.Priority)
	if err != nil {
		return nil, err
	}
	if m.Analyzer, err = restorability.NewAnalyzer(ctx, prioritised, s.Checker); err != nil {
		return nil, err
	}
	if m.Events, err = s.Events(d.Network); err != nil {
		return nil, err
	}
	if m.Traffic, err = trafficOf(d, prioritised, m.Analyzer.Graph(), s.Priority); err != nil {
		return nil, err
	}
	m.indexPaths()
	e := m.NewEvaluator()
	for event := range m.Events {
		out, err := e.restore(ctx, event)
		if err != nil {
			return nil, err
		}
		m.alone = append(m.alone, lone{slices.Clone(e.losses), m.borrowedBy(out)})
	}
	return m, nil
}

func (m *Model) indexPaths() {
	m.crossing = make([][networks.Economy + 1][]int, m.Analyzer.Graph().NumSpans())
	for p, path := range m.Paths {
		for _, k := range path.Route {
			class := m.Class(p)
			// Working units that were given, not routed, are all restored as gold.
			if m.Analyzer.Working(k)[class] == 0 {
				class = networks.Gold
			}
			m.crossing[k][class] = append(m.crossing[k][class], p)
		}
	}
	for _, event := range m.Events {
		var paths []int
		for _, k := range event.Spans {
			paths = append(paths, slices.Concat(m.crossing[k][:]...)...)
		}
		slices.Sort(paths)
		m.struck = append(m.struck, slices.Compact(paths))
	}
}

func (m *Model) borrowedBy(out *restorability.Outcome) (spans []int) {
	for _, p := range out.Paths {
		for _, k := range p.Route {
			if m.Seizes && m.Analyzer.Working(k)[networks.Economy] > 0 && !slices.Contains(spans, k) {
				spans = append(spans, k)
			}
		}
	}
	return spans
}

// Struck lists the paths whose routes an event cuts. The caller must not change it.
func (m *Model) Struck(event int) []int { return m.struck[event] }

// independent reports whether two events, in either order, lose just what each loses alone.
func (m *Model) independent(e, f int) bool {
	first, second := m.Events[e].Spans, m.Events[f].Spans
	return len(first) == 1 && len(second) == 1 && first[0] != second[0] &&
		m.Analyzer.Independent(m.mechanism, first[0], second[0]) &&
		!slices.ContainsFunc(m.alone[e].borrowed, func(k int) bool { return slices.Contains(m.alone[f].borrowed, k) })
}
