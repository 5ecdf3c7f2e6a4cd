package routes_test

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

func addSpan(n *networks.Network, from, to int, length float64) {
	n.Spans = append(n.Spans, networks.Span{ID: strconv.Itoa(len(n.Spans)), From: n.Nodes[from].ID, To: n.Nodes[to].ID, Length: length})
}

func TestSuggestSpansClosesAHorseshoe(t *testing.T) {
	// Three sides of a rectangle 30 by 40, with routes twice as long as the crow flies.
	n := &networks.Network{}
	for i, at := range [][2]float64{{0, 0}, {0, 40}, {30, 40}, {30, 0}} {
		n.Nodes = append(n.Nodes, networks.Node{ID: strconv.Itoa(i), X: &at[0], Y: &at[1]})
	}
	addSpan(n, 0, 1, 80)
	addSpan(n, 1, 2, 60)
	addSpan(n, 2, 3, 80)
	spans, err := routes.SuggestSpans(t.Context(), n, 10)
	// The fourth side makes a ring, with 6 cuts. One diagonal leaves 2, and both none.
	if got, want := fmt.Sprint(spans), "[{0 3 60 0 6} {0 2 100 0 2} {1 3 100 0 0}]"; got != want || err != nil {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := routes.SuggestSpans(ctx, n, 10); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

// cutsByTrial fails every span and every pair of spans.
func cutsByTrial(n *networks.Network) (bridges, twoSpanCuts int) {
	g := routes.NewGraph(n)
	for i := range n.Spans {
		if len(g.Severed(i)) > 0 {
			bridges++
			continue
		}
		for j := range i {
			if len(g.Severed(i, j)) == 2 {
				twoSpanCuts++
			}
		}
	}
	return bridges, twoSpanCuts
}

func TestSuggestedSpansRemoveEveryCut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := &networks.Network{}
		for i := range rapid.IntRange(2, 12).Draw(t, "nodes") {
			node := networks.Node{ID: strconv.Itoa(i)}
			if at := rapid.IntRange(-5, 24).Draw(t, "place"); at >= 0 {
				node.X, node.Y = new(float64(at%5)), new(float64(at/5))
			}
			n.Nodes = append(n.Nodes, node)
		}
		for range rapid.IntRange(1, 16).Draw(t, "spans") {
			from, step := rapid.IntRange(0, len(n.Nodes)-1).Draw(t, "from"), rapid.IntRange(1, len(n.Nodes)-1).Draw(t, "step")
			addSpan(n, from, (from+step)%len(n.Nodes), float64(rapid.IntRange(0, 9).Draw(t, "length")))
		}
		spans, err := routes.SuggestSpans(context.Background(), n, 100)
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range spans {
			addSpan(n, s.From, s.To, s.Length)
			if bridges, cuts := cutsByTrial(n); bridges != s.Bridges || cuts != s.TwoSpanCuts {
				t.Fatalf("%+v leaves %d bridges and %d cuts", s, bridges, cuts)
			}
		}
		if bridges, cuts := cutsByTrial(n); bridges+cuts > 0 {
			t.Fatalf("%v leave %d bridges and %d cuts", spans, bridges, cuts)
		}
	})
}
