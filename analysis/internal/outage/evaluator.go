package outage

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// State is what is down while some events last.
type State struct {
	Losses []Loss
	// Down lists the paths that may be down.
	Down []int
	// Chance is, for every path, the chance that one of its units is down.
	Chance []float64
}

// Evaluator works out one state after another, reusing its memory. Each
// goroutine needs its own.
type Evaluator struct {
	model    *Model
	restorer *restorability.Restorer
	failed   []int
	losses   []Loss
	state    State
}

// NewEvaluator returns an Evaluator for the model.
func (m *Model) NewEvaluator() *Evaluator {
	return &Evaluator{model: m, restorer: m.Analyzer.NewRestorer(), state: State{Chance: make([]float64, len(m.Paths))}}
}

// State gives the effect of events that began in the order given. It is valid
// until the next call.
//
// A shortage falls evenly on a span's units of one class, and independently on
// different spans; so a path that crosses two failed spans is down only once.
func (e *Evaluator) State(ctx context.Context, events ...int) (*State, error) {
	m, s := e.model, &e.state
	for _, p := range s.Down {
		s.Chance[p] = 0
	}
	s.Down = s.Down[:0]
	if err := e.findLosses(ctx, events); err != nil {
		return nil, err
	}
	s.Losses = e.losses
	for _, loss := range s.Losses {
		for _, p := range m.crossing[loss.Span][loss.Class] {
			if s.Chance[p] == 0 {
				s.Down = append(s.Down, p)
			}
			s.Chance[p] += loss.Share * (1 - s.Chance[p])
		}
	}
	return s, nil
}

func (e *Evaluator) findLosses(ctx context.Context, events []int) error {
	m := e.model
	if len(events) < 2 || len(events) == 2 && m.Independent(events[0], events[1]) {
		e.losses = e.losses[:0]
		for _, event := range events {
			e.losses = append(e.losses, m.alone[event].losses...)
		}
		return nil
	}
	e.failed = e.failed[:0]
	for _, event := range events {
		for _, k := range m.Events[event].Spans {
			if !slices.Contains(e.failed, k) {
				e.failed = append(e.failed, k)
			}
		}
	}
	_, err := e.restore(ctx, e.failed)
	return err
}

// restore lets the network react to cuts, and notes its losses.
func (e *Evaluator) restore(ctx context.Context, failed []int) (*restorability.Outcome, error) {
	out, err := e.restorer.Restore(ctx, e.model.mechanism, failed...)
	if err != nil {
		return nil, err
	}
	e.losses = e.losses[:0]
	for x, k := range out.Failed {
		for class, units := range out.Down[x] {
			e.lose(k, networks.Class(class), units)
		}
	}
	for _, seized := range out.Seized {
		e.lose(seized.Span, networks.Economy, seized.Units)
	}
	return out, nil
}

func (e *Evaluator) lose(span int, class networks.Class, units int) {
	if units > 0 {
		e.losses = append(e.losses, Loss{span, class, min(1, float64(units)/float64(e.model.Analyzer.Working(span)[class]))})
	}
}
