package endtoend

import (
	"context"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/audit"
	"github.com/spanplan/spanplan/restorability/internal/loading"
)

// checker goes through one design's failures.
type checker struct {
	audit  *audit.Audit
	layout *layout
	gaps   *gaps

	left    []int // the shared spare of each span in the failure at hand
	lacking []int // by service, the restored units that have no route yet; zero between failures
	waiting []int // the services that may lack any
	down    int   // the protected units that the failure leaves down, and does not excuse
	excused int
}

// Audit follows the stored routes through every failure that is promised.
func (Protection) Audit(ctx context.Context, a *audit.Audit) error {
	if a.Certifying {
		a.Design.Restoration, a.Design.Witnesses = []design.Restoration{}, nil
		if slices.Contains(a.Loading.Unbuilt, true) {
			a.Design.Rerouting = withoutUnbuilt(a.Loading, a.Design.Rerouting)
		}
	} else if len(a.Design.Restoration)+len(a.Design.Witnesses) > 0 {
		a.Problemf("the design has span restoration plans, although its model is %s", a.Design.Model)
	}
	y := readLayout(a.Loading, a.Problemf)
	for k, left := range y.pool {
		if span := a.Design.Spans[k]; left < 0 {
			a.Problemf("span %s has %d spare units, but its 1+1 backups take %d", span.ID, span.Spare, span.Spare-left)
		}
	}
	c := &checker{audit: a, layout: y, gaps: newGaps(a, y), left: make([]int, len(y.pool)), lacking: make([]int, len(y.services))}
	if a.Design.Options.Unsplit {
		c.checkUnsplit()
	}
	protected, down := 0, 0
	for _, f := range y.failures {
		if err := ctx.Err(); err != nil {
			return err
		}
		if hit := c.check(f); f.Kind == networks.SpanCut {
			protected, down = protected+hit, down+min(hit, c.down+c.excused)
		}
	}
	// Where nothing is protected, nothing is restored.
	if a.R1 = loading.Share(protected-down, protected); protected == 0 && y.traffic.Units > 0 {
		a.R1 = 0
	}
	c.gaps.conclude()
	return nil
}

// check checks one failure, and returns the protected units that it hits.
func (c *checker) check(f networks.Failure) (hit int) {
	y := c.layout
	for k, left := range y.pool {
		c.left[k] = max(0, left)
	}
	c.down, c.excused = 0, 0
	plan := y.planFor(f)
	rearranged := plan.stored && y.loading.Traits.Rearranges
	for p := range y.traffic.Crossing(f.Spans...) {
		circuit := &y.circuits[p]
		s := &y.services[circuit.service]
		if circuit.protection == networks.Restored && !rearranged {
			c.vacate(circuit, f)
		}
		if circuit.protection == networks.Unprotected || f.TakesEnd(s.from, s.to) {
			continue
		}
		switch hit += circuit.units; {
		case circuit.protection == networks.Restored:
		case circuit.backup == nil || circuit.backup.Crosses(f.Spans...):
			c.lose(circuit.units, c.gaps.excuseBackup(circuit, f))
		case circuit.protection == networks.Shared:
			add(c.left, -circuit.units, circuit.reserved)
		}
	}
	for p := 0; rearranged && p < len(y.circuits); p++ {
		if y.circuits[p].protection == networks.Restored {
			c.vacate(&y.circuits[p], f)
		}
	}
	c.follow(plan, f)
	c.checkRoom(f)
	if c.down > 0 {
		short := audit.Shortfall{Failed: f.Spans, Down: make([]int, len(f.Spans))}
		if len(f.Spans) > 0 {
			short.Down[0] = c.down
		}
		c.audit.Shortfalls = append(c.audit.Shortfalls, short)
	}
	return hit
}

func (c *checker) lose(units int, excused bool) {
	if excused {
		c.excused += units
	} else {
		c.down += units
	}
}

// vacate takes a restored circuit off its working route.
func (c *checker) vacate(circuit *circuit, f networks.Failure) {
	if c.layout.releases {
		add(c.left, circuit.units, circuit.working)
	}
	if s := &c.layout.services[circuit.service]; !f.TakesEnd(s.from, s.to) {
		c.lacking[circuit.service] += circuit.units
		c.waiting = append(c.waiting, circuit.service)
	}
}

// follow checks that a plan carries just the units that have left their routes.
func (c *checker) follow(plan *rerouting, f networks.Failure) {
	for _, r := range plan.routes {
		add(c.left, -r.units, r.route)
		c.lacking[r.service] -= r.units
		c.waiting = append(c.waiting, r.service)
	}
	for _, s := range c.waiting {
		if units := c.lacking[s]; units > 0 {
			c.lose(units, c.gaps.excuseRerouting(s, units, f))
		} else if units < 0 {
			c.audit.Problemf("after %s, the rerouting carries %d more units of %v than need a route", c.gaps.name(f), -units, c.layout.services[s].name)
		}
		c.lacking[s] = 0
	}
	c.waiting = c.waiting[:0]
}

// checkRoom counts the largest shortage as units down, since no fewer can be.
func (c *checker) checkRoom(f networks.Failure) {
	short := 0
	for k, left := range c.left {
		if left < 0 {
			short = max(short, -left)
			c.audit.Problemf("after %s, span %s has too little spare for the recovery routes: %d more needed", c.gaps.name(f), c.audit.Design.Spans[k].ID, -left)
		}
	}
	c.down += short
}
