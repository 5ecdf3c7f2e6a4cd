// Package years plans what to buy in each year of growing traffic, for the
// least present value. Equipment and built spans stay; routes may change.
//
// It designs each year by itself, which gives the bound. It then builds back
// from the last year's design, buys year by year with no look ahead, and
// improves the better of the two by redesigning one year at a time.
package years

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/planning"
	"github.com/spanplan/spanplan/networks"
)

// Plan is what to buy in each year.
type Plan struct {
	// PresentValue is the sum of each year's spend, discounted to the first.
	PresentValue float64 `json:"present_value"`
	planning.Proof
	Horizon
	Years []Year `json:"years"`
}

// Year is one year of a plan.
type Year struct {
	// Year is the calendar year if the network gives one, and else counts from 0.
	Year  int     `json:"year"`
	Spend float64 `json:"spend"`
	// Design is verified. Its network has the earlier years' purchases as installed.
	Design *design.Design `json:"design"`
}

type search struct {
	Horizon
	problem  formulation.Problem
	settings formulation.Settings
	solve    planning.Solve
	// networks has each year's traffic, alone its design from nothing, and least
	// the bound on what must have been spent by then.
	networks []*networks.Network
	alone    []*design.Design
	least    []float64
	// solvesLeft is about how many designs are still to share the time.
	solvesLeft int
	stop       planning.Stop

	best *schedule
	plan *Plan
}

// Make plans a problem over a horizon, with solve for every design. When ctx
// ends, it returns the best plan so far, if it has one for every year.
func Make(ctx context.Context, solve planning.Solve, p formulation.Problem, h Horizon, settings formulation.Settings) (*Plan, error) {
	if err := errors.Join(h.validate(), refusal(p)); err != nil {
		return nil, err
	}
	s := &search{Horizon: h, problem: p.Settled(), settings: settings, solve: solve, solvesLeft: 4*h.Years - 2}
	for year := range h.Years {
		n, err := h.networkIn(p.Network, year)
		if err != nil {
			return nil, err
		}
		s.networks = append(s.networks, n)
	}
	err := s.run(ctx)
	if s.plan == nil {
		return nil, cmp.Or(err, errNoPlan)
	}
	if ctx.Err() != nil {
		err = nil
	}
	s.stop.Note(ctx, nil)
	s.plan.Proof = planning.Prove(s.plan.PresentValue, new(h.presentValue(s.least)), s.stop.Status())
	return s.plan, err
}

var errNoPlan = fmt.Errorf("%w: no plan passed the checker in every year", formulation.ErrNotFound)

func refusal(p formulation.Problem) error {
	switch {
	case p.Model.Traits().Pairs == design.PairsMinimised:
		return fmt.Errorf("model %s spends a budget, and a plan minimises cost: use dfmc or mrcp to survive two cuts", p.Model)
	case p.Model == design.Ring && len(p.Options.Modules) > 0:
		return errors.New("a ring of a given size is bought whole, so its capacity cannot serve other rings in later years: plan it without modules, or use another model")
	case p.Network.HasCharges():
		return errors.New("a plan counts only what is bought, and this network also charges for routing or for installed capacity: remove routing_cost and installed_cost")
	case slices.ContainsFunc(p.Network.Spans, func(s networks.Span) bool { return s.OneModule }):
		return errors.New("a span that may buy only one module cannot grow from year to year: remove one_module")
	}
	return nil
}

func (s *search) run(ctx context.Context) error {
	if err := s.designEachYearAlone(ctx); err != nil {
		return err
	}
	// Together they are a dear plan, but one to fall back on.
	if err := s.offer(ctx, s.alone); err != nil {
		return err
	}
	last := s.Years - 1
	if err := s.fill(ctx, last, -1); err != nil {
		return err
	}
	if err := s.fill(ctx, 0, +1); err != nil {
		return err
	}
	return s.improve(ctx)
}

// designEachYearAlone starts with the last year, which weighs most in the
// present value and so gets the most time.
func (s *search) designEachYearAlone(ctx context.Context) error {
	s.alone, s.least = make([]*design.Design, s.Years), make([]float64, s.Years)
	for turn := range s.Years {
		year := (turn + s.Years - 1) % s.Years
		p := s.problem
		p.Network = s.networks[year]
		d, err := s.design(ctx, p, year, false)
		if err != nil {
			return s.firstFailure(ctx, year, err)
		}
		if s.alone[year] = d; d.Bound != nil {
			for later := year; later < s.Years; later++ { // what is spent never falls, even if traffic does
				s.least[later] = max(s.least[later], *d.Bound)
			}
		}
	}
	return nil
}

// firstFailure names the earliest year that has no design.
func (s *search) firstFailure(ctx context.Context, year int, err error) error {
	for earlier := 0; earlier < year && errors.Is(err, formulation.ErrInfeasible) && s.alone[earlier] == nil; earlier++ {
		p, settings := s.problem, s.settings
		p.Network, settings.Gap = s.networks[earlier], widestGap
		if _, sooner := s.solve.InShare(ctx, year, p, settings); errors.Is(sooner, formulation.ErrInfeasible) {
			year, err = earlier, sooner
		}
	}
	return fmt.Errorf("in year %d of the plan: %w", year+1, err)
}

// design solves one year's problem, from nothing or as a step from the year before.
func (s *search) design(ctx context.Context, p formulation.Problem, year int, step bool) (*design.Design, error) {
	settings, parts := s.settings, min(s.solvesLeft, lastYearParts)
	if s.alone[s.Years-1] != nil {
		settings.Gap, parts = s.gapFor(year, step), s.solvesLeft
	}
	d, err := s.solve.InShare(ctx, parts, planning.AfterBuilding(p), settings)
	s.solvesLeft--
	s.stop.Note(ctx, d)
	return d, err
}

// fill starts from one year's own design, and designs the years beyond it in
// turn. It gives up once it cannot beat the best plan.
func (s *search) fill(ctx context.Context, start, direction int) error {
	stages := make([]*design.Design, s.Years)
	stages[start] = s.alone[start]
	for year := start + direction; year >= 0 && year < s.Years; year += direction {
		c, err := s.newSchedule(stages)
		if err != nil || direction > 0 && s.hopeless(stages[:year]) {
			return err
		}
		stage, err := s.design(ctx, s.problemBetween(c, year), year, direction > 0)
		if errors.Is(err, formulation.ErrInfeasible) { // next year has less traffic, or capacity is at its limits
			stage, err = s.alone[year], nil
		}
		if err != nil {
			return err
		}
		stages = c.with(year, stage)
	}
	return s.offer(ctx, stages)
}

// hopeless reports whether every plan that begins with these stages costs as
// much as the best one.
func (s *search) hopeless(stages []*design.Design) bool {
	c, err := s.newSchedule(stages)
	if err != nil || s.plan == nil {
		return false
	}
	spent := slices.Clone(s.least)
	for year := range spent {
		spent[year] = max(spent[year], c.spent[min(year, len(stages)-1)])
	}
	return s.presentValue(spent) >= s.plan.PresentValue
}

// improve redesigns each year of the best plan between its neighbours.
func (s *search) improve(ctx context.Context) error {
	for year := 0; year < s.Years && s.Years > 1 && s.plan != nil; year++ {
		if s.presentValue(s.least) >= s.plan.PresentValue*(1-s.settings.Gap) {
			break
		}
		s.solvesLeft = s.Years - year
		stage, err := s.design(ctx, s.problemBetween(s.best, year), year, true)
		if err == nil {
			err = s.offer(ctx, s.best.with(year, stage))
		}
		if err != nil && !errors.Is(err, formulation.ErrInfeasible) {
			return err
		}
	}
	return nil
}

// offer keeps the stages if they make the best plan yet, and every year passes
// the checker. That is done even when time is up, so that no work is lost.
func (s *search) offer(ctx context.Context, stages []*design.Design) error {
	c, err := s.newSchedule(stages)
	if err != nil {
		return err
	}
	if s.plan != nil && s.presentValue(c.spent) >= s.plan.PresentValue {
		return nil
	}
	plan := &Plan{Horizon: s.Horizon}
	for year := range stages {
		d, err := s.designIn(context.WithoutCancel(ctx), c, year)
		if d == nil {
			return err
		}
		plan.Years = append(plan.Years, Year{Year: s.problem.Network.FirstYear + year, Spend: d.TotalCost, Design: d})
		plan.PresentValue += d.TotalCost * s.worth(year)
	}
	s.best, s.plan = c, plan
	if s.settings.Progress != nil {
		s.settings.Progress(formulation.Progress{Objective: plan.PresentValue, Bound: math.Min(s.presentValue(s.least), plan.PresentValue)})
	}
	return nil
}
