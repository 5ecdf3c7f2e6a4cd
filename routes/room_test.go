package routes_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// Lengths of 0, 1 and 2 make ties common. The last networks are large and dense, for long queues.
func TestRoomFinderAgreesWithFinder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 2000 {
		n, nodes, density := new(networks.Network), 2+random.IntN(25), 4
		if round >= 1980 {
			nodes, density = 200, 40
		}
		for v := range nodes {
			n.Nodes = append(n.Nodes, networks.Node{ID: fmt.Sprint(v)})
		}
		twoNodes := func() (int, int) {
			from := random.IntN(nodes)
			return from, (from + 1 + random.IntN(nodes-1)) % nodes
		}
		var room []int
		for k := range random.IntN(density * nodes) {
			from, to := twoNodes()
			n.Spans = append(n.Spans, networks.Span{ID: fmt.Sprint(k), From: fmt.Sprint(from), To: fmt.Sprint(to), Length: float64(random.IntN(3))})
			room = append(room, random.IntN(7)-1)
		}
		g := routes.NewGraph(n)
		finder, roomFinder := g.NewFinder(), g.NewRoomFinder()
		for range 20 {
			from, to := twoNodes()
			want := finder.Shortest(from, to, func(k int) bool { return room[k] > 0 })
			if got, found := roomFinder.AppendShortest(nil, from, to, room); !slices.Equal(got, want) || found != (want != nil) {
				t.Fatalf("from %d to %d over %v: got %v, want %v", from, to, n.Spans, got, want)
			}
		}
	}
}
