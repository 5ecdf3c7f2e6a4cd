package rows

import (
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// budgetLeeway loosens the budget's row by more than a solver can err in adding
// up a wide range of prices. A design is still held to the budget itself.
const budgetLeeway = 1e-9

// Builder assembles a linear model. Its symbols, beside n and s of capacity.Columns:
//
//	g_dq ∈ {0, 1, …}  units of demand d on its working route q (joint models)
//	w_tk              working units of tier t on span k, a constant if routing is fixed
//	r_k               the units of span k that a failure must reroute
//	N_ij ≥ 0          units left down when spans i and j fail (DFMR, TCMF)
//
// Every builder of a problem gives w, n, y and s the same handles, and g too unless it is over all routes.
type Builder struct {
	Problem *problem.Problem
	Model   *solver.Model
	Bought  *capacity.Columns
	// Routes lists the working routes in the model. Like Split, it is nil if routing is fixed.
	Routes [][]routes.Route
	Split  [][]solver.Var                  // g
	Load   [problem.NumTiers][]solver.Expr // w
	down   map[[2]int]solver.Var           // N
	// DemandRows and LoadRows are the rows that g enters.
	DemandRows []int
	LoadRows   [problem.NumTiers][]int
	// Flows lists the variables of AddFlows.
	Flows       []solver.Var
	commodities []*commodity
	// Stated holds the inequalities in the model.
	Stated Set
	// leastSpare and statedChains hold what has been added for each long chain.
	leastSpare   map[int]solver.Var
	statedChains map[int]bool
	// twins holds one of each set of twins, with the first span of each chain passed.
	twins Set
}

// New builds all but restoration: working routes, capacity bought from some
// catalogues on a scale of prices, and the objective.
func New(p *problem.Problem, catalogues capacity.Catalogues, prices capacity.Scale) *Builder {
	b := &Builder{Problem: p, Model: new(solver.Model), down: map[[2]int]solver.Var{}, leastSpare: map[int]solver.Var{}, statedChains: map[int]bool{}}
	b.routeDemands()
	usefulSpare := p.MostRerouted()
	b.Bought = catalogues.AddColumns(b.Model, p.SpanLabels, func(k int) (solver.Expr, int) {
		return b.Need(problem.Seizable, k), p.Most.Working(k) + usefulSpare
	})
	if p.Traits.Pairs == design.PairsMinimised {
		b.minimiseUnitsDown(prices)
	} else {
		b.Bought.MinimiseCost(prices)
	}
	return b
}

func name(parts ...string) string { return strings.Join(parts, "_") }

func (b *Builder) addVar(name string, upper float64, integer bool) solver.Var {
	return b.Model.AddVar(solver.Variable{Name: name, Upper: upper, Integer: integer})
}

// minimiseUnitsDown counts each pair in both orders. Its N_ij are added as
// rows come to need them.
//
//	minimise  2·Σ_{i<j} N_ij + the units that pairs disconnect
//	cost ≤ budget
func (b *Builder) minimiseUnitsDown(prices capacity.Scale) {
	b.Model.Offset = float64(b.Problem.SeveredUnits())
	if budget, given := b.Problem.Budget(); given {
		if prices.Wide {
			budget *= 1 + budgetLeeway
		}
		b.Model.AtMost("budget", b.Bought.Cost(prices), budget*prices.Factor)
	}
}

// unitsDown returns N_ij, and adds it if it is new.
func (b *Builder) unitsDown(pair [2]int) solver.Var {
	n, found := b.down[pair]
	if !found {
		p, i, j := b.Problem, pair[0], pair[1]
		n = b.Model.AddVar(solver.Variable{
			Name: name("down", p.SpanLabels[i], p.SpanLabels[j]), Cost: 2, Upper: float64(p.Most.Working(i) + p.Most.Working(j)),
		})
		b.down[pair] = n
	}
	return n
}

// Need is r_k, for a failure that restores tier t and the better ones.
func (b *Builder) Need(t problem.Tier, k int) (e solver.Expr) {
	for _, load := range b.Load[:t+1] {
		e.AddExpr(1, load[k])
	}
	return e
}

// usable is what restoration may take on span k: s_k and the seizable load.
func (b *Builder) usable(k int) (e solver.Expr) {
	e.Add(1, b.Bought.Spare[k])
	e.AddExpr(1, b.Load[problem.Seizable][k])
	return e
}
