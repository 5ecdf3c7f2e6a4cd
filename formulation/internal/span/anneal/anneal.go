package anneal

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/formulation/internal/span/separate"
	"github.com/spanplan/spanplan/routes"
)

const (
	// Softness is the violation, as a share of a typical level, whose last unit costs as much as one that is bought.
	// The first cycle starts at softest, and the later ones at reheated. All end at hardest.
	softest, reheated, hardest = 1.0, 0.4, 0.02
	// The first cycle is short, for a design soon. Each is longer than the last by half.
	firstStages = 30
	// The temperature falls from warm to cold, as shares of a typical level's price.
	warm, cold = 0.15, 0.005
	// A stage updates the multipliers, sweeps so many times, and then has trialsPerSpan.
	settlingSweeps, trialsPerSpan = 4, 0.3
	// Once in stagesPerSearch, new inequalities and routes are sought.
	stagesPerSearch = 12
	// A shift must save this share of the softness.
	leastWorth = 0.3
	// A cycle ends once no violation is above fitShare of a typical level. For that it has up to
	// mostHardenings more updates, and each makes violations dearer by the factor hardening.
	fitShare, mostHardenings, hardening = 0.002, 300, 1.04
)

// Annealer is the search. It belongs to one goroutine, as its separator does.
type Annealer struct {
	*assignment
	separator *separate.Separator
	random    *rand.Rand

	// levels lists each span's sensible capacities, at says which it has, and cost is their price.
	levels [][]capacity.Level
	at     []int
	cost   float64
	// A typical step between levels adds size units for the price step.
	size, step float64

	// A cycle goes through so many stages, from the softness soft.
	stages int
	soft   float64
	// stiffness is the price of the energy, and worth what a shift must save.
	stiffness, worth float64
	moves            []move
}

// New returns nil if no span has a choice of levels. Start must follow.
func New(p *problem.Problem, s *separate.Separator, levels [][]capacity.Level, random *rand.Rand) *Annealer {
	var sizes, steps, prices []float64
	dearness := make([]float64, p.Spans)
	for k, l := range levels {
		if dearness[k] = p.Catalogues[k].UnitPrice(p.Catalogues[k].Bulk); dearness[k] > 0 {
			prices = append(prices, dearness[k])
		}
		for x := 1; x < len(l); x++ {
			sizes, steps = append(sizes, float64(l[x].Capacity-l[x-1].Capacity)), append(steps, l[x].Cost-l[x-1].Cost)
		}
	}
	if sizes == nil || prices == nil {
		return nil
	}
	typical := median(prices)
	a := &Annealer{separator: s, random: random, levels: levels, at: make([]int, p.Spans), size: median(sizes), step: median(steps)}
	for k := range dearness {
		dearness[k] /= typical
	}
	a.assignment, a.stages, a.soft = newAssignment(p, dearness), firstStages, softest
	return a
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// Start takes up a routing and the lowest levels that hold some capacities.
func (a *Annealer) Start(capacities []int, lists [][]routes.Route, shares [][]float64) {
	for k, levels := range a.levels {
		a.at[k] = capacity.LevelFor(levels, capacities[k])
		a.capacity[k], a.cost = float64(levels[a.at[k]].Capacity), a.cost+levels[a.at[k]].Cost
	}
	a.route(lists, shares)
}

// Cycle cools from soft to hard. The traffic then fits the capacities, as far as
// it could be made to. The next cycle starts from there.
func (a *Annealer) Cycle(ctx context.Context) error {
	for stage := range a.stages {
		done := float64(stage) / float64(a.stages-1)
		softness, temperature := a.size*a.soft*math.Pow(hardest/a.soft, done), a.step*warm*math.Pow(cold/warm, done)
		a.stiffness, a.worth = a.step/a.size/softness, leastWorth*softness
		if stage%stagesPerSearch == 0 || ctx.Err() != nil {
			if err := a.lookFurther(ctx); err != nil {
				return err
			}
		}
		a.settle()
		for trials := trialsPerSpan * float64(len(a.at)); trials > 0 && ctx.Err() == nil; trials-- {
			a.trial(temperature * a.random.ExpFloat64())
		}
	}
	a.stages, a.soft = a.stages+a.stages/2, reheated
	return a.harden(ctx)
}

func (a *Annealer) total() float64 { return a.cost + a.stiffness*a.energy }

// lookFurther has the separator pool new inequalities, and renews the limits and the routes.
func (a *Annealer) lookFurther(ctx context.Context) error {
	if a.p.AllRoutes {
		a.generate(a.worth)
	} else {
		a.forget()
	}
	return a.separator.Discover(ctx, a.asPoint())
}

// wake starts watching the pool's inequalities that are violated, and reports whether any was new.
func (a *Annealer) wake() bool {
	var found []*rows.Inequality
	for _, t := range a.separator.Tight(a.asPoint(), -a.worth) {
		found = append(found, t.Inequality)
	}
	return a.watch(found)
}

// settle updates the multipliers, and lets the traffic and the spans follow.
func (a *Annealer) settle() {
	a.wake()
	a.updateMultipliers()
	for range settlingSweeps {
		a.sweep(a.worth)
	}
	for a.moves = a.moves[:0]; a.raise(math.Inf(1)); {
		a.sweep(a.worth)
	}
	a.keep()
}

// harden makes violations ever dearer, until there are none or it gives up.
func (a *Annealer) harden(ctx context.Context) error {
	for range mostHardenings {
		a.stiffness, a.worth = a.stiffness*hardening, max(a.worth/hardening, leastWorth*fitShare*a.size)
		if a.settle(); a.overloaded(fitShare*a.size) && ctx.Err() == nil {
			continue
		}
		if err := a.separator.Discover(ctx, a.asPoint()); err != nil {
			return err
		}
		if a.wake(); !a.overloaded(fitShare * a.size) {
			break
		}
	}
	return nil
}

// Capacities returns where the search stands.
func (a *Annealer) Capacities() []int {
	capacities := make([]int, len(a.at))
	for k, at := range a.at {
		capacities[k] = a.levels[k][at].Capacity
	}
	return capacities
}

// Cost is the price of those capacities.
func (a *Annealer) Cost() float64 { return a.cost }

// Reinforce takes the cheapest step up on one of some spans, and reports whether there was any.
func (a *Annealer) Reinforce(spans []int) bool {
	best, cheapest := -1, math.Inf(1)
	for _, k := range spans {
		if levels := a.levels[k][a.at[k]:]; len(levels) > 1 && levels[1].Cost-levels[0].Cost < cheapest {
			best, cheapest = k, levels[1].Cost-levels[0].Cost
		}
	}
	if best >= 0 {
		a.moveTo(best, a.at[best]+1)
		a.keep()
	}
	return best >= 0
}
