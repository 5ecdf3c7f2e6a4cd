package design

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/networks"
)

// withRoutes is no valid design, which Read leaves to the checker.
func withRoutes(routes ...[]string) *Design {
	d := &Design{Model: SCP, Network: &networks.Network{Nodes: []networks.Node{{ID: "A"}, {ID: "B"}}, Spans: []networks.Span{{ID: "a", From: "A", To: "B"}}}}
	for _, spans := range routes {
		d.WorkingRoutes = append(d.WorkingRoutes, WorkingRoute{From: "A", To: "B", Units: 1, Spans: spans})
	}
	return d
}

func written(d *Design, limit int) string {
	var file bytes.Buffer
	if err := d.write(&file, int64(limit)); err != nil {
		panic(err)
	}
	return file.String()
}

func TestOnlyAFileOverTheLimitIsAbridged(t *testing.T) {
	long := strings.Split(strings.Repeat("abcde", 100), "")
	d := withRoutes(long[:2], long[:3], long[:1], long[1:3], long, long)
	whole := written(d, MaxFileBytes)
	if written(d, len(whole)) != whole || strings.Contains(whole, "repeat") {
		t.Error("a file that fits must list every span")
	}
	abridged := written(d, len(whole)-1)
	for _, line := range []string{`"spans": ["a", "b"]}`, `"repeat": 2, "then": ["c"]}`, `"repeat": 1}`, `"spans": ["b", "c"]}`, `"repeat": 500}`} {
		if !strings.Contains(abridged, `"units": 1, `+line) {
			t.Errorf("no route has %s in\n%.2000s", line, abridged)
		}
	}
	for _, wrong := range []string{`"repeat": 3, "then"`, `"repeat": 1, "then"`, `"repeat": -1, "then"`, `"then"`, `"spans": ["a"], "repeat": 2, "then"`} {
		_, err := Read(strings.NewReader(strings.Replace(abridged, `"repeat": 2, "then"`, wrong, 1)))
		if err == nil || !strings.Contains(err.Error(), "working route 2 cannot repeat") {
			t.Errorf("%s: got %v", wrong, err)
		}
	}
}

func TestAbridgedRoutesReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := withRoutes(rapid.SliceOfN(rapid.SliceOfN(rapid.SampledFrom([]string{"a", "a", "a", "b"}), 1, 5), 1, 12).Draw(t, "routes")...)
		if rapid.Bool().Draw(t, "candidate") {
			d.Network.Spans[0].BuildCost, d.Built, d.BuildCost = new(3.0), []string{"a"}, 3
		}
		read, err := Read(strings.NewReader(written(d, 0)))
		if err != nil || !reflect.DeepEqual(read.WorkingRoutes, d.WorkingRoutes) || read.BuildCost != d.BuildCost {
			t.Fatalf("read %+v, %v", read, err)
		}
	})
}
