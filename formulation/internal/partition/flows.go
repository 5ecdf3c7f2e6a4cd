package partition

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/solver"
)

const (
	// flowSides is how many cut-sets, the smallest, are checked with flows.
	flowSides = 600
	// alternations is how often the spans and the flows of a row are chosen in turn.
	alternations = 3
)

// Flow carries all the pairs that start at one node.
type Flow struct {
	Source int
	// Arcs has two expressions for each span: the units from its first end to its second, and back.
	Arcs [][2]solver.Expr
}

// crossing is a flow where it crosses a cut-set, away from its source.
type crossing struct {
	*Flow
	units float64
	// carried is the point's units on each span of the cut-set.
	carried []float64
}

// checkFlows looks for flow-cut-set rows. Some flows Q must cross a cut-set. On
// some of its spans A they need capacity, and on the others they are counted themselves:
//
//	Σ_{k ∈ A} capacity_k + Σ_{k ∉ A} flow_Qk ≥ units_Q
//
// Rounded, this says that a little traffic on a span takes more than a little of a module.
func (s *Separator) checkFlows() {
	for _, side := range s.sides[:min(len(s.sides), flowSides)] {
		var flows []crossing
		for f := range s.Flows {
			if c := s.cross(side, &s.Flows[f]); c.units > 0 {
				flows = append(flows, c)
			}
		}
		found := len(s.found)
		for _, divisor := range s.divisors {
			for x := range side.Spans {
				bought := make([]bool, len(side.Spans))
				bought[x] = true
				s.alternate(side, flows, divisor, bought)
				for x := range bought {
					bought[x] = !bought[x]
				}
				s.alternate(side, flows, divisor, bought)
			}
		}
		if len(s.found) > found { // the rows of one cut-set are much alike
			s.found = append(s.found[:found], slices.MinFunc(s.found[found:], capacity.Deeper))
		}
	}
}

func (s *Separator) cross(side Side, f *Flow) crossing {
	c := crossing{Flow: f, carried: make([]float64, len(side.Spans))}
	for _, pair := range s.from[f.Source] {
		if side.Inside[pair.From] != side.Inside[pair.To] {
			c.units += float64(pair.Units)
		}
	}
	for x, k := range side.Spans {
		c.carried[x] = s.away(side, f, k).Value(s.values)
	}
	return c
}

// away is a flow on span k in the direction that leaves its source's side.
func (s *Separator) away(side Side, f *Flow, k int) solver.Expr {
	first, _ := s.g.Ends(k)
	return f.Arcs[k][bit(side.Inside[first] != side.Inside[f.Source])]
}

// alternate starts from a choice of A, and chooses the best Q for it, the best A for that, and so on.
func (s *Separator) alternate(side Side, flows []crossing, divisor float64, bought []bool) {
	bought = slices.Clone(bought)
	chosen, carried := make([]bool, len(flows)), make([]float64, len(bought))
	r := capacity.NewMIR(mostModules*divisor, divisor)
	var slack float64
	for range alternations {
		modules := 0.0
		for x, k := range side.Spans {
			if bought[x] {
				modules += s.bought(k, r)
			}
		}
		missing := 1 - (modules - float64(int(modules)))
		if missing > 1-leastDepth {
			return
		}
		lack := 0.0
		clear(carried)
		for f, c := range flows {
			elsewhere := 0.0
			for x, units := range c.carried {
				if !bought[x] {
					elsewhere += units
				}
			}
			if chosen[f] = c.units*missing > elsewhere; chosen[f] {
				lack += c.units
				floats.Add(carried, c.carried)
			}
		}
		for x, k := range side.Spans {
			if bought[x] {
				lack -= float64(s.catalogues[k].Installed)
			}
		}
		if lack <= 0 {
			return
		}
		r = capacity.NewMIR(lack, divisor)
		slack = -r.Need
		changed := false
		for x, k := range side.Spans {
			byModules, byFlow := s.bought(k, r), carried[x]/r.Remainder()
			if better := byModules <= byFlow; better != bought[x] && s.catalogues[k].Installed == 0 {
				bought[x], changed = better, true
			}
			if bought[x] {
				slack += byModules
			} else {
				slack += byFlow
			}
		}
		if slack < -leastFlowDepth || !changed {
			break
		}
	}
	if slack < -leastFlowDepth {
		s.noteFlows(side, flows, chosen, bought, r, slack)
	}
}

const mostModules, leastFlowDepth = 1e9, 0.02

// bought is what span k's purchase counts for in a rounded row.
func (s *Separator) bought(k int, r capacity.MIR) (sum float64) {
	for _, m := range s.modules[k] {
		if n := s.values[m.count]; n > 0 {
			sum += r.Of(m.size) * n
		}
	}
	if y := s.cols.Build[k]; s.catalogues[k].Candidate {
		return min(sum, r.Need*s.values[y])
	}
	return sum
}

func (s *Separator) noteFlows(side Side, flows []crossing, chosen, bought []bool, r capacity.MIR, slack float64) {
	s.terms = s.terms[:0]
	var carried solver.Expr
	for x, k := range side.Spans {
		if bought[x] {
			s.addSpan(k, r.Need, func(_ int, size float64) float64 { return r.Of(size) })
			continue
		}
		for f, c := range flows {
			if chosen[f] {
				carried.AddExpr(1/r.Remainder(), s.away(side, c.Flow, k))
			}
		}
	}
	s.note(r.Need, slack, carried.Terms)
}
