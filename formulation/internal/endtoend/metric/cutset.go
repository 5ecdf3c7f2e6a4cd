package metric

import (
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/partition"
	"github.com/spanplan/spanplan/routes"
)

const (
	// Cut-sets come from this many random spanning trees.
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
	for _, side := range partition.Sides(p.Graph, spanningTrees, mostCutSets) {
		if family := requirements(p, loads, side); len(family) > 0 {
			families = append(families, family)
		}
	}
	return families
}

// requirements counts, for each state, the fixed working routes on the cut-set
// and one crossing for each other route that must join its two sides.
func requirements(p *traffic.Problem, fixed []float64, s partition.Side) (family []requirement) {
	always, copies, crossing := 0, 0, make([]int, len(p.Failures))
	for i := range p.Demands {
		d := &p.Demands[i]
		if s.Inside[d.From] == s.Inside[d.To] {
			continue
		}
		ridesAlong := d.Protection <= traffic.Shared && routes.Route(d.Spurs).Crosses(s.Spans...)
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
		for _, k := range s.Spans {
			if slices.Contains(failure.Spans, k) {
				continue
			}
			row.spans, row.units = append(row.spans, k), row.units+int(fixed[k])
			if f != traffic.Intact && f < p.States() {
				row.units += int(fixed[f*p.Spans()+k])
			}
		}
		key := instance.Key(row.spans)
		if at, known := position[key]; known {
			family[at].units = max(family[at].units, row.units)
		} else if row.units > 0 {
			position[key], family = len(family), append(family, row)
		}
	}
	return family
}
