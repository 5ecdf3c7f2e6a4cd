package routes_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// completeGraph joins every two nodes by a span of length 1.
func completeGraph(nodes int) *routes.Graph {
	n := new(networks.Network)
	for v := range nodes {
		n.Nodes = append(n.Nodes, networks.Node{ID: fmt.Sprint(v)})
		for u := range v {
			n.Spans = append(n.Spans, networks.Span{ID: fmt.Sprint(u, v), From: fmt.Sprint(u), To: fmt.Sprint(v), Length: 1})
		}
	}
	return routes.NewGraph(n)
}

// K6 has C(6,h)·(h − 1)!/2 cycles of h spans: 20, 45, 72 and 60, with 0, 2, 5
// and 9 straddlers.
func TestCyclesOfACompleteGraph(t *testing.T) {
	for limits, want := range map[routes.CycleLimits]int{
		{}: 197, {MaxHops: 2}: 0, {MaxHops: 4}: 65, {MaxLength: 5}: 137,
		{MaxExposure: 4.9}: 20, {MaxExposure: 7.5}: 137, {MaxHops: 3, MaxExposure: 9}: 20,
	} {
		if cycles, err := completeGraph(6).Cycles(t.Context(), limits, 197); err != nil || len(cycles) != want {
			t.Errorf("%+v: %d cycles, %v; want %d", limits, len(cycles), err, want)
		}
	}
}

func TestCyclesGivesUp(t *testing.T) {
	if _, err := completeGraph(6).Cycles(t.Context(), routes.CycleLimits{}, 196); !errors.Is(err, routes.ErrTooManyCycles) {
		t.Errorf("one cycle too many: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := completeGraph(15).Cycles(ctx, routes.CycleLimits{}, 1e9); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestParallelSpansMakeCyclesAndStraddle(t *testing.T) {
	g := routes.NewGraph(&networks.Network{
		Nodes: []networks.Node{{ID: "A"}, {ID: "B"}, {ID: "C"}},
		Spans: []networks.Span{{ID: "0", From: "A", To: "B"}, {ID: "1", From: "A", To: "C"}, {ID: "2", From: "C", To: "B"}, {ID: "3", From: "B", To: "A"}},
	})
	want := []routes.Cycle{{Spans: []int{0, 2, 1}, Straddlers: []int{3}}, {Spans: []int{0, 3}}, {Spans: []int{1, 2, 3}, Straddlers: []int{0}}}
	if cycles, err := g.Cycles(t.Context(), routes.CycleLimits{}, 10); err != nil || !reflect.DeepEqual(cycles, want) {
		t.Errorf("got %v, %v; want %v", cycles, err, want)
	}
	for _, c := range want {
		if got := g.CycleOf(slices.Sorted(slices.Values(c.Spans))); !reflect.DeepEqual(got, c) {
			t.Errorf("CycleOf gives %v, want %v", got, c)
		}
	}
}
