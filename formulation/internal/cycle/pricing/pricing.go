// Package pricing finds the cycles that gain most at given prices, which is
// how a p-cycle or ring model chooses among more cycles than a solver can take.
package pricing

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

// Prices say what a cycle gains by passing over each span, and by having it as
// a straddler.
type Prices struct{ On, Across []float64 }

// Gain is what a cycle gains in all.
func (p Prices) Gain(c routes.Cycle) (gain float64) {
	for _, k := range c.Spans {
		gain += p.On[k]
	}
	for _, k := range c.Straddlers {
		gain += p.Across[k]
	}
	return gain
}

// Catalogue holds every eligible cycle of a network.
type Catalogue interface {
	// Best returns up to n cycles that gain more than floor, best first. No
	// other cycle gains more than rest, which is +Inf if the search gave up.
	Best(ctx context.Context, p Prices, floor float64, n int) (cycles []routes.Cycle, rest float64)
}

// longestList is the number of cycles up to which a plain list is quick to price.
const longestList = 150_000

// NewCatalogue returns nil for a network whose cycles fit neither a list nor a
// decision diagram.
func NewCatalogue(ctx context.Context, g *routes.Graph, limits routes.CycleLimits) (Catalogue, error) {
	if limits != (routes.CycleLimits{}) {
		if cycles, err := g.Cycles(ctx, limits, longestList); !errors.Is(err, routes.ErrTooManyCycles) {
			return List(cycles), err
		}
	}
	if d := newDiagram(ctx, g, limits); d != nil {
		return d, nil
	}
	return nil, ctx.Err()
}

// List is a catalogue of just these cycles.
type List []routes.Cycle

// Best prices every cycle.
func (l List) Best(_ context.Context, p Prices, floor float64, n int) (cycles []routes.Cycle, rest float64) {
	best := leaders[routes.Cycle]{n: n, floor: floor}
	for _, c := range l {
		if gain := p.Gain(c); gain > best.floor {
			best.add(gain, c)
		}
	}
	return best.items(), best.floor
}

// leaders keeps the n items that gain most. None that it drops gains more than floor.
type leaders[T any] struct {
	n     int
	floor float64
	kept  []ranked[T]
}

type ranked[T any] struct {
	gain float64
	item T
}

func (l *leaders[T]) add(gain float64, item T) {
	if l.kept = append(l.kept, ranked[T]{gain, item}); len(l.kept) > 2*l.n {
		l.prune()
	}
}

func (l *leaders[T]) prune() {
	slices.SortStableFunc(l.kept, func(a, b ranked[T]) int { return cmp.Compare(b.gain, a.gain) })
	if len(l.kept) > l.n {
		l.floor, l.kept = math.Max(l.floor, l.kept[l.n].gain), l.kept[:l.n]
	}
}

func (l *leaders[T]) items() []T {
	l.prune()
	items := make([]T, len(l.kept))
	for x, r := range l.kept {
		items[x] = r.item
	}
	return items
}
