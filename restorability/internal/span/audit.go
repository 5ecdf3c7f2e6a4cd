package span

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/restorability/internal/audit"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/span/reroute"
	"github.com/spanplan/spanplan/routes"
)

// checker checks the promises of one design.
type checker struct {
	audit       *audit.Audit
	loading     *loading.Loading
	setting     reroute.Setting
	plans       [][]reroute.Path // the best routing of each single cut
	unprotected [][]int
}

// Audit finds a routing in whole units for every failure that is promised.
func (Protection) Audit(ctx context.Context, a *audit.Audit) error {
	c := &checker{audit: a, loading: a.Loading, setting: reroute.Setting{Graph: a.Loading.Graph, Capacity: a.Loading.Usable, Solver: a.Solver}}
	o := a.Design.Options
	if limits := (routes.Limits{Count: o.Routes, MaxHops: o.MaxHops, MaxLength: o.MaxLength}); limits.Count > 0 {
		var err error
		if c.setting.Eligible, err = a.Eligible(ctx, limits); err != nil {
			return err
		}
	} else if !a.Loading.Graph.AllowsAll(limits) {
		c.setting.Limits = limits
	}
	if a.Certifying {
		a.Design.Witnesses = nil
	} else {
		c.setting.Witnesses = readWitnesses(c.setting.NewRouter(), a.Design, a.Problemf)
	}
	for _, check := range []func(context.Context) error{c.checkSingles, c.checkRiskGroups, c.checkPairs} {
		if err := check(ctx); err != nil {
			return err
		}
	}
	a.CheckUnprotected(c.unprotected)
	return nil
}

// finding is a failure that leaves units down, or that took the solver.
type finding struct {
	audit.Shortfall
	proven  bool
	witness []reroute.Path
}

// examine routes a failure, and appends a finding if there is anything to note.
func examine(ctx context.Context, findings []finding, r *reroute.Router, failed, want []int) ([]finding, *reroute.Routing, error) {
	routing, err := r.Route(ctx, failed, want)
	if err != nil || slices.Equal(routing.Restored, want) && !routing.BySolver {
		return findings, routing, err
	}
	f := finding{Shortfall: audit.Shortfall{Failed: slices.Clone(failed), Down: slices.Clone(want)}, proven: routing.Proven}
	for x, units := range routing.Restored {
		f.Down[x] -= units
	}
	if routing.BySolver && len(failed) > 1 {
		f.witness = reroute.Clone(routing.Paths)
	}
	return append(findings, f), routing, nil
}

func (c *checker) checkSingles(ctx context.Context) error {
	want := c.loading.Promised(1)
	stored, faulty := make([][]reroute.Path, len(want)), make([]bool, len(want))
	if !c.audit.Certifying {
		stored, faulty = readPlans(c.setting.NewRouter(), c.audit.Design, c.audit.Problemf)
	}
	findings, err := c.planSingles(ctx, stored, want)
	if err != nil {
		return err
	}
	protected, restored := 0, 0
	for k, units := range want {
		best, planned := reroute.Units(c.plans[k], k), reroute.Units(stored[k], k)
		protected, restored = protected+units, restored+min(best, units)
		if !c.audit.Certifying && !c.loading.Traits.Stated && !faulty[k] && planned != units && best >= units {
			c.audit.Problemf("the restoration plan for span %s restores %d units, but %d are protected", c.audit.Design.Spans[k].ID, planned, units)
		}
	}
	c.audit.R1 = loading.Share(restored, protected)
	for _, f := range findings {
		c.record(f, c.loading.Graph.Severed(f.Failed...), true)
	}
	if c.audit.Certifying {
		c.audit.Design.Restoration = restorationsOf(c.loading.Graph, slices.Concat(c.plans...))
	}
	return nil
}

// planSingles keeps each stored plan that is complete, and routes the other spans the shortest way.
func (c *checker) planSingles(ctx context.Context, stored [][]reroute.Path, want []int) ([]finding, error) {
	c.plans = slices.Clone(stored)
	c.setting.Start = make([][]reroute.Path, len(want))
	findings := make([][]finding, len(want))
	err := parallel.Do(ctx, len(want), func(ctx context.Context) func(int) error {
		router, pool := c.setting.NewRouter(), newSparePool(c.loading.Graph, c.loading.Usable)
		return func(k int) (err error) {
			if reroute.Units(stored[k], k) >= want[k] {
				return nil
			}
			c.setting.Start[k] = router.Shortest(k, want[k], shortestFirst(pool, k, want[k]))
			var routing *reroute.Routing
			if findings[k], routing, err = examine(ctx, nil, router, []int{k}, want[k:k+1]); err != nil {
				return err
			}
			if c.plans[k] = reroute.Clone(routing.Paths); reroute.Units(c.setting.Start[k], k) < routing.Restored[0] {
				c.plans[k] = router.Shorten(c.plans[k])
			}
			return nil
		}
	})
	c.setting.Start = c.plans
	return slices.Concat(findings...), err
}

func (c *checker) checkRiskGroups(ctx context.Context) error {
	groups, promised := c.loading.Topology.Groups, c.loading.Promised(1)
	findings := make([][]finding, len(groups))
	err := parallel.Do(ctx, len(groups), func(ctx context.Context) func(int) error {
		r := c.setting.NewRouter()
		return func(n int) (err error) {
			var want []int
			failed := c.loading.Existing(groups[n])
			if len(failed) == 0 {
				return nil
			}
			for _, k := range failed {
				want = append(want, promised[k])
			}
			findings[n], _, err = examine(ctx, nil, r, failed, want)
			return err
		}
	})
	for n, group := range groups {
		for _, f := range findings[n] {
			// Candidates that are not built count here: only what none would save is exempt.
			c.record(f, c.loading.Graph.Severed(group...), true)
		}
	}
	return err
}

// record notes a finding, given those failed spans whose ends are disconnected.
func (c *checker) record(f finding, severed []int, promised bool) {
	if f.witness != nil && c.audit.Certifying {
		c.audit.Design.Witnesses = append(c.audit.Design.Witnesses, design.Witness{
			Failed: c.loading.Graph.SpanIDs(f.Failed), Restoration: restorationsOf(c.loading.Graph, f.witness),
		})
	}
	cutOff, short := 0, 0
	for x, k := range f.Failed {
		if !slices.Contains(severed, k) {
			short += f.Down[x]
			continue
		}
		cutOff += f.Down[x]
		if promised && c.audit.Design.Options.SkipUnprotectable {
			f.Down[x] = 0
		}
	}
	if cutOff > 0 {
		c.unprotected = append(c.unprotected, f.Failed)
	}
	if slices.Max(f.Down) == 0 {
		return
	}
	c.audit.Shortfalls = append(c.audit.Shortfalls, f.Shortfall)
	switch name := c.audit.Name(f.Failed); {
	case !promised:
	case cutOff > 0 && !c.audit.Design.Options.SkipUnprotectable:
		c.audit.Problemf("cutting %v splits the network, so no spare can restore %v", name, audit.Units(cutOff))
	case f.proven:
		c.audit.Problemf("cutting %v leaves %v down", name, audit.Units(short))
	default:
		c.audit.Problemf("cutting %v leaves %v down under the best routing found; a solver may find a better one", name, audit.Units(short))
	}
}
