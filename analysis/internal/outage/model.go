package outage

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Model is a design under a scenario. Goroutines may share it.
type Model struct {
	Traffic  *restorability.Traffic
	Events   []failures.Event
	Analyzer *restorability.Analyzer

	mechanism restorability.Mechanism
	failures  []networks.Failure // by event
	alone     []lone             // by event
}

// lone is the impact of an event while nothing else is down.
type lone struct {
	down   []int
	shares []float64 // of those routes
	cuts   []restorability.Cut
}

// NewModel prepares a design, which should have been verified. Its events leave
// out the candidate spans that neither it nor any of the others builds, so that
// designs of one network can meet the same events.
func NewModel(ctx context.Context, d *design.Design, s failures.Scenario, others ...*design.Design) (m *Model, err error) {
	m = &Model{mechanism: s.Mechanism}
	if m.Analyzer, err = restorability.NewPriorityAnalyzer(ctx, d, s.Priority, s.Checker); err != nil {
		return nil, err
	}
	if m.Events, err = s.Events(d.Network); err != nil {
		return nil, err
	}
	exists := func(k int) bool {
		builds := func(other *design.Design) bool { return slices.Contains(other.Built, d.Spans[k].ID) }
		return m.Analyzer.Exists(k) || slices.ContainsFunc(others, builds)
	}
	m.Events = slices.DeleteFunc(m.Events, func(e failures.Event) bool { return !e.Site && !slices.ContainsFunc(e.Spans, exists) })
	if m.Traffic, err = m.Analyzer.Traffic(); err != nil {
		return nil, err
	}
	if m.Traffic.Units == 0 {
		return nil, errors.New("the design carries no traffic, so nothing can be unavailable")
	}
	restorer := m.Analyzer.NewRestorer()
	for _, event := range m.Events {
		f := failureOf(d.Network, event)
		impact, err := restorer.React(ctx, m.mechanism, f)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		alone := lone{down: slices.Clone(impact.Down), cuts: slices.Clone(impact.Cuts)}
		for _, p := range impact.Down {
			alone.shares = append(alone.shares, impact.Share[p])
		}
		m.failures, m.alone = append(m.failures, f), append(m.alone, alone)
	}
	return m, nil
}

func failureOf(n *networks.Network, e failures.Event) networks.Failure {
	if e.Site {
		node := slices.IndexFunc(n.Nodes, func(node networks.Node) bool { return node.ID == e.ID })
		return networks.Failure{Kind: networks.NodeLoss, ID: e.ID, Index: node, Spans: e.Spans}
	}
	if e.Group {
		group := slices.IndexFunc(n.RiskGroups, func(g networks.RiskGroup) bool { return g.ID == e.ID })
		return networks.Failure{Kind: networks.GroupCut, ID: e.ID, Index: group, Spans: e.Spans}
	}
	return networks.Failure{Kind: networks.SpanCut, ID: e.ID, Index: e.Spans[0], Spans: e.Spans}
}

// Struck yields the working routes that an event cuts.
func (m *Model) Struck(event int) iter.Seq[int] { return m.Traffic.Crossing(m.Events[event].Spans...) }

// independent reports whether two events, in either order, lose just what each loses alone.
func (m *Model) independent(e, f int) bool {
	first, second := &m.failures[e], &m.failures[f]
	return first.Kind == networks.SpanCut && second.Kind == networks.SpanCut && m.Analyzer.Independent(m.mechanism, first.Index, second.Index)
}
