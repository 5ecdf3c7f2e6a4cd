// Package simulation puts designs through years of random cuts and repairs, with
// any number of them overlapping.
//
// Each year starts afresh from the steady state, with random numbers that depend
// only on the seed and the year. So years are independent samples, every design
// of a network meets the same history, and the number of cores changes nothing.
package simulation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"sync"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/internal/outage"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/networks"
)

// Options say how much to simulate.
type Options struct {
	Years int
	Seed  uint64
	// Progress, if not nil, is told the number of years done, one call at a time.
	Progress func(years int)
}

// Result is how a design fared.
type Result struct {
	Routing failures.Routing
	Events  []failures.Event
	History History
	// All has every unit, and Classes those of each class present, best first.
	All     Group
	Classes []Class
	// Demands has one entry for each id, pair of nodes, class and protection.
	Demands []Demand
}

// History describes the failures that were simulated.
type History struct {
	// Cuts counts the events that began.
	Cuts int
	// Overlap[n] is the share of time for which n events lasted at once.
	Overlap []float64
}

// Group is how some units fared.
type Group struct {
	Figures
	// ByHops splits them by the length of their routes, shortest first.
	ByHops []Hops
	// Yearly is the distribution of a unit's time down in one year.
	Yearly []Exceedance
}

// Class is the group of one class.
type Class struct {
	Class networks.Class
	Group
}

// Hops is the figures of the routes with one number of spans.
type Hops struct {
	Hops int
	Figures
}

// Figures are means over some units. Interruptions that restoration ends count
// towards Unavailability, but are not outages.
type Figures struct {
	Units          int
	Unavailability Estimate
	OutagesPerYear Estimate
	// OutageFree is the share of the units that get through a year without one.
	OutageFree Estimate
}

// Estimate is a mean over the years, with its 95% confidence interval. One year
// gives no interval, so the limits are then the widest possible, even infinite.
type Estimate struct{ Mean, Low, High float64 }

// Exceedance is the share of units that are down for more than some minutes in a year.
type Exceedance struct{ Minutes, Share float64 }

// Demand is one demand's mean unavailability.
type Demand struct {
	networks.Demand
	Unavailability float64
}

// ErrOtherNetwork says that designs cannot share a history of failures.
var ErrOtherNetwork = errors.New("the designs are not of one network")

// Run simulates a design on all cores. It does not verify the design.
//
// After every cut and every repair, the network reacts to the cuts that remain,
// in the order in which they came. So a repair returns its span's paths, frees
// their spare, and gives what is still down another try.
func Run(ctx context.Context, d *design.Design, s failures.Scenario, o Options) (*Result, error) {
	results, err := Compare(ctx, []*design.Design{d}, s, o)
	if err != nil {
		return nil, err
	}
	return results[0], nil
}

// Compare gives what Run gives for each of several designs. Their networks must
// have the same spans and risk groups, in the same order and with the same rates.
// They may build different candidates.
func Compare(ctx context.Context, designs []*design.Design, s failures.Scenario, o Options) ([]*Result, error) {
	if len(designs) == 0 {
		return nil, errors.New("there is no design to simulate")
	}
	layouts := make([]*layout, len(designs))
	for i, d := range designs {
		model, err := outage.NewModel(ctx, d, s, designs...)
		if err != nil {
			return nil, err
		}
		layouts[i] = newLayout(model, s.RestorationTime)
		if difference := differ(designs[0].Network, d.Network, layouts[0].model.Events, model.Events); difference != "" {
			return nil, fmt.Errorf("%w: in design %d, %s", ErrOtherNetwork, i+1, difference)
		}
	}
	if err := o.Check(layouts[0].model.Events); err != nil {
		return nil, err
	}
	var progress sync.Mutex
	done := 0
	yearDone := func() {
		if o.Progress != nil {
			progress.Lock()
			defer progress.Unlock()
			done++
			o.Progress(done)
		}
	}
	parts := make([]*sample, min(batches, o.Years))
	err := parallel.Do(ctx, len(parts), func(ctx context.Context) func(int) error {
		var players []*player
		for _, l := range layouts {
			players = append(players, l.newPlayer())
		}
		return func(first int) (err error) {
			parts[first], err = simulateYears(ctx, players, first, o, yearDone)
			return err
		}
	})
	if err != nil {
		return nil, err
	}
	total := parts[0]
	for _, part := range parts[1:] {
		total.add(part)
	}
	results := make([]*Result, len(designs))
	for i, l := range layouts {
		results[i] = l.result(total.tallies[i], o.Years)
		results[i].History = total.history(o.Years)
	}
	return results, nil
}

// batches is fixed, so that sums round alike on any number of cores.
const batches = 64

func simulateYears(ctx context.Context, players []*player, first int, o Options, yearDone func()) (*sample, error) {
	s := &sample{}
	for _, p := range players {
		p.tally = p.layout.newTally()
		s.tallies = append(s.tallies, p.tally)
	}
	var changes []change
	random := newSource(o.Seed)
	for year := first; year < o.Years; year += batches {
		changes = appendYear(changes[:0], players[0].layout.model.Events, random.start(year, historyStream))
		s.record(changes)
		for _, p := range players {
			if err := p.play(ctx, changes, random.start(year, unitStream)); err != nil {
				return nil, err
			}
		}
		yearDone()
	}
	return s, nil
}

// differ says how a network differs from the first in what can fail, or returns "".
func differ(first, n *networks.Network, firstEvents, events []failures.Event) string {
	if len(n.Spans) != len(first.Spans) {
		return fmt.Sprintf("there are %d spans, not %d", len(n.Spans), len(first.Spans))
	}
	for k, span := range n.Spans {
		if other := first.Spans[k]; span.ID != other.ID || min(span.From, span.To) != min(other.From, other.To) || max(span.From, span.To) != max(other.From, other.To) {
			return fmt.Sprintf("span %d is %s (%s-%s), not %s (%s-%s)", k+1, span.ID, span.From, span.To, other.ID, other.From, other.To)
		}
	}
	for i, event := range events[:min(len(events), len(firstEvents))] {
		if !reflect.DeepEqual(event, firstEvents[i]) {
			return event.ID + " fails or is repaired differently"
		}
	}
	if len(events) != len(firstEvents) {
		return fmt.Sprintf("%d spans, risk groups and sites can fail, not %d", len(events), len(firstEvents))
	}
	return ""
}

// A step is the reaction to one of the events that last at a cut or repair.
// These limits refuse what would take hours, or fill the memory.
const (
	mostSteps      = 2e9
	mostStepsAYear = 1e7
)

// Check reports whether the options ask for a simulation of these events that
// can be finished. Run and Compare call it too.
func (o Options) Check(events []failures.Event) error {
	cuts, lasting := 0.0, 0.0
	for _, e := range events {
		cuts, lasting = cuts+e.PerYear(), lasting+e.Unavailability()
	}
	steps := 10 + float64(len(events))/10 + 2*cuts*(1+lasting)
	switch most := math.Floor(mostSteps / steps); {
	case o.Years < 1:
		return fmt.Errorf("cannot simulate %d years: give 1 or more", o.Years)
	case steps > mostStepsAYear:
		return fmt.Errorf("these rates give %.3g cuts a year, with %.3g down at once, which is too many to simulate: check the MTBF and its unit", cuts, lasting)
	case float64(o.Years) > most:
		return fmt.Errorf("%d years of %.3g cuts each are too many to simulate: give at most %.0f years", o.Years, cuts, most)
	}
	return nil
}
