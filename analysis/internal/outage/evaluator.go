package outage

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Evaluator works out one state after another, reusing its memory. Each
// goroutine needs its own.
type Evaluator struct {
	model    *Model
	restorer *restorability.Restorer
	lasting  []networks.Failure
	combined restorability.Impact
}

// NewEvaluator returns an Evaluator for the model.
func (m *Model) NewEvaluator() *Evaluator {
	return &Evaluator{model: m, restorer: m.Analyzer.NewRestorer(), combined: restorability.Impact{Share: make([]float64, len(m.Traffic.Routes))}}
}

// State gives the impact of events that began in the order given. It is valid
// until the next call.
func (e *Evaluator) State(ctx context.Context, events ...int) (*restorability.Impact, error) {
	if len(events) < 2 || len(events) == 2 && e.model.independent(events[0], events[1]) {
		return e.combine(events), nil
	}
	e.lasting = e.lasting[:0]
	for _, event := range events {
		if f := e.model.failures[event]; slices.ContainsFunc(f.Spans, e.model.Analyzer.Exists) {
			e.lasting = append(e.lasting, f)
		}
	}
	return e.restorer.React(ctx, e.model.mechanism, e.lasting...)
}

// combine adds up what events lose alone, and counts each unit once.
func (e *Evaluator) combine(events []int) *restorability.Impact {
	c := &e.combined
	for _, p := range c.Down {
		c.Share[p] = 0
	}
	c.Down, c.Cuts = c.Down[:0], c.Cuts[:0]
	for _, event := range events {
		alone := &e.model.alone[event]
		c.Cuts = append(c.Cuts, alone.cuts...)
		for n, p := range alone.down {
			if c.Share[p] == 0 {
				c.Down = append(c.Down, p)
			}
			c.Share[p] += alone.shares[n] * (1 - c.Share[p])
		}
	}
	return c
}
