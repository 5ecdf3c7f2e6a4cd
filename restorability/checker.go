// Package restorability verifies designs, and works out what stays down when
// spans fail.
//
// Verify and Certify judge a design against what its model promises. They
// recompute everything from the network and the design, and accept a failure
// as restorable only on a routing in whole units.
//
// An Analyzer answers the questions beyond the promise: R2 under each
// Mechanism, and the preemption of economy units. Its Restorer gives the
// Outcome of any sequence of cuts, and its Window that of a cut during planned work.
package restorability

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"unicode"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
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

// Shortfall is a failure that leaves units down.
type Shortfall struct {
	// Failed has the positions of the spans, in order.
	Failed []int
	// Down[x] units of Failed[x] stay down under the best routing in whole units.
	Down []int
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

	mu   sync.Mutex
	last *topology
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

// topology is what the checker derives from a network and route limits alone.
type topology struct {
	network  *networks.Network
	limits   routes.Limits
	graph    *routes.Graph
	eligible [][]routes.Route
	series   func() []int
}

// malformedError reports a design too broken to be examined further.
type malformedError struct{ error }

func (c *Checker) topologyOf(ctx context.Context, d *design.Design) (*topology, error) {
	limits := routes.Limits{Count: d.Options.Routes, MaxHops: d.Options.MaxHops, MaxLength: d.Options.MaxLength}
	if d.Model.Cyclic() {
		limits = routes.Limits{}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.last != nil && c.last.network == d.Network && c.last.limits == limits {
		return c.last, nil
	}
	g, err := graphOf(d)
	if err != nil {
		return nil, malformedError{err}
	}
	if limits.Count < 0 || limits.MaxHops < 0 || !(limits.MaxLength >= 0) {
		return nil, malformedError{errors.New("a route limit in the options is negative")}
	}
	eligible, err := g.Eligible(ctx, limits)
	if err != nil {
		return nil, err
	}
	c.last = &topology{d.Network, limits, g, eligible, sync.OnceValue(g.SeriesClasses)}
	return c.last, nil
}

func graphOf(d *design.Design) (*routes.Graph, error) {
	if d.Network == nil {
		return nil, errors.New("the design has no network")
	}
	if err := d.Network.Validate(); err != nil {
		return nil, fmt.Errorf("the design's network is faulty: %w", err)
	}
	return routes.NewGraph(d.Network), nil
}

// audit is one judgement in progress.
type audit struct {
	*topology
	*loading
	Verdict
	design     *design.Design
	solver     func() solver.Solver
	certifying bool
	alike      map[string]int // problems found, by their format
}

func (c *Checker) judge(ctx context.Context, d *design.Design, certifying bool) (*Verdict, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	t, err := c.topologyOf(ctx, d)
	if err == nil {
		err = checkShape(d)
	}
	if errors.As(err, new(malformedError)) {
		return &Verdict{Problems: []string{err.Error()}}, nil
	} else if err != nil {
		return nil, err
	}
	a := &audit{topology: t, design: d, solver: c.solver, certifying: certifying, alike: map[string]int{}}
	a.checkWorking()
	a.checkCapacity()
	if err := a.checkProtection(ctx); err != nil {
		return nil, err
	}
	a.checkObjective()
	return a.conclude(), nil
}

// checkProtection checks the promises in the way that the model keeps them.
func (a *audit) checkProtection(ctx context.Context) error {
	if a.design.Model.Cyclic() {
		return a.checkCycles(ctx)
	}
	if len(a.design.Cycles) > 0 {
		a.problemf("the design has cycles, although its model is %s", a.design.Model)
	}
	return a.checkMesh(ctx)
}

const mostAlike = 5

// problemf records a problem, unless there are already several like it.
func (a *audit) problemf(format string, args ...any) {
	if a.alike[format]++; a.alike[format] <= mostAlike {
		a.Problems = append(a.Problems, strings.Map(printable, fmt.Sprintf(format, args...)))
	}
}

// printable keeps a design file's text from steering a terminal.
func printable(r rune) rune {
	if unicode.IsControl(r) {
		return unicode.ReplacementChar
	}
	return r
}

func (a *audit) conclude() *Verdict {
	more := 0
	for _, n := range a.alike {
		more += max(0, n-mostAlike)
	}
	if more > 0 {
		a.Problems = append(a.Problems, fmt.Sprintf("and %d more like these", more))
	}
	verdict := a.Verdict
	verdict.Valid = len(verdict.Problems) == 0
	return &verdict
}
