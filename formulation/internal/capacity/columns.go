package capacity

import (
	"math"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/solver"
)

// Columns stand for a purchase in a linear model:
//
//	n_km ∈ {0, 1, …}  modules of kind m bought for span k
//	y_k ∈ {0, 1}      whether candidate span k is built
//	s_k ≥ 0           spare units on span k
type Columns struct {
	catalogues Catalogues
	model      *solver.Model
	Buy        [][]solver.Var     // n
	Build      map[int]solver.Var // y, for the candidates alone
	Spare      []solver.Var       // s
	// costs has each of n and y with its cost.
	costs []solver.Term
	// most is the capacity that each span can put to use.
	most []int
	// dearest is the cost above which Cost has barred modules.
	dearest float64
}

// AddColumns buys what each span lacks, within its limit. For each span, use
// gives its working units w_k, and the most capacity that it can put to use.
//
//	w_k + s_k = installed_k + Σ_m size_m·n_km         for each span k
//	installed_k + Σ_m size_m·n_km ≤ max_capacity_k    where there is a limit
//	Σ_m n_km ≤ 1                                      where only one module is allowed
//	Σ_m size_m·n_km ≤ M_k·y_k                         for each candidate
func (cs Catalogues) AddColumns(model *solver.Model, labels []string, use func(span int) (working solver.Expr, most int)) *Columns {
	cols := &Columns{catalogues: cs, model: model, Buy: make([][]solver.Var, len(cs)), Build: map[int]solver.Var{}, dearest: math.Inf(1)}
	for k, c := range cs {
		working, most := use(k)
		cols.most = append(cols.most, most)
		for m, module := range c.Modules {
			name := "buy_" + labels[k]
			if m == len(c.asBuilt.Modules) {
				name += "_installed"
			} else if !c.ByUnit {
				name += "_x" + strconv.Itoa(module.Size)
			}
			cols.Buy[k] = append(cols.Buy[k], model.AddVar(solver.Variable{Name: name, Upper: float64(c.MostOf(m, most)), Integer: true}))
			cols.costs = append(cols.costs, solver.Term{Var: cols.Buy[k][m], Coef: module.Cost})
		}
		cols.Spare = append(cols.Spare, model.AddVar(solver.Variable{Name: "spare_" + labels[k], Upper: math.Inf(1)}))

		var unused solver.Expr
		unused.AddExpr(1, working)
		unused.Add(1, cols.Spare[k])
		unused.AddExpr(-1, cols.Capacity(k))
		model.Equal("capacity_"+labels[k], unused, 0)
		if c.Limited() && len(c.Modules) > 1 {
			model.AtMost("limit_"+labels[k], cols.Capacity(k), float64(c.Installed+c.Room))
		}
		if c.OnlyOne {
			var count solver.Expr
			for _, n := range cols.Buy[k][:len(c.asBuilt.Modules)] {
				count.Add(1, n)
			}
			model.AtMost("one_"+labels[k], count, 1)
		}
		if c.Candidate {
			cols.addBuild(k, labels[k], most)
		}
	}
	return cols
}

// addBuild ties a candidate's capacity to its being built. A cheapest purchase
// exceeds the most that is of use by less than a module. Alone, this row gives a weak bound.
func (cols *Columns) addBuild(k int, label string, most int) {
	c, y := cols.catalogues[k], cols.model.AddVar(solver.Variable{Name: "build_" + label, Upper: 1, Integer: true})
	cols.Build[k], cols.costs = y, append(cols.costs, solver.Term{Var: y, Coef: c.Charge})
	e := cols.Capacity(k)
	e.Add(-float64(min(most+c.largest()-1, c.Room)), y)
	cols.model.AtMost("built_"+label, e, 0)
	for _, n := range cols.Buy[k][len(c.asBuilt.Modules):] {
		cols.model.Equal("installed_"+label, solver.Expr{Terms: []solver.Term{{Var: n, Coef: 1}, {Var: y, Coef: -1}}}, 0)
	}
}

// Exists is y_k for a candidate, and 1 for any other span.
func (cols *Columns) Exists(k int) solver.Expr {
	if y, candidate := cols.Build[k]; candidate {
		return solver.Expr{Terms: []solver.Term{{Var: y, Coef: 1}}}
	}
	return solver.Expr{Constant: 1}
}

// Capacity is installed_k + Σ_m size_m·n_km.
func (cols *Columns) Capacity(k int) solver.Expr {
	e := solver.Expr{Constant: float64(cols.catalogues[k].Installed)}
	for m, n := range cols.Buy[k] {
		e.Add(float64(cols.catalogues[k].Modules[m].Size), n)
	}
	return e
}

// Cost returns Σ_k charge_k·y_k + Σ_m price_km·n_km on a scale. It bars what
// is too dear for that scale, so call it once the bounds are set.
func (cols *Columns) Cost(prices Scale) (e solver.Expr) {
	if cols.dearest = prices.Dearest; prices.Negligible > 0 {
		prices.Least = cols.leastPriced(prices.Negligible)
	}
	for _, t := range cols.costs {
		switch most := cols.model.Vars()[t.Var].Upper; {
		case t.Coef > prices.Dearest:
			cols.model.SetBounds(t.Var, 0, 0)
		case t.Coef == 0 && prices.TakeFree:
			cols.model.SetBounds(t.Var, most, most)
		default:
			e.Add(prices.Price(t.Coef), t.Var)
		}
	}
	return e
}

// MinimiseCost makes Cost the model's objective.
func (cols *Columns) MinimiseCost(prices Scale) {
	for _, term := range cols.Cost(prices).Terms {
		cols.model.SetCost(term.Var, term.Coef)
	}
}

// PurchaseAt is what a whole point buys.
func (cols *Columns) PurchaseAt(values []float64) *Purchase {
	p := cols.catalogues.NewPurchase()
	for k, vars := range cols.Buy {
		p.Counts[k] = WholeValues(vars, values)
	}
	return p
}

// WholeValues rounds a point's values of some variables.
func WholeValues(vars []solver.Var, values []float64) []int {
	whole := make([]int, len(vars))
	for x, v := range vars {
		whole[x] = int(math.Round(values[v]))
	}
	return whole
}

// Start is a purchase as a MIP start, with every other variable unknown.
func (cols *Columns) Start(p *Purchase, working func(span int) int) []float64 {
	values := slices.Repeat([]float64{math.NaN()}, len(cols.model.Vars()))
	for k, vars := range cols.Buy {
		for m, v := range vars {
			values[v] = float64(p.Counts[k][m])
		}
		values[cols.Spare[k]] = float64(p.Capacity(k) - working(k))
		if y, candidate := cols.Build[k]; candidate {
			values[y] = float64(min(1, p.Capacity(k)))
		}
	}
	return values
}
