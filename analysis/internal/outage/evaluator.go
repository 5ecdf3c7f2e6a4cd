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
	known := m.known(events)
	if known {
		e.losses = e.losses[:0]
		for _, event := range events {
			e.losses = append(e.losses, m.alone[event].losses...)
		}
	} else if _, err := e.restore(ctx, events...); err != nil {
		return nil, err
	}
	s.Losses = e.losses
	for _, loss := range s.Losses {
		for _, p := range m.crossing[loss.Span][loss.Class] {
			share := loss.Share
			if m.rings && !known {
				share -= e.restorer.Bypassed(loss.Span, m.Paths[p].Route)
			}
			if share < rounding {
				continue
			}
			if s.Chance[p] == 0 {
				s.Down = append(s.Down, p)
			}
			s.Chance[p] += share * (1 - s.Chance[p])
		}
	}
	return s, nil
}

// rounding is less than one unit of the fullest span.
const rounding = 1e-14

// known reports whether events lose just what each loses alone, from every path alike.
func (m *Model) known(events []int) bool {
	switch len(events) {
	case 0:
		return true
	case 1:
		return !m.rings || len(m.Events[events[0]].Spans) == 1
	}
	return len(events) == 2 && m.independent(events[0], events[1])
}

// restore lets the network react to events, and notes its losses.
func (e *Evaluator) restore(ctx context.Context, events ...int) (*restorability.Outcome, error) {
	m := e.model
	e.failed = e.failed[:0]
	for _, event := range events {
		for _, k := range m.Events[event].Spans {
			if !slices.Contains(e.failed, k) {
				e.failed = append(e.failed, k)
			}
		}
	}
	out, err := e.restorer.Restore(ctx, m.mechanism, e.failed...)
	if err != nil {
		return nil, err
	}
	e.losses = e.losses[:0]
	for x, k := range out.Failed {
		working := m.Analyzer.Working(k)
		for class, units := range working {
			switch {
			case units == 0:
			case m.cyclic: // a cycle cannot favour a class
				e.lose(k, networks.Class(class), out.Down[x].Total(), working.Total())
			default:
				e.lose(k, networks.Class(class), out.Down[x][class], units)
			}
		}
	}
	for _, seized := range out.Seized {
		e.lose(seized.Span, networks.Economy, seized.Units, m.Analyzer.Working(seized.Span)[networks.Economy])
	}
	return out, nil
}

func (e *Evaluator) lose(span int, class networks.Class, down, of int) {
	if down > 0 {
		e.losses = append(e.losses, Loss{span, class, float64(down) / float64(of)})
	}
}
