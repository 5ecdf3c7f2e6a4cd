// Package loading designs networks whose traffic has no protection and whose
// capacity comes in modules: the network loading problem.
//
// Designs come from local searches, each of which suits some networks:
//
//	slopes   a first routing, at once
//	anneal   moves flows, and buys what they need
//	explore  moves between capacities that the traffic fits, guided by a walk over known inequalities
//	squeeze  moves between capacities that it nearly fits
//	scour    explores one neighbourhood of the best routing at a time
//
// The last three judge capacities roughly with a spread, then exactly with a router,
// and fit the traffic into them in whole units. Bounds come from two relaxations
// with the rows of package partition: a model with flows, and one of purchases alone.
package loading

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/solver"
)

const (
	// A unit of effort is this much work for each span and commodity, and at most mostEffort.
	// Each span counts for spanWorth commodities too.
	effortPerPair, spanWorth, mostEffort = 1000, 4, 150_000_000
	// The rounds end after mostRounds, or after idleRounds in a row that gain nothing. Within
	// narrowGap, the solver has a good chance to finish, and one such round is enough.
	mostRounds, idleRounds, narrowGap = 10, 3, 0.015
	// idleTurns is how many turns in a row the search beside the solver may gain nothing.
	idleTurns = 12
	// A restart has ended too far from the best if it costs more by this share.
	farShare = 0.02
)

// Search designs one problem.
type Search struct {
	p     *problem
	inc   *search.Incumbent
	offer func(context.Context, traffic.Plan) error

	designers [2]*designer
	effort    int
	best      *routing
	// winner is the position in methods of the one that found the best routing.
	winner int
}

var methods = [...]method{(*designer).compress, (*designer).restart, (*designer).reroute}

const squeezing, restarting, rerouting = 0, 1, 2

// New returns nil unless all traffic is unprotected and free to take any route, all
// capacity is in modules, and the problem is small enough. Offer is to give inc the design of a plan.
func New(in *instance.Instance, t *traffic.Problem, inc *search.Incumbent, offer func(context.Context, traffic.Plan) error) *Search {
	p := newProblem(in, t)
	if p == nil {
		return nil
	}
	s := &Search{p: p, inc: inc, offer: offer, winner: rerouting}
	s.effort = min(mostEffort, effortPerPair*t.Spans()*(len(p.commodities)+spanWorth*t.Spans()))
	for core := range s.designers {
		s.designers[core] = newDesigner(p, inc.Settings.Solver, inc.Settings.Seed, core)
	}
	return s
}

// Run searches until the gap is closed, or flows in fractions can prove no more. If
// it finds no first routing within the spans' limits, it reports that it has not begun.
func (s *Search) Run(ctx context.Context) (begun bool, err error) {
	s.inc.RaiseBound(0)
	if err := s.begin(ctx); err != nil || s.best == nil {
		return false, err
	}
	m := newModel(s.p, s.inc.Prices, true)
	if err := s.alternate(ctx, m); err != nil || s.inc.Done() {
		return true, err
	}
	m.addTotals()
	s.inc.NoteSize(m.Model)
	return true, s.branch(ctx, m)
}

// alternate gives both cores a job, round after round: at first to raise the bound
// too, and then only to look for designs, for as long as that pays.
func (s *Search) alternate(ctx context.Context, m *model) error {
	tighten := job{do: func(ctx context.Context, _ *designer, fork *search.Incumbent) (*routing, error) {
		return nil, m.tighten(ctx, fork)
	}}
	second := s.turn(restarting, 2)
	if !s.p.tolled {
		second = job{func(ctx context.Context, d *designer, fork *search.Incumbent) (*routing, error) {
			return d.boundPurchases(ctx, fork, s.best)
		}, rerouting}
	}
	if err := s.together(ctx, s.turn(rerouting, 1), tighten); err != nil {
		return err
	}
	if err := s.together(ctx, s.turn(squeezing, 2), second); err != nil {
		return err
	}
	for round, idle := 0, 0; round < mostRounds && (idle == 0 || idle < idleRounds && !s.inc.Within(narrowGap)); round++ {
		before, other := s.best, [...]int{restarting, squeezing}[round%2]
		if err := s.together(ctx, s.turn(s.winner, 3), s.turn(other, 3)); err != nil {
			return err
		}
		if idle++; s.best != before {
			idle = 0
		}
	}
	return nil
}

// begin offers a first design, with no solver unless the spans' limits are tight.
func (s *Search) begin(ctx context.Context) (err error) {
	d := s.designers[0]
	r := scaleSlopes(s.p, d.tree, d.random, 0)
	highest := make([]int, len(s.p.stairs))
	for k, levels := range s.p.stairs {
		highest[k] = len(levels) - 1
	}
	if !r.within(highest) && !r.fit(highest, d.tree, d.random) {
		if r, err = d.realise(ctx, r, highest); r == nil || !r.within(highest) {
			return err
		}
	}
	return s.adopt(ctx, r, rerouting)
}

// adopt offers a routing, which may be nil, if it is the best so far. What was found in time counts, though ctx has ended.
func (s *Search) adopt(ctx context.Context, r *routing, by int) error {
	if r == nil {
		return nil
	}
	if s.best != nil && r.cost() >= s.p.toBeat(s.best) {
		if by == restarting && s.winner == squeezing && r.cost() > (1+farShare)*s.best.cost() {
			s.designers[0].squeezesAfresh, s.designers[1].squeezesAfresh = true, true
		}
		return nil
	}
	s.best, s.winner = r.clone(), by
	s.best.shorten(newTree(s.p.g))
	return s.offer(context.WithoutCancel(ctx), s.best.plan())
}

// job is what one core does in a round. It may raise the bound of a fork, and return a routing.
type job struct {
	do     func(context.Context, *designer, *search.Incumbent) (*routing, error)
	method int
}

// turn is the job of running a method for some units of effort.
func (s *Search) turn(method, effort int) job {
	return job{func(ctx context.Context, d *designer, fork *search.Incumbent) (*routing, error) {
		return methods[method](d, ctx, s.best, effort*s.effort, enough(fork))
	}, method}
}

// enough is a cost at which a design would be within the gap.
func enough(inc *search.Incumbent) float64 { return inc.ProvenBound() / (1 - inc.Settings.Gap) }

// together runs two jobs side by side unless the gap is closed, and takes their results in a fixed order.
func (s *Search) together(ctx context.Context, first, second job) error {
	if s.inc.Done() {
		return nil
	}
	jobs := [2]job{first, second}
	var (
		group  sync.WaitGroup
		forks  [2]*search.Incumbent
		found  [2]*routing
		failed [2]error
	)
	for core, job := range jobs {
		forks[core] = s.inc.Fork()
		group.Go(func() { found[core], failed[core] = job.do(ctx, s.designers[core], forks[core]) })
	}
	group.Wait()
	for core, job := range jobs {
		s.inc.RaiseBound(forks[core].Bound())
		if err := s.adopt(ctx, found[core], job.method); err != nil {
			return err
		}
	}
	return cmp.Or(ctx.Err(), failed[0], failed[1])
}

// branch leaves the model to the solver, while the local searches go on beside it.
// How far they get depends on the clock. So if the solver closes the gap without
// them, their findings are dropped, and every run ends with the same design.
func (s *Search) branch(ctx context.Context, m *model) error {
	beside, stop := context.WithCancel(ctx)
	defer stop()
	var group sync.WaitGroup
	found, winner, goal := s.best, s.winner, enough(s.inc)
	var besideErr error
	group.Go(func() { found, besideErr = s.persist(beside, found, winner, goal) })
	err := s.solve(ctx, m)
	if s.inc.Done() || err != nil {
		stop()
	}
	if group.Wait(); s.inc.Done() {
		return err
	}
	return cmp.Or(s.adopt(ctx, found, winner), err, ctx.Err(), besideErr)
}

// persist takes turns with the methods. Every other turn, and the longer ones, go to the one that won last.
func (s *Search) persist(ctx context.Context, best *routing, winner int, enough float64) (*routing, error) {
	for turn, idle := 0, 0; idle < idleTurns && best.cost() > enough && ctx.Err() == nil; turn, idle = turn+1, idle+1 {
		method, effort := winner, 4
		if turn%2 == 1 {
			method, effort = (winner+1+turn/2%2)%len(methods), 1
		}
		r, err := methods[method](s.designers[0], ctx, best, effort*s.effort, enough)
		if r.cost() < s.p.toBeat(best) {
			best, winner, idle = r, method, -1
		}
		if err != nil {
			return best, err
		}
	}
	return best, nil
}

// solve has the solver look for cheaper purchases than the best, and makes a design of each.
func (s *Search) solve(ctx context.Context, m *model) error {
	inc := s.inc
	var failed error
	take := func(values []float64) {
		r, err := s.designers[1].realise(ctx, s.best, m.levels(values))
		failed = errors.Join(err, s.adopt(ctx, r, rerouting))
	}
	options := solver.Options{
		Gap: inc.Settings.Gap, Cutoff: cutoff(inc), Lean: true,
		Progress: func(at solver.Progress) { inc.RaiseBound(at.Bound / inc.Scale) },
		Improved: func(values []float64, _ solver.Progress) bool {
			take(values)
			return failed == nil
		},
	}
	result, err := inc.SolveToGap(ctx, m.Model, options)
	if err = cmp.Or(err, failed); err != nil {
		return err
	}
	if result.Feasible && result.Objective/inc.Scale < inc.ToBeat() && ctx.Err() == nil {
		take(result.Values)
	}
	inc.RaiseBound(result.Bound / inc.Scale)
	return failed
}
