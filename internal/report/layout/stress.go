package layout

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/spanplan/spanplan/routes"
)

const (
	// Networks up to this many spans are drawn several ways, and the clearest is kept.
	fewSpans = 150
	attempts = 12
	rounds   = 200
	// hop is the distance wanted across a span of median length.
	hop = 10
)

// automatic draws a graph so that distances on the map are close to distances
// through it, by stress majorisation (Gansner, Koren and North, 2004).
func automatic(g *routes.Graph) []Point {
	random := rand.New(rand.NewPCG(1, 1))
	var best []Point
	least := math.Inf(1)
	for _, byLength := range []bool{true, false} {
		d := measure(g, byLength)
		terms := d.terms()
		for attempt := range attempts {
			points := make([]Point, g.NumNodes())
			blur := 0.01 * hop // parts nodes that have the same neighbours
			if attempt == 0 {
				d.project(points)
			} else {
				blur = 3 * hop
			}
			for v := range points {
				points[v] += complex(blur*random.Float64(), blur*random.Float64())
			}
			relax(points, terms)
			if g.NumSpans() > fewSpans {
				return landscape(points)
			}
			// A later attempt must be clearly better, as the first is truest to the lengths.
			if c := clutter(g, points); c < 0.8*least {
				best, least = points, c
			}
		}
	}
	return landscape(best)
}

// project gives a first drawing by pivot MDS (Brandes and Pich, 2006).
func (d *distances) project(points []Point) {
	nodes, pivots := len(points), min(len(d.fromPivot), 50)
	if pivots < 2 {
		return
	}
	squares := mat.NewDense(nodes, pivots, nil)
	squares.Apply(func(v, p int, _ float64) float64 { return d.fromPivot[p][v] * d.fromPivot[p][v] }, squares)
	ofNode, ofPivot := make([]float64, nodes), make([]float64, pivots)
	for v := range nodes {
		for p, square := range squares.RawRowView(v) {
			ofNode[v] += square / float64(pivots)
			ofPivot[p] += square / float64(nodes)
		}
	}
	overall := mat.Sum(squares) / float64(nodes*pivots)
	squares.Apply(func(v, p int, square float64) float64 { return square - ofNode[v] - ofPivot[p] + overall }, squares)
	var svd mat.SVD
	if !svd.Factorize(squares, mat.SVDThinU) {
		return
	}
	var axes mat.Dense
	svd.UTo(&axes)
	values := svd.Values(nil)
	for v := range points {
		points[v] = complex(axes.At(v, 0), axes.At(v, 1)*math.Sqrt(values[1]/values[0]))
	}
	low, high := bounds(points)
	for v := range points {
		points[v] = Scale(points[v], slices.Max(d.fromPivot[0])/cmplx.Abs(high-low))
	}
}

// relax moves each node in turn to the weighted mean of where its terms want it.
func relax(points []Point, terms [][]term) {
	for range rounds {
		for v, wishes := range terms {
			var sum Point
			total := 0.0
			for _, t := range wishes {
				away := points[v] - points[t.other]
				sum += Scale(points[t.other]+Scale(away, t.distance/math.Sqrt(Dot(away, away)+1e-12)), t.weight)
				total += t.weight
			}
			if total > 0 {
				points[v] = Scale(sum, 1/total)
			}
		}
	}
}

// clutter counts crossings, and more heavily the nodes that seem to lie on a span.
func clutter(g *routes.Graph, points []Point) (sum float64) {
	for k := range g.NumSpans() {
		a, b := g.Ends(k)
		for other := range k {
			if c, d := g.Ends(other); cross(points[a], points[b], points[c], points[d]) {
				sum++
			}
		}
		for v, p := range points {
			if v != a && v != b && clearance(p, points[a], points[b]) < 0.1*hop {
				sum += 3
			}
		}
	}
	return sum
}

// landscape turns a drawing so that its longest axis is level.
func landscape(points []Point) []Point {
	middle := mean(points)
	var spread Point
	for _, p := range points {
		spread += (p - middle) * (p - middle)
	}
	for v, p := range points {
		points[v] = (p - middle) * cmplx.Rect(1, -cmplx.Phase(spread)/2)
	}
	return points
}
