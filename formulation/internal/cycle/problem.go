package cycle

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// problem restates an instance for the p-cycle or the ring model. It never changes.
type problem struct {
	in         *instance.Instance
	graph      *routes.Graph
	catalogues capacity.Catalogues
	// routes holds each demand's route, and working each span's units.
	routes  []routes.Route
	working []int
	bridge  []bool
	// wanted is the units to protect on each span, and allWanted their sum.
	wanted    []int
	allWanted int

	ring bool
	// sized says that a ring is made of modules of its own size.
	sized bool
	// sizes are the units that one copy may protect on a side, smallest first.
	sizes  []int
	limits routes.CycleLimits
}

// Validate implements search.Scheme.
func (Scheme) Validate(n *networks.Network, model design.Model, o design.Options) error {
	shared := slices.IndexFunc(n.RiskGroups, func(g networks.RiskGroup) bool { return len(g.Spans) > 1 })
	switch {
	case o.Routes != 0:
		return fault.Errorf("model %s restores over cycles, and takes no %s: use %s, %s or %s", model, fault.Routes, fault.MaxHops, fault.MaxLength, fault.MaxExposure)
	case o.MaxHops == 1 || o.MaxExposure > 0 && o.MaxExposure < 2:
		return fault.Errorf("a cycle has at least 2 spans: raise %s or %s", fault.MaxHops, fault.MaxExposure)
	case shared >= 0 && !o.SkipUnprotectable:
		return fault.Errorf("model %s protects against single cuts, not against risk groups such as %s.\n"+
			"Use %s scp, or add %s to design for single cuts and list the groups that leave units down",
			model, n.RiskGroups[shared].ID, fault.Model, fault.SkipUnprotectable)
	}
	return nil
}

// newProblem routes the demands, and refuses what no cycles could protect.
func newProblem(ctx context.Context, in *instance.Instance) (p *problem, err error) {
	o, spans := in.Options, in.Graph.NumSpans()
	p = &problem{
		in: in, graph: in.Graph, catalogues: in.Catalogues, working: make([]int, spans), bridge: make([]bool, spans),
		ring: in.Model == design.Ring, sizes: []int{1},
		limits: routes.CycleLimits{MaxHops: o.MaxHops, MaxLength: o.MaxLength, MaxExposure: o.MaxExposure},
	}
	if p.sized = p.ring && len(o.Modules) > 0; p.sized {
		p.sizes = nil
		for _, module := range o.Modules {
			p.sizes = append(p.sizes, module.Size)
		}
	}
	if p.ring && o.MaxExposure > 0 { // a ring has no straddlers
		p.limits.MaxExposure = 0
		if hops := int(min(o.MaxExposure, float64(spans))); o.MaxHops == 0 || hops < o.MaxHops {
			p.limits.MaxHops = hops
		}
	}
	if p.routes, err = in.ShortestRoutes(ctx); err != nil {
		return nil, err
	}
	for i, route := range p.routes {
		for _, k := range route {
			p.working[k] += in.Demands[i].Units
		}
	}
	for _, k := range in.Graph.Bridges() {
		p.bridge[k] = true
	}
	for k := range spans {
		p.working[k] += in.GivenWorking(k)
		if p.wanted = append(p.wanted, p.working[k]); p.bridge[k] {
			p.wanted[k] = 0
		}
		p.allWanted += p.wanted[k]
	}
	return p, p.checkSpans()
}

// checkSpans names loaded bridges, or a span whose limit is too low for its own working units.
func (p *problem) checkSpans() error {
	if ids := p.spanIDs(func(k int) bool { return p.wanted[k] < p.working[k] }); ids != nil && !p.in.Options.SkipUnprotectable {
		return fault.Disconnected(fault.Plural("the bridge", ids))
	}
	for k, c := range p.catalogues {
		least := p.beside(k)
		if p.ring {
			least += 2 * p.wanted[k]
		}
		if least > c.Ceiling() {
			needs := fmt.Sprintf("carries %d working units, for which model %s needs a capacity of %d", p.working[k], p.in.Model, least)
			return p.in.TooSmall(k, needs, errors.New(": raise it"))
		}
	}
	return nil
}

// checkCovered names the spans that want protection, and that none of all the
// eligible cycles gives it.
func (p *problem) checkCovered(cycles []routes.Cycle) error {
	lacking := slices.Clone(p.wanted)
	for _, cycle := range cycles {
		p.eachProtected(cycle, func(k, _ int) { lacking[k] = 0 })
	}
	if ids := p.spanIDs(func(k int) bool { return lacking[k] > 0 }); ids != nil {
		return fault.Infeasible("the limits leave no cycle to protect %s.\nOther cycles exist: raise %s", fault.List(ids), fault.Limits(p.in.Options))
	}
	return nil
}

func (p *problem) spanIDs(listed func(k int) bool) (ids []string) {
	for k, span := range p.in.Network.Spans {
		if listed(k) {
			ids = append(ids, span.ID)
		}
	}
	return ids
}

// eachProtected visits the spans that a cycle protects, with their number of sides.
func (p *problem) eachProtected(cycle routes.Cycle, visit func(k, sides int)) {
	for _, k := range cycle.Spans {
		visit(k, 1)
	}
	if !p.ring {
		for _, k := range cycle.Straddlers {
			visit(k, 2)
		}
	}
}

// held is the capacity that a cycle takes on its spans for each unit of its size.
func (p *problem) held() int {
	if p.ring {
		return 2
	}
	return 1
}

// roundUp raises units to a multiple of what divides every size.
func (p *problem) roundUp(units int) int {
	step := 0
	for _, size := range p.sizes {
		step = capacity.GCD(step, size)
	}
	return step * capacity.CeilDiv(units, step)
}

func (p *problem) workingOn(k int) int { return p.working[k] }

// beside is the capacity that a span needs outside its cycles.
func (p *problem) beside(k int) int {
	if p.ring && !p.bridge[k] {
		return 0
	}
	return p.working[k]
}

// unitPrice is what a unit costs on span k in a cycle of size z, at the least.
func (p *problem) unitPrice(k, z int) float64 {
	if !p.sized {
		z = p.catalogues[k].Bulk
	}
	return p.catalogues[k].UnitPrice(z)
}
