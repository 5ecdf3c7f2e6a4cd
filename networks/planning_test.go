package networks_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/networks"
)

func readWith(rest string) (*networks.Network, error) {
	return networks.ReadJSON(strings.NewReader(`{"spans": [{"id": "S", "from": "A", "to": "B"}], ` + rest + `}`))
}

func TestAServiceKeepsItsFieldsAndItsForecastThroughAMix(t *testing.T) {
	n, err := readWith(`"demands": [{"id": "bank", "from": "A", "to": "B", "units": 0, "protection": "Shared", "forecast": [7, 10]}]`)
	if err == nil {
		n, err = n.WithMix(networks.Mix{networks.Platinum: 50, networks.Gold: 50})
	}
	if err != nil || len(n.Demands) != 2 || n.ForecastYears() != 3 {
		t.Fatalf("got %+v and %v, want two demands over three years", n, err)
	}
	for i, want := range [][4]int{{0, 4, 5, 5}, {0, 3, 5, 5}} {
		d := n.Demands[i]
		if got := [4]int{d.UnitsIn(0), d.UnitsIn(1), d.UnitsIn(2), d.UnitsIn(3)}; got != want || d.ID != "bank" || d.Protection != networks.Shared {
			t.Errorf("%+v has %v units, want %v", d, got, want)
		}
	}
}

func TestTrafficMayBeAPartOfItsUnit(t *testing.T) {
	n, err := readWith(`"traffic_unit": "Gbit/s", "demands": [{"from": "A", "to": "B", "units": 7.5}]`)
	if err != nil || n.Demands[0].Units != 8 || n.Demands[0].Traffic != 7.5 {
		t.Errorf("got %+v and %v, want 8 units for traffic of 7.5", n, err)
	}
}

func TestPlanningMistakesAreNamed(t *testing.T) {
	const demand = `"demands": [{"from": "A", "to": "B", "units": 1, `
	for rest, want := range map[string]string{
		demand + `"protection": "shard"}]`:                                                        `did you mean "shared"`,
		demand + `"availability_target": 0.999}]`:                                                 "give a percentage",
		demand + `"availability_target": 100}]`:                                                   "below 100",
		demand + `"max_latency_ms": -1}]`:                                                         "negative max_latency_ms",
		demand + `"forecast": [1.5]}]`:                                                            "list of whole numbers",
		demand + `"traffic": 2.5}]`:                                                               "does not round up",
		demand + `"fixed": {"working": []}}]`:                                                     `ends at "A"`,
		demand + `"fixed": {"working": ["S", "S"]}}]`:                                             `cannot go on from "B"`,
		demand + `"fixed": {"working": ["S"], "backup": ["T"]}}]`:                                 `unknown span "T" in its backup`,
		`"nodes": [{"id": "A", "lat": -122.4, "lon": 37.8}, {"id": "B"}]`:                         "look swapped",
		demand + `"forecast": 3}]`:                                                                "list of whole numbers",
		demand + `"forecast": [-3]}]`:                                                             "negative forecast",
		`"equipment": [{"name": "a", "size": 1}]`:                                                 "has no price",
		`"equipment": [{"size": 1, "cost": 1}]`:                                                   `has no "name"`,
		`"equipment": [{"name": "a", "size": 1, "cost": 1}, {"name": "a", "size": 2, "cost": 1}]`: "listed twice",
	} {
		if _, err := readWith(rest); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %q", rest, err, want)
		}
	}
}

func TestWhatIsNotBuiltLeavesAValidNetwork(t *testing.T) {
	n, err := networks.ReadJSON(strings.NewReader(`{
		"spans": [{"id": "ab", "from": "A", "to": "B"}, {"id": "ab2", "from": "A", "to": "B", "build_cost": 1}, {"id": "bc", "from": "B", "to": "C", "build_cost": 1}],
		"demands": [{"from": "A", "to": "B", "units": 1, "forecast": [2], "fixed": {"working": ["ab"], "backup": ["ab2"]}},
			{"from": "B", "to": "C", "units": 0, "forecast": [3], "fixed": {"working": ["bc"]}}]}`))
	if err != nil {
		t.Fatal(err)
	}
	bare := n.WithBuilt()
	if err := bare.Validate(); err != nil {
		t.Error(err)
	}
	if kept := bare.Demands[0]; kept.UnitsIn(1) != 2 || len(kept.Fixed.Working) != 1 || len(n.Demands[0].Fixed.Backup) != 1 {
		t.Errorf("got %v from %v, want only the copy's backup gone", kept.Fixed, n.Demands[0].Fixed)
	}
	if all := n.WithBuilt("ab2", "bc"); !reflect.DeepEqual(all.Demands, n.Demands) {
		t.Errorf("with everything built, the demands are %v", all.Demands)
	}
}
