package heuristic

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/routes"
)

const (
	tolerance = capacity.Tolerance
	// nearlyWhole is how far a solver's capacity may be from the whole number that it means.
	nearlyWhole = 0.01
)

// Candidate is a design in whole units that has yet to be verified.
type Candidate struct {
	p *problem.Problem
	// Routes and Split give each demand's routes, and its units on each.
	Routes [][]routes.Route
	Split  [][]int
	Load   problem.Loads
	Bought *capacity.Purchase
	// wished, if not nil, is the fractional capacity that each span was rounded down from.
	wished []float64
}

// FirstRoutes puts each demand on its first route, and buys nothing.
func FirstRoutes(p *problem.Problem) *Candidate { return NewCandidate(p, p.Routes, nil) }

// NewCandidate routes the demands as split says, or on their first routes if it
// is nil. It buys nothing.
func NewCandidate(p *problem.Problem, lists [][]routes.Route, split [][]int) *Candidate {
	c := &Candidate{p: p, Routes: lists, Split: split, Load: p.Most, Bought: p.Catalogues.NewPurchase()}
	if split == nil {
		for i := range p.Demands {
			units := make([]int, len(lists[i]))
			units[0] = p.Demands[i].Units
			c.Split = append(c.Split, units)
		}
	}
	if p.Joint {
		c.Load = problem.NewLoads(p.Spans)
		for i, t := range p.Tiers {
			for q, route := range lists[i] {
				for _, k := range route {
					c.Load[t][k] += c.Split[i][q]
				}
			}
		}
	}
	return c
}

// Round rounds a solver's point, and returns nil if the rounded routing breaks
// a capacity limit. Capacity is rounded up, or down under a budget.
func Round(b *rows.Builder, values []float64) *Candidate {
	c := RoundRouting(b, values)
	_, budgeted := c.p.Budget()
	for k, catalogue := range c.p.Catalogues {
		wished := b.Bought.Capacity(k).Value(values)
		units := int(math.Ceil(wished - nearlyWhole))
		if budgeted {
			units = catalogue.Installed + (int(wished+nearlyWhole)-catalogue.Installed)/catalogue.Step*catalogue.Step
			c.wished = append(c.wished, wished)
		}
		if !c.Provide(k, min(units, catalogue.Ceiling())) {
			return nil
		}
	}
	return c
}

// RoundSpareDown rounds a point's routing, and gives each span the load of that
// and the point's spare, rounded down. On a long chain, Round would waste a
// fraction of a unit on every span.
func RoundSpareDown(b *rows.Builder, values []float64) *Candidate {
	c := RoundRouting(b, values)
	capacities := make([]int, c.p.Spans)
	for k, spare := range b.Bought.Spare {
		capacities[k] = min(c.Load.Working(k)+int(values[spare]+nearlyWhole), c.p.Catalogues[k].Ceiling())
	}
	return c.With(capacities)
}

// RoundRouting rounds a point's working routes, and buys nothing.
func RoundRouting(b *rows.Builder, values []float64) *Candidate {
	if !b.Problem.Joint {
		return FirstRoutes(b.Problem)
	}
	lists, shares := b.Routing(values)
	return RoundShares(b.Problem, lists, shares)
}

// RoundShares rounds each demand's units on its routes, and buys nothing.
func RoundShares(p *problem.Problem, lists [][]routes.Route, shares [][]float64) *Candidate {
	split := make([][]int, len(shares))
	for i := range shares {
		split[i] = apportion(p.Demands[i].Units, shares[i])
	}
	return NewCandidate(p, lists, split)
}

// apportion rounds shares to whole units that keep their total, by largest remainder.
func apportion(total int, shares []float64) []int {
	units, order := make([]int, len(shares)), make([]int, len(shares))
	for q, share := range shares {
		units[q], order[q] = int(max(0, share)), q
		total -= units[q]
	}
	remainder := func(q int) float64 { return shares[q] - float64(units[q]) }
	slices.SortStableFunc(order, func(p, q int) int { return cmp.Compare(remainder(q), remainder(p)) })
	for x := range max(0, total) {
		units[order[x%len(order)]]++
	}
	return units
}

// SpendUpTo rounds up again the spans that lost most by rounding down, as far as a budget goes.
func (c *Candidate) SpendUpTo(budget float64) {
	lost := func(k int) float64 {
		return (c.wished[k] - float64(c.Bought.Capacity(k))) / float64(c.p.Catalogues[k].Step)
	}
	var short []int
	for k := range c.wished {
		if lost(k) > nearlyWhole {
			short = append(short, k)
		}
	}
	slices.SortStableFunc(short, func(j, k int) int { return cmp.Compare(lost(k), lost(j)) })
	left := budget - c.Bought.Cost()
	for _, k := range short {
		if extra := c.Bought.ExtraCost(k, c.Bought.Capacity(k)+1); extra < left {
			c.Provide(k, c.Bought.Capacity(k)+1)
			left -= extra
		}
	}
}

// Adopt carries over the design of a problem that differs only in its budget or
// classes. Better classes take the routes that better classes had.
func Adopt(p *problem.Problem, old *design.Design) *Candidate {
	capacities := make([]int, p.Spans)
	for k, span := range old.Spans {
		capacities[k] = span.Working + span.Spare
	}
	if !p.Joint {
		return FirstRoutes(p).With(capacities)
	}
	return adoptRoutes(p, old).With(capacities)
}

func adoptRoutes(p *problem.Problem, old *design.Design) *Candidate {
	stock, lists, split := map[[3]string][]design.WorkingRoute{}, slices.Clone(p.Routes), make([][]int, len(p.Demands))
	byTier := func(a, b design.WorkingRoute) int {
		return int(problem.TierOf(old.Model, a.Class) - problem.TierOf(old.Model, b.Class))
	}
	for _, r := range slices.SortedStableFunc(slices.Values(old.WorkingRoutes), byTier) {
		key := [3]string{r.From, r.To, r.Demand}
		stock[key] = append(stock[key], r)
	}
	for t := range problem.NumTiers {
		for i, d := range p.Demands {
			if p.Tiers[i] != t {
				continue
			}
			split[i] = make([]int, len(lists[i]))
			wanted, offers := d.Units, stock[[3]string{d.From, d.To, d.ID}]
			for x, offer := range offers {
				route, taken := p.Route(offer.Spans), min(wanted, offer.Units)
				if !p.Allows(i, route) {
					continue
				}
				q := slices.IndexFunc(lists[i], func(r routes.Route) bool { return slices.Equal(r, route) })
				if q < 0 {
					q, lists[i], split[i] = len(lists[i]), append(slices.Clip(lists[i]), route), append(split[i], 0)
				}
				split[i][q], offers[x].Units, wanted = split[i][q]+taken, offer.Units-taken, wanted-taken
			}
			split[i][0] += wanted
		}
	}
	return NewCandidate(p, lists, split)
}

// Provide buys the cheapest modules that give span k a capacity, and at least
// its working units. It reports whether the span's limit allows that.
func (c *Candidate) Provide(k, capacity int) bool {
	return c.Bought.Provide(k, max(capacity, c.Load.Working(k)))
}

// With provides each span's capacity, and returns c, or nil if a limit is in the way.
func (c *Candidate) With(capacities []int) *Candidate {
	for k, capacity := range capacities {
		if !c.Provide(k, capacity) {
			return nil
		}
	}
	return c
}

// Usable is what restoration may take on span k.
func (c *Candidate) Usable(k int) int {
	return c.Bought.Capacity(k) - c.Load.UpTo(problem.Unprotected, k)
}

// Point is the candidate as inequalities see it. It leaves soft failures out.
func (c *Candidate) Point() *rows.Point {
	return rows.NewPoint(c.p.Spans,
		func(k int) float64 { return float64(c.Usable(k)) },
		func(t problem.Tier, k int) float64 { return float64(c.Load.UpTo(t, k)) })
}

// Start is the candidate as a MIP start. Flows are left unknown.
func (c *Candidate) Start(b *rows.Builder) []float64 {
	values := b.Bought.Start(c.Bought, c.Load.Working)
	for i := 0; i < len(b.Split) && !c.p.AllRoutes; i++ {
		for q, v := range b.Split[i] {
			values[v] = float64(c.Split[i][q])
		}
	}
	for t, loads := range b.Load {
		for k, load := range loads {
			for _, term := range load.Terms {
				values[term.Var] = float64(c.Load[t][k])
			}
		}
	}
	return values
}

// Design writes the candidate out, for the checker to plan its restoration.
func (c *Candidate) Design() *design.Design {
	d := c.p.NewDesign(c.Bought, c.Load.Working)
	d.WorkingRoutes = c.p.WorkingRoutes(c.Routes, c.Split)
	return d
}
