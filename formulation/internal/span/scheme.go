package span

import (
	"context"
	"errors"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/formulation/internal/span/heuristic"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/separate"
	"github.com/spanplan/spanplan/networks"
)

// Scheme is span restoration. The zero value is ready, and keeps routes and
// cuts from one instance to the next.
type Scheme struct {
	topology *problem.Topology
	pool     *separate.Pool
}

func (sc *Scheme) prepare(ctx context.Context, in *instance.Instance, whole bool) (*problem.Problem, error) {
	if sc.topology == nil {
		sc.topology, sc.pool = problem.NewTopology(in), separate.NewPool(ctx, in.Graph)
	}
	return sc.topology.Problem(ctx, in, whole)
}

// Validate implements search.Scheme.
func (*Scheme) Validate(_ *networks.Network, model design.Model, o design.Options) error {
	if o.MaxExposure != 0 {
		return fault.Errorf("model %s has no cycles for %s to limit: use %s pcycle or ring", model, fault.MaxExposure, fault.Model)
	}
	return nil
}

// Solve implements search.Scheme.
func (sc *Scheme) Solve(ctx context.Context, in *instance.Instance, inc *search.Incumbent) error {
	p, err := sc.prepare(ctx, in, inc.Settings.Whole)
	if err != nil {
		return err
	}
	s := newState(p, sc.pool, inc)
	defer s.close()
	err = s.solve(ctx)
	_, budgeted := p.Budget()
	if err == nil && budgeted && inc.Objective() == float64(p.SeveredUnits()) {
		return sc.spendLeast(ctx, s)
	}
	// A solver's word that there is no design is put to the test. Should that
	// fail too, search.Run has a proof of its own.
	var proof error
	switch {
	case !errors.Is(err, fault.ErrCalledInfeasible) || s.best != nil:
	case budgeted:
		proof = sc.proveOverBudget(ctx, s)
	case p.Joint && p.Catalogues.Limited():
		proof = s.proveCutShort(ctx)
	}
	if errors.Is(proof, fault.ErrInfeasible) {
		return proof
	}
	return err
}

func (s *state) solve(ctx context.Context) error {
	if best := s.inc.Best(); best != nil {
		s.best = heuristic.Adopt(s.p, best)
	}
	err := checkLimits(ctx, s.p, s.separator)
	if start := s.inc.Settings.Start; err == nil && start != nil {
		err = s.offer(ctx, heuristic.Adopt(s.p, start), nil)
	}
	switch {
	case err != nil:
		return err
	case s.inc.Settings.Whole:
		return s.solveWhole(ctx)
	}
	return s.solveByCuts(ctx)
}
