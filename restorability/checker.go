package restorability

import (
	"context"
	"sync"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/audit"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// Options are the outside help that the checker may use.
type Options struct {
	// Solver is called at most once, and only for a failure that constructions
	// and search cannot settle. If it is nil or fails, the best routing found
	// stands, and is reported as unproven.
	Solver func() (solver.Solver, error)
}

func (o Options) lazySolver() func() solver.Solver {
	return sync.OnceValue(func() solver.Solver {
		if o.Solver == nil {
			return nil
		}
		if s, err := o.Solver(); err == nil {
			return s
		}
		return nil
	})
}

// Verdict is the judgement on a design.
type Verdict struct {
	Valid bool
	// Problems says what is wrong. Of many alike, it gives the first few.
	Problems []string
	// R1 is the share of protected units that can be restored after one cut,
	// within the design's route limits. Spans that are exempt count as down.
	R1 float64
	// Shortfalls lists every promised failure that is not fully restorable:
	// single cuts, then risk groups, then pairs. For DFMR it also has every
	// pair that leaves units down, whatever the reason.
	Shortfalls []Shortfall
	// Unprotected has the span ids of the bridges, two-span cuts and risk
	// groups that sever units which should survive them.
	Unprotected [][]string
	// Unrestored is, for DFMR, the units left down within the design's route
	// limits, summed over ordered pairs. Units that the topology cannot
	// protect count too.
	Unrestored int
}

// Verify judges a design, and changes nothing. A faulty design gives a verdict
// with problems; an error means that no verdict was reached.
func Verify(ctx context.Context, d *design.Design, o Options) (*Verdict, error) {
	return NewChecker(o).Verify(ctx, d)
}

// Certify completes and judges a design that has only its spans, working
// routes and costs. It fills in Restoration, Witnesses, Unprotected and
// Objective, and ignores Status, Bound and Gap.
func Certify(ctx context.Context, d *design.Design, o Options) (*Verdict, error) {
	return NewChecker(o).Certify(ctx, d)
}

// Checker judges many designs of one network faster than Verify and Certify,
// by keeping the network's graph and eligible routes. A network must not
// change once a Checker has seen it. Goroutines may share a Checker.
type Checker struct {
	solver func() solver.Solver

	mu       sync.Mutex
	topology *loading.Topology // of the last network seen
	limits   routes.Limits
	eligible [][]routes.Route // of that topology under those limits
}

// NewChecker returns a Checker.
func NewChecker(o Options) *Checker { return &Checker{solver: o.lazySolver()} }

// Verify is as the function Verify.
func (c *Checker) Verify(ctx context.Context, d *design.Design) (*Verdict, error) {
	return c.judge(ctx, d, false)
}

// Certify is as the function Certify.
func (c *Checker) Certify(ctx context.Context, d *design.Design) (*Verdict, error) {
	return c.judge(ctx, d, true)
}

func (c *Checker) judge(ctx context.Context, d *design.Design, certifying bool) (*Verdict, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	t, err := c.topologyOf(d.Network)
	if err != nil {
		return &Verdict{Problems: []string{err.Error()}}, nil
	}
	a := &audit.Audit{Design: d, Certifying: certifying, Solver: c.solver}
	a.Eligible = func(ctx context.Context, limits routes.Limits) ([][]routes.Route, error) {
		return c.eligibleOn(ctx, t, limits)
	}
	problems, err := a.Run(ctx, t, func(ctx context.Context, a *audit.Audit) error { return schemes[a.Loading.Traits.Scheme].Audit(ctx, a) })
	if err != nil {
		return nil, err
	}
	return &Verdict{Valid: len(problems) == 0, Problems: problems, R1: a.R1, Shortfalls: a.Shortfalls, Unprotected: a.Unprotected, Unrestored: a.Unrestored}, nil
}

func (c *Checker) topologyOf(n *networks.Network) (t *loading.Topology, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.topology == nil || c.topology.Network != n {
		c.limits, c.eligible = routes.Limits{}, nil
		c.topology, err = loading.NewTopology(n)
	}
	return c.topology, err
}

func (c *Checker) eligibleOn(ctx context.Context, t *loading.Topology, limits routes.Limits) ([][]routes.Route, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.topology != t || c.limits != limits {
		eligible, err := t.Graph.Eligible(ctx, limits)
		if err != nil {
			return nil, err
		}
		c.topology, c.limits, c.eligible = t, limits, eligible
	}
	return c.eligible, nil
}
