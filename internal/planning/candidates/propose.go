// Package candidates proposes new spans for a design to choose from, and says
// what each one that it builds is for.
package candidates

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// DefaultDetour is the usual length of a cable route over the straight line.
const DefaultDetour = 1.3

// mostProposed is far more than a search can choose among in good time.
const mostProposed = 500

// Terms say how many spans to propose, and how to price them.
type Terms struct {
	Count          int
	BuildCostPerKm float64
	// Detour is a new span's length over the distance between its ends.
	Detour float64
}

// Propose returns the network with candidates added: first those that close
// spurs, then the shortest between sites that no span joins. It adds fewer than
// asked only if it runs out of such sites.
func Propose(ctx context.Context, n *networks.Network, terms Terms) (*networks.Network, error) {
	if err := terms.validate(n); err != nil {
		return nil, err
	}
	suggested, err := routes.SuggestSpans(ctx, n, terms.Count)
	if err != nil {
		return nil, err
	}
	c, g := n.Clone(), routes.NewGraph(n)
	bridges := len(g.Bridges())
	for _, span := range suggested {
		if span.Bridges < bridges {
			c.Spans = append(c.Spans, terms.price(n, freeID(c), span.From, span.To))
		}
		bridges = span.Bridges
	}
	for _, ends := range shortChords(c, terms.Count-(len(c.Spans)-len(n.Spans))) {
		c.Spans = append(c.Spans, terms.price(n, freeID(c), ends[0], ends[1]))
	}
	return c, c.Validate()
}

// CanPropose reports whether a model could be given proposed spans to choose from on a network.
func CanPropose(n *networks.Network, model design.Model) bool {
	traits := model.Traits()
	mayReroute := model.Joint() || traits.JointModel != "" || traits.Routing == design.EitherRouting
	return mayReroute && Terms{Count: 1, Detour: DefaultDetour}.validate(n) == nil
}

func (t Terms) validate(n *networks.Network) error {
	switch {
	case t.Count < 1 || t.Count > mostProposed:
		return fmt.Errorf("cannot propose %d candidate spans: ask for 1 to %d", t.Count, mostProposed)
	case !(t.BuildCostPerKm >= 0) || math.IsInf(t.BuildCostPerKm, 1):
		return fmt.Errorf("the build cost per km is %v: give 0 or more", t.BuildCostPerKm)
	case !(t.Detour >= 1 && t.Detour <= 10):
		return fmt.Errorf("the detour is %v: give a factor from 1 to 10, such as %v", t.Detour, DefaultDetour)
	case n.GivesWorking():
		return errors.New("new spans change the working routes, but this network fixes its spans' working units: give it demands instead")
	}
	for _, node := range n.Nodes {
		if _, placed := networks.Distance(node, n.Nodes[0]); !placed {
			if _, first := networks.Distance(n.Nodes[0], n.Nodes[0]); !first {
				node = n.Nodes[0]
			}
			return fmt.Errorf("site %q has no coordinates like the others', so new spans cannot be measured: give every site a latitude and longitude, or list the candidates with a build_cost", node.ID)
		}
	}
	return nil
}

// shortChords returns the nearest pairs of nodes that no span joins.
func shortChords(n *networks.Network, count int) [][2]int {
	type chord struct {
		ends     [2]int
		distance float64
	}
	g := routes.NewGraph(n)
	var chords []chord
	for a := range n.Nodes {
		for b := a + 1; b < len(n.Nodes); b++ {
			if !slices.ContainsFunc(g.Arcs(a), func(arc routes.Arc) bool { return arc.To == b }) {
				distance, _ := networks.Distance(n.Nodes[a], n.Nodes[b])
				chords = append(chords, chord{[2]int{a, b}, distance})
			}
		}
		slices.SortStableFunc(chords, func(x, y chord) int { return cmp.Compare(x.distance, y.distance) })
		chords = chords[:min(count, len(chords))]
	}
	pairs := make([][2]int, len(chords))
	for i, c := range chords {
		pairs[i] = c.ends
	}
	return pairs
}

// price sells capacity on a new span as on the old one nearest to it in length,
// in proportion to their lengths.
func (t Terms) price(n *networks.Network, id string, from, to int) networks.Span {
	distance, _ := networks.Distance(n.Nodes[from], n.Nodes[to])
	length := math.Round(1000*t.Detour*distance) / 1000
	like := slices.MinFunc(n.Spans, func(a, b networks.Span) int {
		return cmp.Compare(math.Abs(a.Length-length), math.Abs(b.Length-length))
	})
	scale := func(cost float64) float64 {
		if like.Length == 0 {
			return cost
		}
		return cost / like.Length * length
	}
	span := networks.Span{
		ID: id, From: n.Nodes[from].ID, To: n.Nodes[to].ID, Length: length, Cost: scale(like.Cost), BuildCost: new(t.BuildCostPerKm * length),
	}
	for _, module := range like.Modules {
		span.Modules = append(span.Modules, networks.Module{Size: module.Size, Cost: scale(module.Cost)})
	}
	return span
}

func freeID(n *networks.Network) string {
	for number := 1; ; number++ {
		id := fmt.Sprintf("new-%d", number)
		if !slices.ContainsFunc(n.Spans, func(s networks.Span) bool { return s.ID == id }) {
			return id
		}
	}
}
