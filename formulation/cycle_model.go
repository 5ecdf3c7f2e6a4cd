package formulation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

func (p Problem) validateCycles() error {
	o := p.Options
	switch {
	case !isAmount(o.MaxExposure):
		return fmt.Errorf("--max-exposure is %v: give a positive number", o.MaxExposure)
	case !p.Model.Cyclic() && o.MaxExposure != 0:
		return fmt.Errorf("model %s has no cycles for --max-exposure to limit: use --model pcycle or ring", p.Model)
	case !p.Model.Cyclic():
		return nil
	case o.Routes != 0:
		return fmt.Errorf("model %s restores over cycles, and takes no --routes: use --max-hops, --max-length or --max-exposure", p.Model)
	case o.MaxHops == 1 || o.MaxExposure != 0 && o.MaxExposure < 2:
		return errors.New("a cycle has at least 2 spans: raise --max-hops or --max-exposure")
	}
	shared := slices.IndexFunc(p.Network.RiskGroups, func(g networks.RiskGroup) bool { return len(g.Spans) > 1 })
	if shared >= 0 && !o.SkipUnprotectable {
		return fmt.Errorf("model %s protects against single cuts, not against risk groups such as %s.\n"+
			"Use --model scp, or add --skip-unprotectable to design for single cuts and list the groups that leave units down",
			p.Model, p.Network.RiskGroups[shared].ID)
	}
	return nil
}

// cycleProblem is an instance of the p-cycle or the ring model.
type cycleProblem struct {
	*instance
	ring bool
	// sized says that a ring is made of modules of its own size.
	sized bool
	// sizes are the units that one copy may protect on a side, smallest first.
	sizes  []int
	limits routes.CycleLimits
	// wanted is the units to protect on each span, and allWanted their sum.
	wanted    []int
	allWanted int
}

func newCycleProblem(in *instance) *cycleProblem {
	o := in.Options
	c := &cycleProblem{
		instance: in, ring: in.Model == design.Ring, sizes: []int{1}, wanted: make([]int, in.spans),
		limits: routes.CycleLimits{MaxHops: o.MaxHops, MaxLength: o.MaxLength, MaxExposure: o.MaxExposure},
	}
	if c.sized = c.ring && len(o.Modules) > 0; c.sized {
		c.sizes = nil
		for _, module := range o.Modules {
			c.sizes = append(c.sizes, module.Size)
		}
	}
	if c.ring && o.MaxExposure > 0 { // a ring has no straddlers
		c.limits.MaxExposure = 0
		if hops := int(min(o.MaxExposure, float64(in.spans))); o.MaxHops == 0 || hops < o.MaxHops {
			c.limits.MaxHops = hops
		}
	}
	for k := range c.wanted {
		if !in.isBridge(k) {
			c.wanted[k] = in.most.working(k)
			c.allWanted += c.wanted[k]
		}
	}
	return c
}

// eachProtected visits the spans that a cycle protects, with their number of sides.
func (c *cycleProblem) eachProtected(cycle routes.Cycle, visit func(k, sides int)) {
	for _, k := range cycle.Spans {
		visit(k, 1)
	}
	if !c.ring {
		for _, k := range cycle.Straddlers {
			visit(k, 2)
		}
	}
}

// held is the capacity that a cycle takes on its spans for each unit of its size.
func (c *cycleProblem) held() int {
	if c.ring {
		return 2
	}
	return 1
}

// roundUp raises units to a multiple of what divides every size.
func (c *cycleProblem) roundUp(units int) int {
	step := 0
	for _, size := range c.sizes {
		step = gcd(step, size)
	}
	return step * ceilDiv(units, step)
}

// beside is the capacity that a span needs outside its cycles.
func (c *cycleProblem) beside(k int) int {
	if c.ring && !c.isBridge(k) {
		return 0
	}
	return c.most.working(k)
}

// cycleModel adds cycles to a builder. Its symbols:
//
//	x_cz ∈ {0, 1, …}  copies of cycle c that have size Z_z; a p-cycle has size 1
//	t_kz              Σ_{c ∋ k} x_cz, the copies that pass over span k
type cycleModel struct {
	*builder
	*cycleProblem
	cycles []routes.Cycle
	copies [][]solver.Var // x
}

// newCycleModel is the model in which just these cycles are eligible.
func (c *cycleProblem) newCycleModel(b *builder, cycles []routes.Cycle) *cycleModel {
	m := &cycleModel{builder: b, cycleProblem: c, cycles: cycles}
	through, protected := make([][]solver.Expr, c.spans), make([]solver.Expr, c.spans)
	for k := range through {
		through[k] = make([]solver.Expr, len(c.sizes))
	}
	for n, cycle := range cycles {
		copies := make([]solver.Var, len(c.sizes))
		for z, size := range c.sizes {
			copies[z] = b.addVar(c.bySize(name("cycle", strconv.Itoa(n+1)), z), math.Inf(1), true)
			c.eachProtected(cycle, func(k, sides int) { protected[k].Add(float64(sides*size), copies[z]) })
			for _, k := range cycle.Spans {
				through[k][z].Add(1, copies[z])
			}
		}
		m.copies = append(m.copies, copies)
	}
	for k := range c.spans {
		c.protect(b, k, protected[k])
		c.holdCycles(b, k, through[k])
	}
	return m
}

func (c *cycleProblem) bySize(label string, z int) string {
	if c.sized {
		return name(label, "x"+strconv.Itoa(c.sizes[z]))
	}
	return label
}

// protect gives every working unit of span k a side of some cycle.
//
//	Σ_{c ∋ k} x_c + 2·Σ_{c straddled by k} x_c ≥ w_k    for p-cycles
//	Σ_z Z_z·t_kz ≥ w_k                                  for rings
func (c *cycleProblem) protect(b *builder, k int, protected solver.Expr) {
	if c.wanted[k] > 0 {
		b.m.AtLeast(name("protect", b.spanLabel[k]), protected, float64(c.roundUp(c.wanted[k])))
	}
}

// holdCycles makes room on span k for the cycles over it.
//
//	s_k ≥ t_k            for p-cycles
//	w_k + s_k ≥ 2·t_k    for rings of size 1
func (c *cycleProblem) holdCycles(b *builder, k int, through []solver.Expr) {
	if c.sized && !c.isBridge(k) {
		c.holdSizedRings(b, k, through)
		return
	}
	// Cycles can take more spare than any one failure reroutes.
	for m, buy := range b.buy[k] {
		b.allow(buy, c.shops[k].modules[m], c.shops[k].mostOf(m, c.beside(k)+c.held()*c.allWanted))
	}
	left := solver.Expr{Constant: float64(c.most.working(k) - c.beside(k))}
	left.Add(1, b.spare[k])
	left.AddExpr(-float64(c.held()), through[0])
	b.m.AtLeast(name("hold", b.spanLabel[k]), left, 0)
}

// holdSizedRings buys two modules of its own size for each ring, except the
// u_kz ∈ {0, 1, …} for which installed units stand in.
//
//	n_kz + u_kz ≥ 2·t_kz    for each size z
//	Σ_z Z_z·u_kz ≤ installed_k
func (c *cycleProblem) holdSizedRings(b *builder, k int, through []solver.Expr) {
	shop, label := c.shops[k], b.spanLabel[k]
	var reused solver.Expr
	for z, size := range c.sizes {
		b.allow(b.buy[k][z], shop.modules[z], min(shop.room/size, 2*(c.allWanted/size+c.spans)))
		var left solver.Expr
		left.Add(1, b.buy[k][z])
		left.AddExpr(-2, through[z])
		if shop.installed >= size {
			reuse := b.addVar(c.bySize(name("reuse", label), z), float64(shop.installed/size), true)
			left.Add(1, reuse)
			reused.Add(float64(size), reuse)
		}
		b.m.AtLeast(c.bySize(name("hold", label), z), left, 0)
	}
	if len(reused.Terms) > 0 {
		b.m.AtMost(name("installed", label), reused, float64(shop.installed))
	}
}

// mostListed keeps a model that lists every cycle within about a gigabyte.
const mostListed = 250_000

// wholeModel is the model of all eligible cycles.
func (c *cycleProblem) wholeModel(ctx context.Context, b *builder) (*cycleModel, error) {
	if err := c.checkOwnRoom(); err != nil {
		return nil, err
	}
	most := mostListed / len(c.sizes)
	cycles, err := c.graph.Cycles(ctx, c.limits, most)
	if errors.Is(err, routes.ErrTooManyCycles) {
		return nil, fmt.Errorf("%w: a whole model takes at most %d. "+
			"Limit them with --max-hops, --max-length or --max-exposure, or let 'spanplan design' pick among them all with --method auto", err, most)
	}
	if err != nil {
		return nil, err
	}
	return c.newCycleModel(b, cycles), c.checkCovered(cycles)
}

// checkCovered names the spans that want protection, and that none of all the
// eligible cycles gives it.
func (c *cycleProblem) checkCovered(cycles []routes.Cycle) error {
	lacking := slices.Clone(c.wanted)
	for _, cycle := range cycles {
		c.eachProtected(cycle, func(k, _ int) { lacking[k] = 0 })
	}
	var ids []string
	for k, units := range lacking {
		if units > 0 {
			ids = append(ids, c.Network.Spans[k].ID)
		}
	}
	if ids == nil {
		return nil
	}
	return infeasible("the limits leave no cycle to protect %s.\nOther cycles exist: raise %s", listSome(ids), limitFlags(c.Options))
}

// key explains the names in an exported model.
func (m *cycleModel) key() []string {
	lines := []string{"cycle_C: copies of cycle C, whose spans follow. A suffix xZ marks a size."}
	if m.sized {
		lines = append(lines, "reuse_K: modules of span K for which installed units stand in.")
	}
	for n, cycle := range m.cycles {
		labels := make([]string, len(cycle.Spans))
		for p, k := range cycle.Spans {
			labels[p] = m.spanLabel[k]
		}
		lines = append(lines, fmt.Sprintf("Cycle %d: %s", n+1, strings.Join(labels, " ")))
	}
	return lines
}

// planAt is the plan that a solver's point states.
func (m *cycleModel) planAt(values []float64) *cyclePlan {
	plan := m.newPlan()
	for n, cycle := range m.cycles {
		for z, copies := range wholeValues(m.copies[n], values) {
			plan.add(cycle, z, copies)
		}
	}
	return plan
}

// layoutAt is what a solver's point buys.
func (m *cycleModel) layoutAt(values []float64) *layout {
	l := m.builder.newLayout(nil)
	for k, vars := range m.buy {
		l.counts[k] = wholeValues(vars, values)
	}
	return l
}

// startFrom is a plan over the model's cycles as a MIP start.
func (m *cycleModel) startFrom(plan *cyclePlan, l *layout) []float64 {
	values := m.valuesOf(l)
	for n, cycle := range m.cycles {
		for z, v := range m.copies[n] {
			values[v] = float64(plan.copiesOf(cycle, z))
		}
	}
	return values
}
