package cycle

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// mostListed keeps a model that lists every cycle within about a gigabyte.
const mostListed = 250_000

// model is a linear model of cycles. Its symbols, beside n and s of capacity.Columns:
//
//	x_cz ∈ {0, 1, …}  copies of cycle c that have size Z_z; a p-cycle has size 1
//	t_kz              Σ_{c ∋ k} x_cz, the copies that pass over span k
type model struct {
	p      *problem
	mip    *solver.Model
	bought *capacity.Columns
	cycles []routes.Cycle
	copies [][]solver.Var // x
}

// newModel buys capacity at least cost, and has no cycles yet.
func (p *problem) newModel(prices capacity.Scale) *model {
	m := &model{p: p, mip: new(solver.Model)}
	m.bought = p.catalogues.AddColumns(m.mip, p.in.SpanLabels, func(k int) (solver.Expr, int) {
		return solver.Expr{Constant: float64(p.working[k])}, p.beside(k) + p.held()*p.allWanted
	})
	for k, c := range p.catalogues {
		for z := 0; z < len(p.sizes) && p.sized && !p.bridge[k]; z++ { // no larger module stands in for a ring's own
			m.mip.SetBounds(m.bought.Buy[k][z], 0, float64(min(c.Room/p.sizes[z], 2*(p.allWanted/p.sizes[z]+len(p.working)))))
		}
	}
	m.bought.MinimiseCost(prices)
	return m
}

func (m *model) addVar(name string, upper float64, integer bool) solver.Var {
	return m.mip.AddVar(solver.Variable{Name: name, Upper: upper, Integer: integer})
}

// over makes just these cycles eligible, and returns m.
func (m *model) over(cycles []routes.Cycle) *model {
	p := m.p
	through, protected := make([][]solver.Expr, len(p.working)), make([]solver.Expr, len(p.working))
	for k := range through {
		through[k] = make([]solver.Expr, len(p.sizes))
	}
	for n, cycle := range cycles {
		copies := make([]solver.Var, len(p.sizes))
		for z, size := range p.sizes {
			copies[z] = m.addVar(p.bySize("cycle_"+strconv.Itoa(n+1), z), math.Inf(1), true)
			p.eachProtected(cycle, func(k, sides int) { protected[k].Add(float64(sides*size), copies[z]) })
			for _, k := range cycle.Spans {
				through[k][z].Add(1, copies[z])
			}
		}
		m.cycles, m.copies = append(m.cycles, cycle), append(m.copies, copies)
	}
	for k := range through {
		m.protect(k, protected[k])
		m.holdCycles(k, through[k])
	}
	return m
}

func (p *problem) bySize(label string, z int) string {
	if p.sized {
		return label + "_x" + strconv.Itoa(p.sizes[z])
	}
	return label
}

// protect gives every working unit of span k a side of some cycle.
//
//	Σ_{c ∋ k} x_c + 2·Σ_{c straddled by k} x_c ≥ w_k    for p-cycles
//	Σ_z Z_z·t_kz ≥ w_k                                  for rings
func (m *model) protect(k int, protected solver.Expr) {
	if p := m.p; p.wanted[k] > 0 {
		m.mip.AtLeast("protect_"+p.in.SpanLabels[k], protected, float64(p.roundUp(p.wanted[k])))
	}
}

// holdCycles makes room on span k for the cycles over it.
//
//	s_k ≥ t_k            for p-cycles
//	w_k + s_k ≥ 2·t_k    for rings of size 1
func (m *model) holdCycles(k int, through []solver.Expr) {
	p := m.p
	if p.sized && !p.bridge[k] {
		m.holdSizedRings(k, through)
		return
	}
	left := solver.Expr{Constant: float64(p.working[k] - p.beside(k))}
	left.Add(1, m.bought.Spare[k])
	left.AddExpr(-float64(p.held()), through[0])
	m.mip.AtLeast("hold_"+p.in.SpanLabels[k], left, 0)
}

// holdSizedRings buys two modules of its own size for each ring, except the
// u_kz ∈ {0, 1, …} for which installed units stand in.
//
//	n_kz + u_kz ≥ 2·t_kz    for each size z
//	Σ_z Z_z·u_kz ≤ installed_k
func (m *model) holdSizedRings(k int, through []solver.Expr) {
	installed, label := m.p.catalogues[k].Installed, m.p.in.SpanLabels[k]
	var reused solver.Expr
	for z, size := range m.p.sizes {
		var left solver.Expr
		left.Add(1, m.bought.Buy[k][z])
		left.AddExpr(-2, through[z])
		if installed >= size {
			reuse := m.addVar(m.p.bySize("reuse_"+label, z), float64(installed/size), true)
			left.Add(1, reuse)
			reused.Add(float64(size), reuse)
		}
		m.mip.AtLeast(m.p.bySize("hold_"+label, z), left, 0)
	}
	if len(reused.Terms) > 0 {
		m.mip.AtMost("installed_"+label, reused, float64(installed))
	}
}

// wholeModel is the model of all eligible cycles.
func (p *problem) wholeModel(ctx context.Context, prices capacity.Scale) (*model, error) {
	most := mostListed / len(p.sizes)
	cycles, err := p.graph.Cycles(ctx, p.limits, most)
	if errors.Is(err, routes.ErrTooManyCycles) {
		err = fault.Errorf("%w: a whole model takes at most %d. Limit them with %s, %s or %s, or let %s pick among them all with %s",
			err, most, fault.MaxHops, fault.MaxLength, fault.MaxExposure, fault.Solve, fault.NotWhole)
	}
	if err != nil {
		return nil, err
	}
	return p.newModel(prices).over(cycles), p.checkCovered(cycles)
}

// Whole implements search.Scheme. The model lists every cycle, and has no flows to relax.
func (Scheme) Whole(ctx context.Context, in *instance.Instance, _ bool) (*search.WholeModel, error) {
	p, err := newProblem(ctx, in)
	if err != nil {
		return nil, err
	}
	m, err := p.wholeModel(ctx, capacity.Unscaled)
	if err != nil {
		return nil, err
	}
	key := append(search.CostKey(), "cycle_C: copies of cycle C, whose spans follow. A suffix xZ marks a size.")
	if p.sized {
		key = append(key, "reuse_K: modules of span K for which installed units stand in.")
	}
	for n, cycle := range m.cycles {
		labels := make([]string, len(cycle.Spans))
		for x, k := range cycle.Spans {
			labels[x] = in.SpanLabels[k]
		}
		key = append(key, fmt.Sprintf("Cycle %d: %s", n+1, strings.Join(labels, " ")))
	}
	return &search.WholeModel{Core: m.mip, Key: key, Design: func(_ context.Context, values []float64) (*design.Design, error) {
		return m.planAt(values).design(m.bought.PurchaseAt(values)), nil
	}}, nil
}

// planAt is the plan that a solver's point states.
func (m *model) planAt(values []float64) *plan {
	pl := m.p.newPlan()
	for n, cycle := range m.cycles {
		for z, copies := range capacity.WholeValues(m.copies[n], values) {
			pl.add(cycle, z, copies)
		}
	}
	return pl
}

// start is a plan over the model's cycles, and its purchase, as a MIP start.
func (m *model) start(pl *plan, bought *capacity.Purchase) []float64 {
	values := m.bought.Start(bought, m.p.workingOn)
	for n, cycle := range m.cycles {
		at, chosen := pl.index[instance.Key(cycle.Spans)]
		for z, v := range m.copies[n] {
			if values[v] = 0; chosen {
				values[v] = float64(pl.chosen[at].copies[z])
			}
		}
	}
	return values
}
