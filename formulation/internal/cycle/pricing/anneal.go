package pricing

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

// Annealer improves cycles by simulated annealing, in a network of any size.
// A move swaps a stretch of the cycle for a short walk outside it.
type Annealer struct {
	g      *routes.Graph
	limits routes.CycleLimits
	random *rand.Rand
	prices Prices

	// spans[p] leads from nodes[p] to the next node, and place inverts nodes.
	nodes, spans, place []int
	// inside marks the cycle's nodes, or while a move is weighed, the new cycle's.
	inside []bool
	score
	walkNodes, walkSpans   []int
	otherNodes, otherSpans []int
}

// score measures a cycle. Joined counts its spans and straddlers together.
type score struct {
	gain, length float64
	joined       int
}

const (
	longestWalk    = 7
	longestStretch = 9
)

// NewAnnealer returns an Annealer that keeps within limits.
func NewAnnealer(g *routes.Graph, limits routes.CycleLimits, seed int) *Annealer {
	return &Annealer{
		g: g, limits: limits, random: rand.New(rand.NewPCG(uint64(seed), 0)),
		place: make([]int, g.NumNodes()), inside: make([]bool, g.NumNodes()),
	}
}

// Improve returns the best cycle that it meets in a number of moves from an
// eligible one. Heat is the loss of gain that early moves readily accept.
func (a *Annealer) Improve(start routes.Cycle, p Prices, moves int, heat float64) routes.Cycle {
	a.begin(start, p)
	best, most := slices.Clone(a.spans), a.gain
	for left := moves; left > 0; left-- {
		if a.move(heat*float64(left)/float64(moves)) && a.gain > most {
			best, most = append(best[:0], a.spans...), a.gain
		}
	}
	return a.g.CycleOf(best)
}

func (a *Annealer) begin(c routes.Cycle, p Prices) {
	clear(a.inside)
	a.prices, a.nodes, a.spans = p, a.nodes[:0], append(a.spans[:0], c.Spans...)
	a.score = score{p.Gain(c), a.g.Length(c.Spans...), len(c.Spans) + len(c.Straddlers)}
	node, _ := a.g.Ends(c.Spans[0])
	for place, k := range c.Spans {
		a.nodes, a.place[node], a.inside[node] = append(a.nodes, node), place, true
		node = a.g.Across(k, node)
	}
}

// move tries one swap, and reports whether it made it.
func (a *Annealer) move(heat float64) bool {
	n := len(a.nodes)
	from := a.random.IntN(n)
	to, found := a.walk(a.nodes[from])
	if !found {
		return false
	}
	stretch := (to - from + n) % n
	if stretch > longestStretch || n-stretch <= longestStretch && a.random.IntN(2) == 0 {
		from, stretch = to, n-stretch
		slices.Reverse(a.walkNodes)
		slices.Reverse(a.walkSpans)
	}
	if stretch > longestStretch {
		return false
	}
	before, hops := a.score, n-stretch+len(a.walkSpans)
	a.swap(from, stretch)
	if a.limits.Allow(hops, a.joined-hops, a.length) && (a.gain >= before.gain || a.random.Float64() < math.Exp((a.gain-before.gain)/heat)) {
		a.splice(from, stretch)
		return true
	}
	for _, node := range a.walkNodes {
		a.inside[node] = false
	}
	for p := 1; p < stretch; p++ {
		a.inside[a.nodes[(from+p)%n]] = true
	}
	a.score = before
	return false
}

// walk leaves the cycle at random, and returns the place where it meets it again.
func (a *Annealer) walk(start int) (place int, found bool) {
	a.walkNodes, a.walkSpans = a.walkNodes[:0], a.walkSpans[:0]
	n, at := len(a.spans), a.place[start]
	barred := [2]int{a.spans[at], a.spans[(at+n-1)%n]}
	for node := start; len(a.walkSpans) < longestWalk; {
		arcs := a.g.Arcs(node)
		pick := a.random.IntN(len(arcs))
		for tries := 0; tries < 2 && slices.Contains(barred[:], arcs[pick].Span); tries++ {
			pick = (pick + 1) % len(arcs)
		}
		arc := arcs[pick]
		if slices.Contains(barred[:], arc.Span) || arc.To == start || slices.Contains(a.walkNodes, arc.To) {
			break
		}
		if a.walkSpans = append(a.walkSpans, arc.Span); a.inside[arc.To] {
			return a.place[arc.To], true
		}
		node, a.walkNodes, barred = arc.To, append(a.walkNodes, arc.To), [2]int{arc.Span, arc.Span}
	}
	return 0, false
}

// swap scores the cycle that has the walk in place of a stretch.
func (a *Annealer) swap(from, stretch int) {
	for p := range stretch {
		at := (from + p) % len(a.nodes)
		if a.countSpan(a.spans[at], -1); p > 0 {
			a.countNode(a.nodes[at], -1)
		}
	}
	for _, k := range a.walkSpans {
		a.countSpan(k, 1)
	}
	for _, node := range a.walkNodes {
		a.countNode(node, 1)
	}
}

// countNode prices all spans between nodes of the cycle as straddlers, and
// countSpan corrects that for those on it.
func (a *Annealer) countNode(node, sign int) {
	a.inside[node] = sign > 0
	for _, arc := range a.g.Arcs(node) {
		if a.inside[arc.To] {
			a.gain += float64(sign) * a.prices.Across[arc.Span]
			a.joined += sign
		}
	}
}

func (a *Annealer) countSpan(k, sign int) {
	a.gain += float64(sign) * (a.prices.On[k] - a.prices.Across[k])
	a.length += float64(sign) * a.g.Length(k)
}

func (a *Annealer) splice(from, stretch int) {
	nodes, spans := a.otherNodes[:0], a.otherSpans[:0]
	nodes = append(nodes, a.nodes[from])
	nodes, spans = append(nodes, a.walkNodes...), append(spans, a.walkSpans...)
	for p := stretch; p < len(a.nodes); p++ {
		at := (from + p) % len(a.nodes)
		nodes, spans = append(nodes, a.nodes[at]), append(spans, a.spans[at])
	}
	a.nodes, a.spans, a.otherNodes, a.otherSpans = nodes, spans, a.nodes, a.spans
	for place, node := range nodes {
		a.place[node] = place
	}
}
