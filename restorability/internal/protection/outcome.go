package protection

import (
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/routes"
)

// Outcome is the state of the network once it has reacted to a failure.
//
// In an end-to-end design each unit is booked once, on the first failed span
// that hits it, and its path runs between the ends of its demand.
type Outcome struct {
	// Failed has the spans in the order in which they failed.
	Failed []int
	// Down[x] is the working units of Failed[x] that stay down, including the
	// classes that are never restored.
	Down []loading.ClassUnits
	// Paths carry the rest.
	Paths []Path
	// Seized has the economy units that the paths take on surviving spans, in
	// span order.
	Seized []Seizure
	// Unproven says that Optimal, for want of a solver, gave the best routing
	// it found without proof that none is better.
	Unproven bool
}

// Seizure is a number of economy units on a span that restoration takes.
type Seizure struct{ Span, Units int }

// Path restores units of a failed span over a route from its From to its To.
type Path struct {
	Span  int
	Class networks.Class
	Units int
	Route routes.Route
}

// Begin empties an outcome, and reuses its memory.
func Begin(out *Outcome) {
	*out = Outcome{Failed: out.Failed[:0], Down: out.Down[:0], Paths: out.Paths[:0], Seized: out.Seized[:0]}
}

// Fail adds those of the spans that have not failed yet, with all their units down.
func Fail(out *Outcome, working []loading.ClassUnits, spans ...int) {
	for _, k := range spans {
		if !slices.Contains(out.Failed, k) {
			out.Failed, out.Down = append(out.Failed, k), append(out.Down, working[k])
		}
	}
}

// Serve puts a path in service.
func Serve(out *Outcome, p Path) {
	if p.Units > 0 {
		out.Paths = append(out.Paths, p)
		out.Down[slices.Index(out.Failed, p.Span)][p.Class] -= p.Units
	}
}

// Keep returns a copy that outlasts the next reaction.
func Keep(out *Outcome) *Outcome {
	kept := &Outcome{Failed: slices.Clone(out.Failed), Down: slices.Clone(out.Down), Paths: slices.Clone(out.Paths), Seized: slices.Clone(out.Seized), Unproven: out.Unproven}
	for n, p := range out.Paths {
		kept.Paths[n].Route = slices.Clone(p.Route)
	}
	return kept
}
