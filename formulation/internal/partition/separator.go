package partition

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

const (
	// The cut-sets come from this many spanning trees at first, and some more for each point.
	firstTrees, mostSides, treesPerPoint = 1000, 6000, 20
	// mostDivisors is how many module sizes, the commonest, a row is rounded by.
	mostDivisors = 6
	// tightestSides are paired up as two of three parts.
	tightestSides = 200
	// A row is worth adding if it cuts off the point by this distance.
	leastDepth = 1e-3
)

// Pair is the units that must be carried between two nodes.
type Pair struct{ From, To, Units int }

// Crossing is the units that have one end on a side.
func (s Side) Crossing(pairs []Pair) (units int) {
	for _, pair := range pairs {
		if s.Inside[pair.From] != s.Inside[pair.To] {
			units += pair.Units
		}
	}
	return units
}

// Separator finds rows on a model's purchases that a point violates.
type Separator struct {
	// Flows, if the model has any, give further rows.
	Flows []Flow

	from       [][]Pair
	modules    [][]module
	g          *routes.Graph
	pairs      []Pair
	catalogues capacity.Catalogues
	cols       *capacity.Columns
	divisors   []float64
	random     *rand.Rand

	sideSet
	// lack is, for each side, the units that must cross beyond what is installed.
	lack []float64

	values []float64
	found  []capacity.RoundedRow
	// terms is scratch memory for one row.
	terms []solver.Term
}

// module is a column that may be above zero.
type module struct {
	count solver.Var
	size  float64
}

// NewSeparator is for columns that the catalogues added to a model. Its rows
// leave out the modules that the model bars, so those must stay barred.
func NewSeparator(g *routes.Graph, pairs []Pair, catalogues capacity.Catalogues, model *solver.Model, cols *capacity.Columns) *Separator {
	s := &Separator{
		g: g, pairs: pairs, from: make([][]Pair, g.NumNodes()), catalogues: catalogues, cols: cols, modules: make([][]module, len(catalogues)),
		random: rand.New(rand.NewPCG(1, 0)), sideSet: sideSet{g: g, sides: Sides(g, firstTrees, mostSides), known: map[string]bool{}},
	}
	for _, side := range s.sides {
		s.known[instance.Key(side.Spans)] = true
	}
	for _, pair := range pairs {
		s.from[pair.From] = append(s.from[pair.From], pair)
	}
	offers := map[float64]int{}
	for k, c := range catalogues {
		for m, count := range cols.Buy[k] {
			if size := float64(c.Modules[m].Size); model.Vars()[count].Upper > 0 {
				s.modules[k] = append(s.modules[k], module{count, size})
				offers[size]++
			}
		}
	}
	s.divisors = slices.SortedFunc(maps.Keys(offers), func(a, b float64) int { return cmp.Or(offers[b]-offers[a], cmp.Compare(a, b)) })
	s.divisors = s.divisors[:min(len(s.divisors), mostDivisors)]
	return s
}

// Violated returns at most so many rows that cut a point off, the deepest first. Each is an expression that is ≥ 0.
func (s *Separator) Violated(values []float64, most int) (rows []solver.Expr) {
	s.values, s.found = values, nil
	for range treesPerPoint {
		s.contractByCapacity()
	}
	s.pairUp(s.checkSides())
	if len(s.found) < most && s.Flows != nil { // rows on purchases alone are shorter, and do more
		s.checkFlows()
	}
	slices.SortStableFunc(s.found, capacity.Deeper)
	known := map[string]bool{}
	for _, row := range s.found {
		if len(rows) == most {
			break
		}
		if key := fmt.Sprint(row.Expr); !known[key] {
			known[key], rows = true, append(rows, row.Expr)
		}
	}
	return rows
}

// contractByCapacity merges the best connected nodes first, so that little joins the parts that remain.
func (s *Separator) contractByCapacity() {
	order, strength := make([]int, s.g.NumSpans()), make([]float64, s.g.NumSpans())
	noise := s.random.Float64()
	for k := range order {
		order[k], strength[k] = k, (s.cols.Capacity(k).Value(s.values)+1)*math.Exp(noise*s.random.NormFloat64())
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(strength[b], strength[a]) })
	s.checkConnected(identity(s.g.NumNodes()), s.g.NumNodes())
	contract(s.g, order, func(merged, partOf []int, parts int) {
		s.add(merged)
		if parts >= 3 {
			s.checkConnected(partOf, parts)
			s.checkHalfSum(partOf)
		}
	})
}

func identity(n int) []int {
	list := make([]int, n)
	for v := range list {
		list[v] = v
	}
	return list
}

// checkSides rounds the row of each cut-set δ, and returns the sides whose rows are tightest.
//
//	Σ_{k ∈ δ} capacity_k ≥ the units that cross δ
func (s *Separator) checkSides() (tightest []Side) {
	for _, side := range s.sides[len(s.lack):] {
		lack := side.Crossing(s.pairs)
		for _, k := range side.Spans {
			lack -= s.catalogues[k].Installed
		}
		s.lack = append(s.lack, float64(lack))
	}
	slack := slices.Repeat([]float64{math.Inf(1)}, len(s.sides))
	for x, side := range s.sides {
		for _, divisor := range s.divisors {
			if r := capacity.NewMIR(s.lack[x], divisor); s.lack[x] > 0 {
				slack[x] = min(slack[x], s.check(side.Spans, r.Need, func(_ int, size float64) float64 { return r.Of(size) }))
			}
		}
	}
	order := identity(len(s.sides))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(max(slack[a], leastDepth), max(slack[b], leastDepth)) })
	for _, x := range order[:min(len(order), tightestSides)] {
		if slack[x] < 1 {
			tightest = append(tightest, s.sides[x])
		}
	}
	return tightest
}

// pairUp checks the three parts that two cut-sets make, where they share a span and do not cross.
func (s *Separator) pairUp(sides []Side) {
	partOf := make([]int, s.g.NumNodes())
	for x, a := range sides {
		for _, b := range sides[:x] {
			if !routes.Route(a.Spans).Crosses(b.Spans...) {
				continue
			}
			var sizes [4]int
			for v := range partOf {
				partOf[v] = bit(a.Inside[v]) + 2*bit(b.Inside[v])
				sizes[partOf[v]]++
			}
			if slices.Contains(sizes[:], 0) {
				s.checkHalfSum(partOf)
			}
		}
	}
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

// between lists the spans that join two parts.
func (s *Separator) between(partOf []int) (spans []int) {
	for k := range s.g.NumSpans() {
		if a, b := s.g.Ends(k); partOf[a] != partOf[b] {
			spans = append(spans, k)
		}
	}
	return spans
}

// checkHalfSum adds up the rounded rows of all the parts. That counts each span
// twice, so the sum is halved and rounded again. With three parts, it is the three-partition row.
func (s *Separator) checkHalfSum(partOf []int) {
	spans, lack := s.between(partOf), make([]float64, slices.Max(partOf)+1)
	for _, pair := range s.pairs {
		if a, b := partOf[pair.From], partOf[pair.To]; a != b {
			lack[a] += float64(pair.Units)
			lack[b] += float64(pair.Units)
		}
	}
	for _, k := range spans {
		a, b := s.g.Ends(k)
		lack[partOf[a]] -= float64(s.catalogues[k].Installed)
		lack[partOf[b]] -= float64(s.catalogues[k].Installed)
	}
	parts := make([]capacity.MIR, len(lack))
	for _, divisor := range s.divisors {
		sum := 0.0
		for x := range parts {
			parts[x] = capacity.NewMIR(max(0, lack[x]), divisor)
			sum += parts[x].Need
		}
		if half := capacity.NewMIR(sum, 2); half.Remainder() < 2 {
			s.check(spans, half.Need, func(k int, size float64) float64 {
				a, b := s.g.Ends(k)
				return half.Of(parts[partOf[a]].Of(size) + parts[partOf[b]].Of(size))
			})
		}
	}
}

// checkConnected counts the spans that must have capacity, for the parts that exchange traffic to be joined.
//
//	Σ_{k between parts} open_k ≥ parts − groups of parts that exchange traffic
func (s *Separator) checkConnected(partOf []int, parts int) {
	group := identity(len(partOf))
	find := func(v int) int {
		for group[v] != v {
			group[v], v = group[group[v]], group[v]
		}
		return v
	}
	need := 0
	for _, pair := range s.pairs {
		if a, b := find(partOf[pair.From]), find(partOf[pair.To]); a != b {
			if group[a], need = b, need+1; need == parts-1 {
				break
			}
		}
	}
	spans := s.between(partOf)
	empty := slices.DeleteFunc(slices.Clone(spans), func(k int) bool { return s.catalogues[k].Installed > 0 })
	if need -= len(spans) - len(empty); need > 0 {
		s.checkCapped(empty, float64(need), 1, func(int, float64) float64 { return 1 })
	}
}

// check notes the row Σ_k Σ_m coef(k, size_m)·n_km ≥ need if the point violates it, and returns its slack.
func (s *Separator) check(spans []int, need float64, coef func(span int, size float64) float64) float64 {
	return s.checkCapped(spans, need, need, coef)
}

// checkCapped is check for a row to which no span can add more than some cap. A
// candidate then counts for that if it is built, where this makes a tighter row.
func (s *Separator) checkCapped(spans []int, need, most float64, coef func(span int, size float64) float64) (slack float64) {
	s.terms, slack = s.terms[:0], -need
	for _, k := range spans {
		slack += s.addSpan(k, most, coef)
	}
	if slack < 0 {
		s.note(need, slack, nil)
	}
	return slack
}

// addSpan adds span k's terms to the row under way, and returns their value.
func (s *Separator) addSpan(k int, most float64, coef func(span int, size float64) float64) (sum float64) {
	first := len(s.terms)
	for _, m := range s.modules[k] {
		a := coef(k, m.size)
		s.terms, sum = append(s.terms, solver.Term{Var: m.count, Coef: a}), sum+a*s.values[m.count]
	}
	if y := s.cols.Build[k]; s.catalogues[k].Candidate && most*s.values[y] < sum {
		s.terms, sum = append(s.terms[:first], solver.Term{Var: y, Coef: most}), most*s.values[y]
	}
	return sum
}

// note keeps the row under way, with some flows, if it cuts deep enough. Its depth is measured among the purchases.
func (s *Separator) note(need, slack float64, flows []solver.Term) {
	norm := 0.0
	for _, t := range s.terms {
		norm += t.Coef * t.Coef
	}
	if depth := -slack / math.Sqrt(norm); depth > leastDepth && norm > 0 {
		s.found = append(s.found, capacity.RoundedRow{Expr: solver.Expr{Terms: slices.Concat(s.terms, flows), Constant: -need}, Depth: depth})
	}
}
