package span

import (
	"context"
	"math"

	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/solver"
)

const (
	// The first round reaches firstStride of the bound past it, within firstNodes.
	firstStride, firstNodes = 0.005, 500
	// A round that runs out of nodes gives the next moreNodes times as many, up to mostNodes.
	moreNodes, mostNodes = 3, 1 << 30
	// roundOverhead is what starting a round is worth, in nodes. With joint routing
	// and modules, the solver spends far longer on its cuts at the root: in a
	// large model, about a node's worth for every nonzerosPerOverhead.
	roundOverhead, jointModularOverhead, nonzerosPerOverhead = 100, 320, 8
	// A goal within lastStride strides is worth reaching in one round.
	lastStride = 1.3
	// A gap below negligibleGap of a round's reach saves nothing, so the round goes for the optimum.
	negligibleGap = 0.1
	// Each tree should be about treeGrowth times the last. The stride changes by a
	// factor from leastChange to mostChange, and trees count as fewNodes larger,
	// since the sizes of small ones say little. leastGrowth keeps the logarithm positive.
	treeGrowth, leastChange, mostChange, fewNodes, leastGrowth = 4, 0.4, 1.5, 20, 1.01
	// Up to smallNonzeros, reaching too far costs less than many short rounds. The first then goes at least
	// firstShare of the way to the best design, and one that needed no tree makes the next rootChange times as long.
	// A larger joint model with modules goes just that share, since its rounds are slow however short.
	smallNonzeros, firstShare, rootChange = 10_000, 0.1, 3
)

// proof raises the bound in rounds. Each asks the solver for a design below
// some objective: told that, it prunes far harder than it would on the way to
// the optimum, and if there is none, that objective is the new bound.
type proof struct {
	s *state
	// stride is how far past the bound the next round reaches.
	stride float64
	// nodes limits the next round. Spent counts the nodes of all so far, and overhead for each.
	nodes, spent, overhead int
	// lastNodes is the size of the last round that found nothing.
	lastNodes int
	small     bool
}

// solveIfEasy tries for the exact optimum where that is likely to take only a moment.
func (s *state) solveIfEasy(ctx context.Context) error {
	for s.isEasy() && !s.inc.Within(0) {
		before := s.learned()
		if _, err := s.solveAll(ctx, s.inc.Goal(0), 0, firstNodes); err != nil || s.learned() == before {
			return err
		}
	}
	return nil
}

// prove closes the gap, while a primal worker looks for better designs on another core.
func (s *state) prove(ctx context.Context) error {
	worker := s.startPrimalWorker(ctx)
	defer worker.stop(ctx, s)
	if s.roundsLate() {
		if err := s.finishRounding(ctx); err != nil || s.inc.Done() {
			return err
		}
		if err := worker.collect(ctx, s, 0); err != nil { // for a design to aim by
			return err
		}
	}
	p := s.newProof()
	for {
		if err := worker.collect(ctx, s, p.spent); err != nil || s.inc.Done() {
			return err
		}
		if more, err := p.round(ctx); err != nil || !more || s.inc.Done() {
			return err
		}
	}
}

func (s *state) newProof() *proof {
	inc, nonzeros := s.inc, int(search.SizeOf(s.lp.Rows.Model).Nonzeros)
	p := &proof{s: s, nodes: firstNodes, overhead: roundOverhead, small: nonzeros <= smallNonzeros}
	if s.p.Joint && s.p.Catalogues.Modular() {
		p.overhead = max(jointModularOverhead, (nonzeros-smallNonzeros)/nonzerosPerOverhead)
	}
	if p.stride = firstStride * inc.Bound(); s.best != nil {
		switch share := firstShare * (inc.Objective() - inc.Bound()); {
		case p.small:
			p.stride = max(p.stride, share)
		case s.roundsLate():
			p.stride = share
		}
	}
	p.stride = max(p.stride, 2*inc.Step, 1/inc.Prices.Factor)
	return p
}

// round reports whether another could get any further.
func (p *proof) round(ctx context.Context) (more bool, err error) {
	s, inc := p.s, p.s.inc
	objective, gap := p.aim()
	from, learned, best := inc.ProvenBound(), s.learned(), inc.Objective()
	result, err := s.solveAll(ctx, objective, gap, p.nodes)
	p.spent += p.overhead + result.Nodes
	switch {
	case result.Stop != solver.Solved && p.spent > search.ExactNodes && inc.Within(search.ClosedGap):
		return false, err
	case result.Stop != solver.Solved:
		p.nodes = min(moreNodes*p.nodes, mostNodes)
		p.stride = max(min(p.stride, objective-from)/2, inc.Step)
	case !result.Feasible:
		p.adapt(result.Nodes)
		return objective < inc.Goal(inc.Settings.Gap), err
	case s.learned() > learned || inc.Objective() < best:
	case s.wholeInProof == wholeSpans && err == nil && !inc.Done():
		err = s.settle(ctx, s.builtAt(result.Values, 0.5))
	case s.wholeInProof == wholeCapacity:
		s.wholeInProof, s.wholeInParts = wholeRoutes, wholeRoutes
	default:
		return false, err // the solver's tolerances allow no more
	}
	return true, err
}

// aim returns the objective and the gap of the next round.
func (p *proof) aim() (objective, gap float64) {
	inc := p.s.inc
	switch gap = inc.Settings.Gap; {
	case inc.Best() == nil:
	case inc.Goal(gap) > inc.ProvenBound()+lastStride*p.stride:
		return inc.ProvenBound() + p.stride, gap
	case gap*inc.Objective() < negligibleGap*min(p.stride, inc.Objective()-inc.ProvenBound()):
		gap = 0
	}
	return inc.Goal(gap), gap
}

// adapt sets the next stride from a tree's size, as trees grow exponentially with the objective.
func (p *proof) adapt(nodes int) {
	grew := max(leastGrowth, float64(nodes+fewNodes)/float64(p.lastNodes+fewNodes))
	change := min(max(math.Log(treeGrowth)/math.Log(grew), leastChange), mostChange)
	if p.small && nodes <= 1 {
		change = rootChange
	}
	p.stride = max(p.stride*change, p.s.inc.Step)
	p.nodes, p.lastNodes = min(max(p.nodes, moreNodes*treeGrowth*nodes), mostNodes), nodes
}
