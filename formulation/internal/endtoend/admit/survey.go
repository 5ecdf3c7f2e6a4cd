package admit

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/price"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/routes"
)

const (
	// pairEffort bounds the search for any route that leaves a backup, to about a second.
	pairEffort = 50_000
	// mostTraps is how many ranked routes may leave no backup before the ranking is given up.
	mostTraps = 4096
)

// surveyor admits one demand after another. Each goroutine needs its own.
type surveyor struct {
	in     *instance.Instance
	p      *traffic.Problem
	finder *routes.Finder
	pricer *price.Pricer
}

func newSurveyor(in *instance.Instance, p *traffic.Problem) *surveyor {
	s := &surveyor{in: in, p: p, finder: p.Graph.NewFinder(), pricer: price.New(p)}
	s.pricer.Effort = pairEffort
	for k := range p.Spans() {
		s.pricer.Floor = append(s.pricer.Floor, p.Graph.Length(k))
	}
	return s
}

// free makes a pricer go by its floor alone, which here is length.
type free struct{}

func (free) AddTo([]float64, int) {}

// survey completes demand i.
func (s *surveyor) survey(ctx context.Context, i int) (fallback price.Choice, err error) {
	d, stated := &s.p.Demands[i], s.in.Demands[i]
	first, err := s.firstRoute(ctx, d, stated)
	if err != nil {
		return fallback, err
	}
	var backup routes.Route
	if d.Protection != traffic.None {
		// One backup for all the failures saves a search for each.
		if backup = s.backupFor(d, first); backup == nil {
			if err := s.excuseFatal(d, stated, first); err != nil {
				return fallback, err
			}
		}
	}
	if d.Protection == traffic.Dedicated || d.Protection == traffic.Shared {
		if backup != nil && stated.Fixed == nil {
			fallback = price.Choice{Option: s.p.NewOption(d, first), Routes: []routes.Route{backup}}
		} else if fallback, err = s.pairUp(d, stated); err != nil {
			return fallback, err
		}
	}
	if stated.Fixed != nil {
		d.Options = []*traffic.Option{s.fixedOption(d, stated)}
	} else {
		err = s.listOptions(ctx, d, stated, first, fallback)
	}
	if fallback.Option == nil {
		fallback.Option = &traffic.Option{Working: first}
	}
	return fallback, err
}

// firstRoute is the route that the demand fixes, or else its shortest within its limit.
func (s *surveyor) firstRoute(ctx context.Context, d *traffic.Demand, stated instance.Demand) (routes.Route, error) {
	if stated.Fixed != nil {
		for _, ids := range [][]string{stated.Fixed.Working, stated.Fixed.Backup} {
			if route := s.routeOf(ids); !s.p.Fits(d, route) {
				return nil, s.fixedTooLong(d, stated, route)
			}
		}
		return s.routeOf(stated.Fixed.Working), nil
	}
	if route := s.finder.Shortest(d.From, d.To, nil); route != nil && s.p.Fits(d, route) {
		return route, nil
	}
	ranked, err := s.ranked(ctx, d, stated, 1)
	if err != nil || len(ranked) == 0 {
		return nil, cmp.Or(err, s.noRoute(d, stated, traffic.Intact))
	}
	return ranked[0], nil
}

func (s *surveyor) routeOf(ids []string) (route routes.Route) {
	for _, id := range ids {
		k, _ := s.p.Graph.Span(id)
		route = append(route, k)
	}
	return route
}

func (s *surveyor) fixedOption(d *traffic.Demand, stated instance.Demand) *traffic.Option {
	o := s.p.NewOption(d, s.routeOf(stated.Fixed.Working))
	if len(o.Duties) > 0 && (d.Protection == traffic.Dedicated || d.Protection == traffic.Shared) {
		o.Duties[0].Pinned = s.routeOf(stated.Fixed.Backup)
	}
	return o
}

func (s *surveyor) ranked(ctx context.Context, d *traffic.Demand, stated instance.Demand, count int) ([]routes.Route, error) {
	found, err := s.finder.Ranked(ctx, d.From, d.To, routes.Limits{Count: count, MaxHops: d.Limit.MaxHops, MaxLength: d.Limit.MaxLength})
	if errors.Is(err, routes.ErrTooManyRoutes) {
		err = fault.Errorf("too many working routes of %s tie in length: give the spans lengths that differ, or lower %s",
			describe(stated.Demand), fault.WorkingRoutes)
	}
	return slices.DeleteFunc(found, func(route routes.Route) bool { return !s.p.Fits(d, route) }), err
}

// backupFor returns the shortest route that survives every failure that hits a working route, or nil.
func (s *surveyor) backupFor(d *traffic.Demand, working routes.Route) routes.Route {
	return s.avoiding(d, s.p.Hits(d, working)...)
}

func (s *surveyor) avoiding(d *traffic.Demand, failures ...int) routes.Route {
	route, _ := s.pricer.Duty(d, traffic.Duty{Avoid: failures}, free{})
	return route
}

// excuseFatal exempts a demand from the failures that leave it no route. Each of
// them breaks every route, so it is enough to look along one.
func (s *surveyor) excuseFatal(d *traffic.Demand, stated instance.Demand, route routes.Route) error {
	fatal := slices.DeleteFunc(s.p.Hits(d, route), func(f int) bool { return s.avoiding(d, f) != nil })
	if len(fatal) > 0 && !s.in.Options.SkipUnprotectable {
		return s.noRoute(d, stated, fatal[0])
	}
	s.p.Excuse(d, fatal)
	return nil
}

// anyPair returns a working route and a backup, if it finds any.
func (s *surveyor) anyPair(d *traffic.Demand, stated instance.Demand) price.Choice {
	pair := *d
	pair.Protection = traffic.Dedicated
	if stated.Fixed != nil {
		pair.Options = []*traffic.Option{s.fixedOption(&pair, stated)}
	}
	choice := s.pricer.Demand(&pair, free{})
	if choice.Option != nil && stated.Fixed == nil {
		choice.Option = s.p.NewOption(d, choice.Working)
	}
	return choice
}

// pairUp finds a working route that leaves a backup. If there is none, it starts
// from no protection and covers one failure after another, spans first. It waives
// each failure that cannot be covered together with those before it.
func (s *surveyor) pairUp(d *traffic.Demand, stated instance.Demand) (choice price.Choice, err error) {
	if choice = s.anyPair(d, stated); choice.Option != nil {
		return choice, nil
	}
	if !s.in.Options.SkipUnprotectable && !math.IsInf(choice.Lower, 1) {
		return choice, fault.NotFound("a long search finds %s no two routes that no failure hits together. "+
			"Add %s to protect it as far as can be, or give it the protection restored", describe(stated.Demand), fault.SkipUnprotectable)
	}
	fatal := d.Exempt
	var open, waived []int
	for f := range s.p.Failures {
		if s.p.Threatens(f, d) {
			open = append(open, f)
		}
	}
	s.p.Excuse(d, slices.Concat(fatal, open))
	for choice = s.anyPair(d, stated); len(open) > 0; {
		f := open[0]
		open = open[1:]
		if !s.hitsBoth(f, choice, stated) {
			continue
		}
		s.p.Excuse(d, slices.Concat(fatal, waived, open))
		if better := s.anyPair(d, stated); better.Option != nil {
			choice = better
		} else if waived = append(waived, f); !s.in.Options.SkipUnprotectable {
			return choice, s.noPair(d, stated, f)
		}
	}
	s.p.Excuse(d, slices.Concat(fatal, waived))
	backup := backupOf(choice, s.pinned(stated))
	choice.Option, choice.Routes = s.p.NewOption(d, choice.Working), []routes.Route{backup}
	return choice, nil
}

func (s *surveyor) pinned(stated instance.Demand) routes.Route {
	if stated.Fixed == nil {
		return nil
	}
	return s.routeOf(stated.Fixed.Backup)
}

// backupOf is the working route itself where nothing calls for another.
func backupOf(choice price.Choice, pinned routes.Route) routes.Route {
	switch {
	case pinned != nil:
		return pinned
	case len(choice.Duties) > 0:
		return choice.Routes[0]
	}
	return choice.Working
}

func (s *surveyor) hitsBoth(f int, choice price.Choice, stated instance.Demand) bool {
	down := s.p.Failures[f].Spans
	return choice.Working.Crosses(down...) && backupOf(choice, s.pinned(stated)).Crosses(down...)
}

// listOptions gives a demand its working routes, unless it may take any.
func (s *surveyor) listOptions(ctx context.Context, d *traffic.Demand, stated instance.Demand, first routes.Route, fallback price.Choice) error {
	count := s.in.Options.WorkingRoutes // zero if routing is fixed
	if count == design.AllRoutes || d.Protection == traffic.Dedicated && s.in.Model.Traits().Protection != s.in.Model.ProtectionOf(stated.Demand) {
		return nil
	}
	list := []routes.Route{first}
	if count > 0 || fallback.Option != nil && !slices.Equal(fallback.Working, first) {
		var err error
		if list, err = s.usable(ctx, d, stated, max(1, count), fallback); err != nil {
			return err
		}
	}
	if count == 0 {
		list = list[:1]
	}
	for _, route := range list {
		d.Options = append(d.Options, s.p.NewOption(d, route))
	}
	return nil
}

// usable lists the first routes in the ranking, with those that tie with the
// last. Where there is a fallback, it passes over routes that leave no backup.
func (s *surveyor) usable(ctx context.Context, d *traffic.Demand, stated instance.Demand, count int, fallback price.Choice) ([]routes.Route, error) {
	for asked := count; ; asked *= 2 {
		list, err := s.ranked(ctx, d, stated, asked)
		if err != nil || fallback.Option == nil {
			return list, err
		}
		all := len(list) < asked
		list = slices.DeleteFunc(list, func(route routes.Route) bool { return s.backupFor(d, route) == nil })
		switch {
		case len(list) >= count:
			last := routes.Limits{MaxLength: s.p.Graph.Length(list[count-1]...) + math.SmallestNonzeroFloat64}
			return slices.DeleteFunc(list, func(route routes.Route) bool { return !last.Allow(0, s.p.Graph.Length(route...)) }), nil
		case !all && asked < count+mostTraps:
		case len(list) == 0:
			return []routes.Route{fallback.Working}, nil
		default:
			return list, nil
		}
	}
}
