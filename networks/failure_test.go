package networks_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/networks"
)

func TestFailuresOfATriangle(t *testing.T) {
	n := &networks.Network{
		Nodes:      []networks.Node{{ID: "A"}, {ID: "B"}, {ID: "C"}},
		Spans:      []networks.Span{{ID: "AB", From: "A", To: "B"}, {ID: "BC", From: "B", To: "C"}, {ID: "CA", From: "C", To: "A"}},
		RiskGroups: []networks.RiskGroup{{ID: "duct", Spans: []string{"CA", "AB"}}},
	}
	got := slices.Collect(n.Failures(networks.GroupCut, networks.SpanCut, networks.NodeLoss, networks.PairCut))
	want := []networks.Failure{
		{Kind: networks.GroupCut, ID: "duct", Spans: []int{0, 2}},
		{Kind: networks.SpanCut, ID: "AB", Index: 0, Spans: []int{0}},
		{Kind: networks.SpanCut, ID: "BC", Index: 1, Spans: []int{1}},
		{Kind: networks.SpanCut, ID: "CA", Index: 2, Spans: []int{2}},
		{Kind: networks.NodeLoss, ID: "A", Index: 0, Spans: []int{0, 2}},
		{Kind: networks.NodeLoss, ID: "B", Index: 1, Spans: []int{0, 1}},
		{Kind: networks.NodeLoss, ID: "C", Index: 2, Spans: []int{1, 2}},
		{Kind: networks.PairCut, Spans: []int{0, 1}},
		{Kind: networks.PairCut, Spans: []int{0, 2}},
		{Kind: networks.PairCut, Spans: []int{1, 2}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got  %v\nwant %v", got, want)
	}
	if spanBC, nodeB := got[2], got[5]; spanBC.TakesEnd(1, 2) || !nodeB.TakesEnd(1, 2) || nodeB.TakesEnd(0, 2) {
		t.Error("only the loss of B should take an end of B–C, and none of A–C")
	}
}
