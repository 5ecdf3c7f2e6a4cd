package formats_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
)

// readPublic reads other people's files, which are kept beside the checkout
// and not in it. It keys them by folder and name, as in "zoo-gml/Abilene".
func readPublic(t *testing.T) map[string]*networks.Network {
	t.Helper()
	paths, _ := filepath.Glob("../../../shared/public/*/*") // the pattern is sound
	if len(paths) == 0 {
		t.Skip("the public network files are not in ../shared/public")
	}
	public := map[string]*networks.Network{}
	for _, path := range paths {
		name := filepath.Base(filepath.Dir(path)) + "/" + strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		public[name] = read(t, fileAt(t, path), formats.Options{}).Network
	}
	return public
}

func TestPublicFilesHaveTheirPublishedSizes(t *testing.T) {
	public := readPublic(t)
	for name, want := range map[string][2]int{
		"sndlib-native/janos-us": {26, 42}, "sndlib-native/giul39": {39, 86}, "sndlib-native/germany50": {50, 88},
		"gnpy-json/CORONET_CONUS_Topology": {75, 99}, "topohub-json/Abilene": {11, 14},
		"net2plan-n2p/NSFNet_N14_E42_complete": {14, 21}, "net2plan-n2p/eon_N18_E66_withTraffic": {18, 33},
	} {
		if n := public[name]; len(n.Nodes) != want[0] || len(n.Spans) != want[1] {
			t.Errorf("%s has %d nodes and %d spans, want %v", name, len(n.Nodes), len(n.Spans), want)
		}
	}
	for _, name := range []string{"france", "giul39", "atlanta", "newyork", "ta2"} {
		if public["sndlib-native/"+name].Nodes[0].Lon != nil {
			t.Errorf("the pixels of %s were taken for degrees", name)
		}
	}
}

func TestPublicFormsAgree(t *testing.T) {
	public := readPublic(t)
	pairs := map[string]string{"topohub-json/polska": "sndlib-native/polska", "topohub-json/Abilene": "zoo-gml/Abilene"}
	for name := range public {
		if twin := strings.NewReplacer("sndlib-xml", "sndlib-native", "zoo-graphml", "zoo-gml").Replace(name); twin != name {
			pairs[name] = twin
		}
	}
	for name, twin := range pairs {
		tolerance := 0.0
		if strings.HasPrefix(name, "topohub") {
			tolerance = 0.001 // TopoHub gives its own lengths, on a slightly larger Earth
		}
		a, b := lengthsAndUnits(public[name]), lengthsAndUnits(public[twin])
		if len(a) != len(b) {
			t.Errorf("%s has %d pairs, and %s %d", name, len(a), twin, len(b))
		}
		for pair, values := range a {
			if !slices.EqualFunc(values, b[pair], func(x, y float64) bool { return math.Abs(x-y) <= tolerance*x }) {
				t.Errorf("%s: %v in %s, and %v in %s", pair, values, name, b[pair], twin)
			}
		}
	}
}

func lengthsAndUnits(n *networks.Network) map[string][]float64 {
	values := map[string][]float64{}
	add := func(kind, from, to string, value float64) {
		pair := fmt.Sprint(kind, " ", min(from, to), "–", max(from, to))
		values[pair] = append(values[pair], value)
	}
	for _, s := range n.Spans {
		add("span", s.From, s.To, s.Length)
	}
	for _, d := range n.Demands {
		add("demand", d.From, d.To, float64(d.Units))
	}
	return values
}

// CORONET Global is published with 100 nodes and 136 links, and holds the continental network.
func TestGNPyWorkbookMatchesItsJSON(t *testing.T) {
	const path = "../../../shared/public-wanted/gnpy-xlsx/CORONET_Global_Topology.xlsx"
	if _, err := os.Stat(path); err != nil {
		t.Skip("CORONET_Global_Topology.xlsx is not in ../shared/public-wanted/gnpy-xlsx")
	}
	global := read(t, fileAt(t, path), formats.Options{}).Network
	if len(global.Nodes) != 100 || len(global.Spans) != 136 {
		t.Errorf("got %d nodes and %d spans", len(global.Nodes), len(global.Spans))
	}
	lengths := lengthsAndUnits(global)
	for pair, want := range lengthsAndUnits(readPublic(t)["gnpy-json/CORONET_CONUS_Topology"]) {
		if got := lengths[pair]; len(got) != 1 || math.Abs(got[0]-want[0]) > 0.001 {
			t.Errorf("%s: got %v, want %v", pair, got, want)
		}
	}
}
