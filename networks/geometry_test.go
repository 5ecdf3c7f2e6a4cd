package networks_test

import (
	"bytes"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks"
)

func readGeometry(geometry string) (*networks.Network, error) {
	return networks.ReadJSON(strings.NewReader(`{"nodes": [{"id": "A", "lon": 0, "lat": 0}, {"id": "B", "lon": 1, "lat": 5}],
		"spans": [{"id": "S", "from": "A", "to": "B", "geometry": ` + geometry + `}, {"id": "T", "from": "A", "to": "B"}]}`))
}

func TestAGeometryGivesTheLengthAndTheLine(t *testing.T) {
	n, err := readGeometry(`[[1, 5, 120], [1, 0], [0, 0]]`)
	if err != nil {
		t.Fatal(err)
	}
	// Six degrees of great circle, each 6371.0088 km × π/180.
	if s := n.Spans[0]; s.Length != 667.170 || s.Cost != s.Length {
		t.Errorf("got length %v and cost %v, want 667.170", s.Length, s.Cost)
	}
	if got, want := n.Lines(), []orb.LineString{{{0, 0}, {1, 0}, {1, 5}}, {{0, 0}, {1, 5}}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got the lines %v, want %v", got, want)
	}
	var file bytes.Buffer
	if err := n.WriteJSON(&file); err != nil {
		t.Fatal(err)
	}
	if again, err := networks.ReadJSON(&file); err != nil || !reflect.DeepEqual(again, n) {
		t.Errorf("read back %+v and %v, want %+v", again, err, n)
	}
}

func TestNodesLieAtTheEndsOfTheirGeometries(t *testing.T) {
	// The first span is drawn backwards, which only the second can show.
	n, err := networks.ReadJSON(strings.NewReader(`{"spans": [{"id": "S", "from": "A", "to": "B", "geometry": [[2, 0], [1, 0]]},
		{"id": "T", "from": "B", "to": "C", "geometry": [[2, 0], [3, 0]]}, {"id": "U", "from": "C", "to": "D"}]}`))
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []orb.Point{{1, 0}, {2, 0}, {3, 0}, {}} {
		if got, _ := n.Nodes[i].Position(); got != want {
			t.Errorf("%s is at %v, want %v", n.Nodes[i].ID, got, want)
		}
	}
}

func TestGeometryMistakesAreNamed(t *testing.T) {
	for geometry, want := range map[string]string{
		`"LINESTRING (0 0, 1 5)"`:      "give a list of [longitude, latitude]",
		`[0, 0, 1, 5]`:                 "give a list of [longitude, latitude]",
		`[[0, 0], [1]]`:                "give a list of [longitude, latitude]",
		`[[0, 0]]`:                     "one point",
		`[[0, 0], [37.8, -122.4]]`:     "look swapped",
		`[[0, 0], [5, 1]]`:             "are swapped",
		`[[0, 0], [530000, 180000]]`:   "projected coordinates",
		`[[0, 0], ["NaN", 1], [1, 5]]`: "finite",
		"[" + strings.Repeat("[0,0],", networks.MaxGeometryPoints) + "[1,5]]": "over the limit of 1000000 points",
	} {
		if _, err := readGeometry(geometry); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s gave %v, want %q", geometry, err, want)
		}
	}
}

func TestGravityDemandStaysWithinPartsAndAmongSites(t *testing.T) {
	n := &networks.Network{
		Nodes: []networks.Node{{ID: "A"}, {ID: "J", Type: networks.Junction}, {ID: "B"}, {ID: "C"}, {ID: "D"}},
		Spans: []networks.Span{{From: "A", To: "J"}, {From: "J", To: "B"}, {From: "C", To: "D"}, {From: "C", To: "D"}},
	}
	if got, want := fmt.Sprint(n.WithGravityDemand(10).Demands), "[{A B 2 gold} {C D 8 gold}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	n.Nodes, n.Spans = n.Nodes[:2], n.Spans[:1]
	if got, want := fmt.Sprint(n.WithGravityDemand(10).Demands), "[{A J 10 gold}]"; got != want {
		t.Errorf("with one site, got %s, want %s", got, want)
	}
}

func TestUniformDemandStaysAmongSites(t *testing.T) {
	n := &networks.Network{Nodes: []networks.Node{{ID: "A"}, {ID: "J", Type: networks.Junction}, {ID: "B"}}}
	if got := fmt.Sprint(n.WithUniformDemand(2).Demands); got != "[{A B 2 gold}]" {
		t.Errorf("got %s, want one demand from A to B", got)
	}
	n.Nodes[2].Type = networks.Junction
	if got := len(n.WithUniformDemand(2).Demands); got != 3 {
		t.Errorf("with one site, got %d demands, want one for each of the 3 pairs of nodes", got)
	}
}
