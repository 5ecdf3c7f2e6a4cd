package search

import (
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

// fanOut is how many of the nearest spans a neighbourhood may grow by next, so that its shape varies.
const fanOut = 4

// Neighbourhood marks a number of spans that are near a node picked at random.
func Neighbourhood(g *routes.Graph, size int, random *rand.Rand) []bool {
	marks := make([]bool, g.NumSpans())
	from, _ := g.Ends(random.IntN(g.NumSpans()))
	for frontier := slices.Clone(g.Arcs(from)); size > 0 && len(frontier) > 0; {
		x := random.IntN(min(len(frontier), fanOut))
		arc := frontier[x]
		if frontier = slices.Delete(frontier, x, x+1); !marks[arc.Span] {
			marks[arc.Span], size = true, size-1
			frontier = append(frontier, g.Arcs(arc.To)...)
		}
	}
	return marks
}
