package metric

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/routes"
)

const (
	// Cut-sets come from this many random spanning trees. Those with few spans
	// are both the likeliest to turn up and the most useful.
	spanningTrees = 400
	mostCutSets   = 3000
)

// requirement says that some spans need so many units between them.
type requirement struct {
	spans []int
	units int
}

// cutSets returns a family of requirements for each of many cut-sets δ. In each
// state f, the spans that survive must carry what has to cross:
//
//	Σ_{k ∈ δ \ f} y_k ≥ units_δf
func cutSets(p *traffic.Problem) (families [][]requirement) {
	fixed := make(traffic.Plan, len(p.Demands))
	for i, d := range p.Demands {
		if d.Fixed() {
			fixed[i].Shares = []traffic.Share{{Option: d.Options[0], Units: float64(d.Units)}}
		}
	}
	loads := p.Loads(fixed)
	for _, side := range sides(p.Graph) {
		if family := requirements(p, loads, side); len(family) > 0 {
			families = append(families, family)
		}
	}
	return families
}

// side is a set of nodes, with the spans that leave it.
type side struct {
	inside []bool
	spans  []int
}

// sides lists the single nodes, the ends of each span, and the parts into which
// each span of a spanning tree divides the nodes.
func sides(g *routes.Graph) (found []side) {
	known := map[string]bool{}
	add := func(nodes ...int) {
		spans := g.Cut(nodes)
		slices.Sort(spans)
		if key := traffic.Key(spans); !known[key] && len(spans) > 0 {
			inside := make([]bool, g.NumNodes())
			for _, v := range nodes {
				inside[v] = true
			}
			known[key], found = true, append(found, side{inside, spans})
		}
	}
	for v := range g.NumNodes() {
		add(v)
	}
	for k := range g.NumSpans() {
		a, b := g.Ends(k)
		add(a, b)
	}
	small, random := len(found), rand.New(rand.NewPCG(0, 0))
	for range spanningTrees {
		// Kruskal's method merges parts along random spans, and each part is one side.
		parts := make([]*[]int, g.NumNodes())
		for v := range parts {
			parts[v] = &[]int{v}
		}
		for _, k := range random.Perm(g.NumSpans()) {
			if a, b := g.Ends(k); parts[a] != parts[b] {
				merged := slices.Concat(*parts[a], *parts[b])
				for _, v := range merged {
					parts[v] = &merged
				}
				add(merged...)
			}
		}
	}
	slices.SortStableFunc(found[small:], func(a, b side) int { return cmp.Compare(len(a.spans), len(b.spans)) })
	return found[:min(len(found), small+mostCutSets)]
}

// requirements counts, for each state, the fixed working routes on the cut-set
// and one crossing for each other route that must join its two sides.
func requirements(p *traffic.Problem, fixed []float64, s side) (family []requirement) {
	always, copies, crossing := 0, 0, make([]int, len(p.Failures))
	for i := range p.Demands {
		d := &p.Demands[i]
		if s.inside[d.From] == s.inside[d.To] {
			continue
		}
		ridesAlong := d.Protection <= traffic.Shared && routes.Route(d.Spurs).Crosses(s.spans...)
		switch {
		case d.Fixed() && !ridesAlong:
			for _, duty := range d.Options[0].Duties {
				for _, state := range duty.Lit {
					crossing[state] += d.Units
				}
			}
		case d.Fixed():
		case d.Protection == traffic.None:
			copies += d.Units
		default:
			always += d.Units
			if d.Protection == traffic.Dedicated && !ridesAlong {
				copies += d.Units
			}
			for f := 1; f < len(crossing); f++ {
				if !p.Threatens(f, d) {
					crossing[f] -= d.Units
				}
			}
		}
	}
	crossing[traffic.Intact] += copies
	position := map[string]int{}
	for f, failure := range p.Failures {
		row := requirement{units: always + crossing[f]}
		for _, k := range s.spans {
			if slices.Contains(failure.Spans, k) {
				continue
			}
			row.spans, row.units = append(row.spans, k), row.units+int(fixed[k])
			if f != traffic.Intact && f < p.States() {
				row.units += int(fixed[f*p.Spans()+k])
			}
		}
		key := traffic.Key(row.spans)
		if at, known := position[key]; known {
			family[at].units = max(family[at].units, row.units)
		} else if row.units > 0 {
			position[key], family = len(family), append(family, row)
		}
	}
	return family
}
