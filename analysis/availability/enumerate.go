package availability

import (
	"cmp"
	"context"
	"slices"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/internal/outage"
	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/restorability"
)

// batches is fixed, so that sums round alike on any number of cores.
const batches = 32

// enumeration goes through the states of one event and of two.
type enumeration struct {
	model           *outage.Model
	restorationTime float64
	worst           int
	none            float64    // the probability that nothing is down
	atLeast         [4]float64 // the probability of at least so many events
}

func newEnumeration(m *outage.Model, restorationTime float64, worst int) *enumeration {
	e := &enumeration{model: m, restorationTime: restorationTime, worst: worst}
	// The tails are sums, never differences, so that tiny ones stay accurate.
	exactly := [3]float64{1}
	for _, event := range m.Events {
		down, up := event.Unavailability(), event.MTBF/(event.MTBF+event.MTTR)
		for n := range exactly {
			e.atLeast[n+1] += exactly[n] * down
		}
		exactly = [3]float64{exactly[0] * up, exactly[1]*up + exactly[0]*down, exactly[2]*up + exactly[1]*down}
	}
	e.none = exactly[0]
	return e
}

// odds is the factor by which an event multiplies a state's probability.
func odds(e failures.Event) float64 { return e.MTTR / e.MTBF }

// tally is what some states add up to.
type tally struct {
	paths []pathSums
	// spanDown is the share of a span's units that is down, by the number of
	// spans cut, and summed over the other span with its unavailability as weight.
	spanDown   [][3]float64
	inStatesOf [3]float64   // units down times probability, by the number of events
	worst      [3][]Failure // by the number of events
}

type pathSums struct {
	down, restoring float64 // shares of time
	recoveries      float64 // per hour; every outage ends in one
}

func (e *enumeration) newTally() *tally {
	return &tally{paths: make([]pathSums, len(e.model.Traffic.Routes)), spanDown: make([][3]float64, e.model.Analyzer.Graph().NumSpans())}
}

func (e *enumeration) run(ctx context.Context) (*tally, error) {
	parts, err := parallel.Map(ctx, min(batches, len(e.model.Events)), func(ctx context.Context, b int) (*tally, error) {
		w := walker{e, e.newTally(), e.model.NewEvaluator(), e.model.NewEvaluator(), e.model.NewEvaluator()}
		for i := b; i < len(e.model.Events); i += batches {
			if err := w.walk(ctx, i); err != nil {
				return nil, err
			}
		}
		return w.tally, nil
	})
	if err != nil {
		return nil, err
	}
	total := e.newTally()
	for _, part := range parts {
		total.add(part, e.worst)
	}
	return total, nil
}

func (t *tally) add(part *tally, worst int) {
	for p, sums := range part.paths {
		t.paths[p].down += sums.down
		t.paths[p].restoring += sums.restoring
		t.paths[p].recoveries += sums.recoveries
	}
	for n := range t.worst {
		for k := range t.spanDown {
			t.spanDown[k][n] += part.spanDown[k][n]
		}
		t.inStatesOf[n] += part.inStatesOf[n]
		t.worst[n] = costliest(append(t.worst[n], part.worst[n]...), worst)
	}
}

func costliest(list []Failure, n int) []Failure {
	slices.SortFunc(list, func(a, b Failure) int {
		return cmp.Or(cmp.Compare(b.Loss(), a.Loss()), slices.Compare(a.Events, b.Events))
	})
	return list[:min(n, len(list))]
}

// walker tallies states. It holds those of two lone events beside that of the pair.
type walker struct {
	*enumeration
	tally               *tally
	first, second, both *outage.Evaluator
}

// walk tallies event i alone, and with each later event.
func (w *walker) walk(ctx context.Context, i int) error {
	alone, err := w.first.State(ctx, i)
	if err != nil {
		return err
	}
	event := w.model.Events[i]
	probability, units := w.none*odds(event), 0.0
	for _, p := range alone.Down {
		down := probability * alone.Share[p]
		w.tally.paths[p].down += down
		w.tally.paths[p].recoveries += down / event.MTTR
		units += alone.Share[p] * float64(w.model.Traffic.Routes[p].Units)
	}
	w.restore(i, w.none/event.MTBF, alone)
	w.noteSpan(event, alone, 1, 1)
	w.note(probability, units, i)
	for j := i + 1; j < len(w.model.Events) && err == nil; j++ {
		err = cmp.Or(ctx.Err(), w.walkPair(ctx, i, j, alone))
	}
	return err
}

func (w *walker) walkPair(ctx context.Context, i, j int, iAlone *restorability.Impact) error {
	jAlone, err := w.second.State(ctx, j)
	if err != nil {
		return err
	}
	forward, err := w.walkOrder(ctx, i, j, iAlone, jAlone)
	if err != nil {
		return err
	}
	backward, err := w.walkOrder(ctx, j, i, jAlone, iAlone)
	w.note(w.none*odds(w.model.Events[i])*odds(w.model.Events[j]), forward+backward, i, j)
	return err
}

// walkOrder tallies event i and then j. It returns the units down, times the
// chance of that order.
func (w *walker) walkOrder(ctx context.Context, i, j int, iAlone, jAlone *restorability.Impact) (float64, error) {
	state, err := w.both.State(ctx, i, j)
	if err != nil {
		return 0, err
	}
	first, second := w.model.Events[i], w.model.Events[j]
	// Each order has one half if the repair times are equal. Otherwise the
	// event that lasts longer is the more likely to have come first.
	order := first.MTTR / (first.MTTR + second.MTTR)
	probability, units := w.none*odds(first)*odds(second)*order, 0.0
	for _, p := range state.Down {
		chance := state.Share[p]
		w.tally.paths[p].down += probability * chance
		w.tally.paths[p].recoveries += probability * (max(0, chance-jAlone.Share[p])/first.MTTR + max(0, chance-iAlone.Share[p])/second.MTTR)
		units += chance * float64(w.model.Traffic.Routes[p].Units)
	}
	w.restore(j, w.none*odds(first)/second.MTBF, state)
	if first.OneSpan() && second.OneSpan() {
		w.noteSpan(first, state, 2, order*second.Unavailability())
		w.noteSpan(second, state, 2, order*first.Unavailability())
	}
	return order * units, nil
}

// restore adds the restoration time for the paths that an event cuts and that
// are up in the state which it brings about, so many times an hour.
func (w *walker) restore(event int, perHour float64, state *restorability.Impact) {
	if w.restorationTime == 0 {
		return
	}
	for p := range w.model.Struck(event) {
		w.tally.paths[p].restoring += perHour * w.restorationTime * (1 - state.Share[p])
	}
}

func (w *walker) noteSpan(event failures.Event, state *restorability.Impact, cuts int, weight float64) {
	for _, cut := range state.Cuts {
		if event.OneSpan() && cut.Span == event.Spans[0] {
			w.tally.spanDown[cut.Span][cuts] += weight * cut.Share
		}
	}
}

func (w *walker) note(probability, unitsDown float64, events ...int) {
	if probability*unitsDown == 0 {
		return
	}
	n := len(events)
	w.tally.inStatesOf[n] += probability * unitsDown
	w.tally.worst[n] = append(w.tally.worst[n], Failure{slices.Clone(events), probability, unitsDown})
	if len(w.tally.worst[n])/2 > max(w.worst, 50) {
		w.tally.worst[n] = costliest(w.tally.worst[n], w.worst)
	}
}

// errorBounds gives the most that each path can be down in the states left out.
// Unless it can be displaced, a path is down only while an event cuts its
// route, and in those states at least two others last as well.
func (e *enumeration) errorBounds() []float64 {
	cut, restoring := make([]float64, len(e.model.Traffic.Routes)), make([]float64, len(e.model.Traffic.Routes))
	for i, event := range e.model.Events {
		for p := range e.model.Struck(i) {
			cut[p] += event.Unavailability()
			restoring[p] += event.Unavailability() * e.restorationTime / event.MTTR
		}
	}
	bounds := make([]float64, len(e.model.Traffic.Routes))
	for p := range bounds {
		bounds[p] = e.atLeast[3]
		if !e.model.Analyzer.Displaces(e.model.Traffic.Routes[p]) {
			bounds[p] = min(bounds[p], cut[p]*e.atLeast[2])
		}
		bounds[p] = min(1, bounds[p]+restoring[p]*e.atLeast[2])
	}
	return bounds
}
