package formulation

import (
	"context"
	"math"

	"github.com/spanplan/spanplan/solver"
)

// proof raises the bound in rounds. Each asks the solver for a design below
// some objective: told that, it prunes far harder than it would on the way to
// the optimum, and if there is none, that objective is the new bound.
type proof struct {
	*cutLoop
	// stride is how far past the bound the next round reaches.
	stride float64
	// nodes limits the next round, and spent counts the nodes of all so far.
	nodes, spent int
	// lastNodes is the size of the last round that found nothing.
	lastNodes int
}

const (
	firstStride = 0.005
	firstNodes  = 500
	// roundOverhead is what starting a round is worth, in nodes.
	roundOverhead = 100
	mostNodes     = 1 << 30
)

// polish tries for the exact optimum where that is likely to take only a moment.
func (c *cutLoop) polish(ctx context.Context) error {
	for c.polishes() && !c.within(0) {
		before := c.learned()
		if _, err := c.solveAll(ctx, c.goal(0), 0, firstNodes); err != nil || c.learned() == before {
			return err
		}
	}
	return nil
}

// goal is the bound that would prove the best design to be within a gap.
func (s *search) goal(gap float64) float64 {
	if s.best == nil {
		return s.objective()
	}
	return min(s.objective()*(1-gap)+s.noise(s.objective())/2, s.objective()-s.noise(s.objective())/2)
}

// prove closes the gap, while a scout looks for better designs on another core.
func (c *cutLoop) prove(ctx context.Context) error {
	s := c.sendScout(ctx)
	defer s.dismiss(ctx, c)
	p := proof{cutLoop: c, stride: max(firstStride*c.bound, 2*c.step, 1/c.money), nodes: firstNodes}
	for {
		if err := s.debrief(ctx, c, p.spent); err != nil || c.within(c.Gap) {
			return err
		}
		if more, err := p.round(ctx); err != nil || !more || c.within(c.Gap) {
			return err
		}
	}
}

// round reports whether another could get any further.
func (p *proof) round(ctx context.Context) (more bool, err error) {
	objective, gap := p.aim()
	from, learned, best := p.provenBound(), p.learned(), p.objective()
	result, err := p.solveAll(ctx, objective, gap, p.nodes)
	p.spent += roundOverhead + result.Nodes
	switch {
	case result.Stop != solver.Solved:
		if p.spent > exactNodes && p.within(closedGap) {
			return false, err
		}
		p.nodes = min(3*p.nodes, mostNodes)
		p.stride = max(min(p.stride, objective-from)/2, p.step)
	case !result.Feasible:
		p.adapt(result.Nodes)
		return objective < p.goal(p.Gap), err
	case p.learned() > learned || p.objective() < best:
	case p.looseSplit:
		p.looseSplit = false
	default:
		return false, err // the solver's tolerances allow no more
	}
	return true, err
}

// aim goes one stride, or all the way if that is little more. Where the gap
// allowed is nothing beside a stride, all the way means to the optimum.
func (p *proof) aim() (objective, gap float64) {
	switch {
	case p.best == nil:
	case p.goal(p.Gap) > p.provenBound()+1.3*p.stride:
		return p.provenBound() + p.stride, p.Gap
	case p.Gap*p.objective() < p.stride/10:
		return p.goal(0), 0
	}
	return p.goal(p.Gap), p.Gap
}

// adapt sets the stride so that the next tree is about growth times the last,
// as trees grow exponentially with the objective.
func (p *proof) adapt(nodes int) {
	const growth, fewNodes = 4, 20
	grew := max(1.01, float64(nodes+fewNodes)/float64(p.lastNodes+fewNodes))
	p.stride = max(p.stride*min(max(math.Log(growth)/math.Log(grew), 0.4), 1.5), p.step)
	p.nodes, p.lastNodes = min(max(p.nodes, 3*growth*nodes), mostNodes), nodes
}
