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
	solveFor func(planning.Aim) planning.Solve
	// networks has each year's traffic, alone its design from nothing, and least
	// the bound on what must have been spent by then.
	networks []*networks.Network
	alone    []*design.Design
	least    []float64
	// partsLeft divides the time left, and the next design takes one part.
	partsLeft int
	stop      planning.Stop
	// builtBack says that the plan toward the last year's design has been offered.
	builtBack bool

	best *schedule
	plan *Plan
}

// Make plans a problem over a horizon, with solveFor behind every design. When
// ctx ends, it returns the best plan so far. After an interrupt, the last year's
// design is enough: the years before it are then designed in haste.
func Make(ctx context.Context, solveFor func(planning.Aim) planning.Solve, p formulation.Problem, h Horizon, settings formulation.Settings) (*Plan, error) {
	if err := errors.Join(h.validate(), refusal(p)); err != nil {
		return nil, err
	}
	s := &search{Horizon: h, problem: p.Settled(), settings: settings, solveFor: solveFor}
	for year := range h.Years {
		n, err := h.networkIn(p.Network, year)
		if err != nil {
			return nil, err
		}
		s.networks = append(s.networks, n)
	}
	err := s.run(ctx)
	if planning.Interrupted(ctx) && !s.builtBack && s.alone[h.Years-1] != nil {
		s.buildBackInHaste(ctx)
	}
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
	s.partsLeft = 3*s.Years - 2 // all years but one backward and forward, and each once more
	// Together the years alone are a dear plan, but one to fall back on.
	if err := s.offer(ctx, s.alone); err != nil {
		return err
	}
	if err := s.fill(ctx, s.Years-1, -1); err != nil {
		return err
	}
	s.builtBack = true
	if err := s.fill(ctx, 0, +1); err != nil {
		return err
	}
	return s.improve(ctx)
}

func (s *search) buildBackInHaste(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
	defer cancel()
	s.partsLeft = s.Years * int(grace/haste)
	_ = s.fill(ctx, s.Years-1, -1) // the interrupt is the error to report, should this fail too
}

// designEachYearAlone gives the last year up to half of the time, since it settles
// most of what is bought and most of the bound. The others share half of the rest.
func (s *search) designEachYearAlone(ctx context.Context) error {
	s.alone, s.least = make([]*design.Design, s.Years), make([]float64, s.Years)
	for turn := range s.Years {
		year := (turn + s.Years - 1) % s.Years
		if s.partsLeft = 2*s.Years - 1 - turn; turn == 0 {
			s.partsLeft = min(2, s.Years)
		}
		if _, err := s.designAlone(ctx, year); err != nil {
			return s.firstFailure(ctx, year, err)
		}
	}
	return nil
}

// designAlone returns a year's design from nothing, and makes it if need be.
func (s *search) designAlone(ctx context.Context, year int) (*design.Design, error) {
	if s.alone[year] != nil {
		return s.alone[year], nil
	}
	p, aim := s.problem, planning.BoundOnly
	if p.Network = s.networks[year]; year == 0 || year == s.Years-1 || s.outgrowsLast(year) { // plans are built on these
		aim = planning.DesignAndBound
	}
	d, err := s.design(ctx, p, year, false, aim)
	if s.alone[year] = d; d != nil && d.Bound != nil {
		for later := year; later < s.Years; later++ { // what is spent never falls, even if traffic does
			s.least[later] = max(s.least[later], *d.Bound)
		}
	}
	return d, err
}

// firstFailure names the earliest year that has no design.
func (s *search) firstFailure(ctx context.Context, year int, err error) error {
	for earlier := 0; earlier < year && errors.Is(err, formulation.ErrInfeasible) && s.alone[earlier] == nil; earlier++ {
		p, settings := s.problem, s.settings
		p.Network, settings.Gap = s.networks[earlier], widestGap
		if _, sooner := planning.InShare(ctx, year, s.solveFor(planning.DesignOnly), p, settings); errors.Is(sooner, formulation.ErrInfeasible) {
			year, err = earlier, sooner
		}
	}
	return inYear(s.problem.Network, year, err)
}

// design solves one year's problem, from nothing or as a step from the year before.
func (s *search) design(ctx context.Context, p formulation.Problem, year int, step bool, aim planning.Aim) (*design.Design, error) {
	settings := s.settings
	if s.alone[s.Years-1] != nil {
		settings.Gap = s.gapFor(year, step)
	}
	d, err := planning.InShare(ctx, s.partsLeft, s.solveFor(aim), planning.AfterBuilding(p), settings)
	s.partsLeft--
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
		stage, err := s.design(ctx, s.problemBetween(c, year), year, direction > 0, planning.DesignOnly)
		if errors.Is(err, formulation.ErrInfeasible) { // next year has less traffic, or capacity is at its limits
			stage, err = s.designAlone(ctx, year)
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
		s.partsLeft = s.Years - year
		stage, err := s.design(ctx, s.problemBetween(s.best, year), year, true, planning.DesignOnly)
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
