package restorability

import (
	"context"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/reroute"
)

// Outcome is the state of the network once it has reacted to a failure.
type Outcome struct {
	// Failed has the spans in the order in which they failed.
	Failed []int
	// Down[x] is the working units of Failed[x] that stay down, including the
	// classes that are never restored.
	Down []ClassUnits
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

// Restorer works out one failure after another, reusing its memory. Each
// goroutine needs its own.
type Restorer struct {
	*analysis
	out     Outcome
	pool    *sparePool
	router  *reroute.Router
	want    []int
	load    []int // zero between uses
	cut     []Path
	detour  []Path
	visited []int
	claims  []claim
}

// analysis lends a Restorer the Analyzer's fields without exporting them.
type analysis Analyzer

// NewRestorer returns a Restorer for the design.
func (a *Analyzer) NewRestorer() *Restorer {
	return &Restorer{analysis: (*analysis)(a), pool: newSparePool(a.graph, a.usable), router: a.setting.NewRouter(), load: make([]int, len(a.usable))}
}

// Restore cuts spans one after another, and gives the outcome, which is valid
// until the next call. At each step better classes are served first. Where
// Optimal has a choice within a class, it favours the earlier failure.
// P-cycles and rings have one fixed reaction, whatever the mechanism.
func (r *Restorer) Restore(ctx context.Context, m Mechanism, failed ...int) (*Outcome, error) {
	if err := m.validate(); err != nil {
		return nil, err
	}
	for x, k := range failed {
		if k < 0 || k >= len(r.working) || slices.Contains(failed[:x], k) {
			return nil, fmt.Errorf("span position %d is out of range, or fails twice", k)
		}
	}
	r.begin(failed...)
	if err := r.react(ctx, m); err != nil {
		return nil, err
	}
	if r.model.Seizes(networks.Economy) {
		r.noteSeizures()
	}
	return &r.out, nil
}

// begin starts an outcome in which every unit of the failed spans is down.
func (r *Restorer) begin(failed ...int) {
	r.out = Outcome{Failed: append(r.out.Failed[:0], failed...), Down: r.out.Down[:0], Paths: r.out.Paths[:0], Seized: r.out.Seized[:0]}
	for _, k := range failed {
		r.out.Down = append(r.out.Down, r.working[k])
	}
}

// react restores what it can of the outcome's units.
func (r *Restorer) react(ctx context.Context, m Mechanism) error {
	// Two cuts in one chain leave no route for either, and a long chain has many such pairs.
	if f := r.out.Failed; len(f) == 2 && r.series[f[0]] >= 0 && r.series[f[0]] == r.series[f[1]] {
		return nil
	}
	if r.cycles != nil {
		r.switchCycles()
		return nil
	}
	if m == Optimal {
		return r.restoreOptimally(ctx)
	}
	r.pool.reset()
	for x, k := range r.out.Failed {
		r.pool.fail(k)
		r.loseCrossing(k)
		switch {
		case m == Static || x == 0:
			r.follow(r.singles[m][k].paths)
		case m == PartlyAdaptive:
			r.adaptPartly(x)
		default:
			r.adaptFully(x)
		}
	}
	return nil
}

// add puts a path in service.
func (r *Restorer) add(p Path) {
	if p.Units > 0 {
		r.out.Paths = append(r.out.Paths, p)
		r.out.Down[slices.Index(r.out.Failed, p.Span)][p.Class] -= p.Units
	}
}

// allot gives a path's units to the best classes that are down on failed span
// x, and returns the number used.
func (r *Restorer) allot(x int, p reroute.Path) (used int) {
	for _, class := range r.classes {
		units := min(p.Units-used, r.out.Down[x][class])
		r.add(Path{p.Span, class, units, p.Route})
		used += units
	}
	return used
}

// restoreOptimally routes all classes at once. If that leaves units down, it
// takes the classes in turn, so that none loses to a worse one.
func (r *Restorer) restoreOptimally(ctx context.Context) error {
	if len(r.out.Failed) == 0 {
		return nil
	}
	routing, err := r.router.Route(ctx, r.out.Failed, r.wanted(r.classes))
	if err == nil && len(r.classes) > 1 && len(r.out.Failed) > 1 && !slices.Equal(routing.Restored, r.want) {
		routing, err = r.router.Route(ctx, r.out.Failed, r.wanted(r.classes[:1]))
		for n := 2; n <= len(r.classes) && err == nil; n++ {
			r.out.Unproven = r.out.Unproven || !routing.Proven
			routing, err = r.router.Extend(ctx, r.wanted(r.classes[:n]))
		}
	}
	if err != nil {
		return err
	}
	r.out.Unproven = r.out.Unproven || !routing.Proven
	for _, p := range routing.Paths {
		r.allot(slices.Index(r.out.Failed, p.Span), p)
	}
	return nil
}

func (r *Restorer) wanted(classes []networks.Class) []int {
	r.want = r.want[:0]
	for _, k := range r.out.Failed {
		units := 0
		for _, class := range classes {
			units += r.working[k][class]
		}
		r.want = append(r.want, units)
	}
	return r.want
}

func (r *Restorer) noteSeizures() {
	for _, p := range r.out.Paths {
		for _, k := range p.Route {
			r.load[k] += p.Units
		}
	}
	for _, p := range r.out.Paths {
		for _, k := range p.Route {
			if r.load[k] > r.spare[k] {
				r.out.Seized = append(r.out.Seized, Seizure{k, r.load[k] - r.spare[k]})
			}
			r.load[k] = 0
		}
	}
	slices.SortFunc(r.out.Seized, func(a, b Seizure) int { return a.Span - b.Span })
}
