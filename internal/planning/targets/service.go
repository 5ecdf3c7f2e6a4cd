package targets

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// service is a demand with a target, on its way up its ladder.
type service struct {
	demand  int
	levels  []level
	safest  *networks.FixedRoutes
	allowed float64
	// now is its figures in the last design, and least its lowest unavailability,
	// error bound included, in any.
	now   availability.Figures
	least float64
}

func (s *service) level() level { return s.levels[0] }
func (s *service) misses() bool { return s.now.Unavailability+s.now.ErrorBound > s.allowed }

// listServices leaves out the levels that provably miss a target.
func (s *search) listServices() (err error) {
	n := s.problem.Network
	if n.GivesWorking() && !s.problem.Model.Joint() {
		return errors.New("availability targets need demands to route, but the spans give their working units: remove those, or use a joint model such as jcp")
	}
	if s.Scenario.Priority > 0 {
		return errors.New("availability targets decide for themselves who is restored first: leave out the priority share")
	}
	if s.exposure, err = newExposure(n, s.problem.Options, s.Scenario); err != nil {
		return err
	}
	var beyond OutOfReach
	for i, d := range n.Demands {
		if d.AvailabilityTarget == 0 || d.Units == 0 {
			continue
		}
		one := &service{demand: i, levels: ladder(s.problem.Model.Traits(), d), allowed: 1 - d.AvailabilityTarget/100, least: math.Inf(1)}
		if events, down := s.exposure.separators(d); down > one.allowed {
			beyond.Misses = append(beyond.Misses, Miss{Demand: d, Down: down, Alone: events})
		}
		if !one.level().survives && s.exposure.leastUnprotected(d) > one.allowed {
			one.levels = one.levels[1:]
		}
		s.services = append(s.services, one)
	}
	if len(beyond.Misses) > 0 {
		return &beyond
	}
	return nil
}

// measure records how a design serves the targets, and returns the services that miss.
func (s *search) measure(ctx context.Context, d *design.Design) (missed []*service, err error) {
	scenario := s.Scenario
	for {
		// A design in hand is worth judging even when time is up.
		result, err := availability.Analyse(context.WithoutCancel(ctx), d.AsBuilt(), scenario, 0)
		if err != nil {
			return nil, err
		}
		missed = s.judge(d, result)
		if len(missed) == 0 || !s.AnyMechanism || result.Lapse == nil || scenario.Mechanism != s.Scenario.Mechanism {
			break
		}
		scenario.Mechanism = result.Lapse.KeptBy[0]
	}
	if d.Model.Traits().Reaction == "" {
		d.Targets.Mechanism = scenario.Mechanism.String()
	}
	return missed, nil
}

func (s *search) judge(d *design.Design, result *availability.Result) (missed []*service) {
	type key struct {
		serviceKey
		class      networks.Class
		protection networks.Protection
	}
	figures := map[key]availability.Figures{}
	for _, r := range result.Demands {
		k := key{keyOf(r.ID, r.From, r.To), r.Class, r.Protection}
		if worst, seen := figures[k]; !seen || r.Unavailability+r.ErrorBound > worst.Unavailability+worst.ErrorBound {
			figures[k] = r.Figures
		}
	}
	d.Targets = &design.Targets{Rates: ratesOf(s.Scenario)}
	for _, one := range s.services {
		demand := d.Network.Demands[one.demand]
		now, found := figures[key{keyOf(demand.ID, demand.From, demand.To), demand.Class, d.Model.ProtectionOf(demand)}]
		if !found {
			now.Unavailability = 1
		}
		if one.now, one.least = now, min(one.least, now.Unavailability+now.ErrorBound); one.misses() {
			missed = append(missed, one)
		}
		d.Targets.Services = append(d.Targets.Services, design.Target{
			Demand: demand.ID, From: demand.From, To: demand.To, Target: demand.AvailabilityTarget,
			Level: levelIn(d.Model, demand).String(), Unavailability: now.Unavailability, ErrorBound: now.ErrorBound,
		})
	}
	return missed
}

// raise takes each service that misses one level up. Those at the top wait,
// since the others' spare may yet help them.
func (s *search) raise(ctx context.Context, missed []*service) (err error) {
	raised := false
	for _, one := range missed {
		if len(one.levels) > 1 && one.levels[1].safestPair {
			if one.safest, err = s.exposure.safestPair(ctx, s.problem.Network.Demands[one.demand]); err != nil && ctx.Err() == nil {
				return fmt.Errorf("finding the most available routes: %w", err)
			}
			if one.safest == nil && ctx.Err() == nil {
				continue
			}
		}
		if len(one.levels) > 1 {
			one.levels, raised = one.levels[1:], true
		}
	}
	if !raised {
		return s.outOfReach(missed, nil)
	}
	return nil
}

func (s *search) outOfReach(missed []*service, refusal error) error {
	beyond := OutOfReach{Refusal: refusal}
	for i, one := range missed {
		miss := Miss{Demand: s.problem.Network.Demands[one.demand], Down: one.least}
		if i < mostNamed {
			miss.Together = s.exposure.weakestPair(miss.Demand)
		}
		beyond.Misses = append(beyond.Misses, miss)
	}
	return &beyond
}
