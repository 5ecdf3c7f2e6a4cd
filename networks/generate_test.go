package networks_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/networks"
)

func ExampleGenerate() {
	n, err := networks.Generate("chordal:16,5")
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(len(n.Nodes), "nodes,", len(n.Spans), "spans,", len(n.Demands), "demands")
	// Output: 16 nodes, 24 spans, 120 demands
}

func TestGeneratedTopologiesAreRegular(t *testing.T) {
	for _, c := range []struct {
		name          string
		nodes, degree int
	}{
		{"ring:3", 3, 2}, {"ring:8", 8, 2}, {"double-ring:6", 6, 3}, {"double-ring:16", 16, 3},
		{"chordal:16,5", 16, 3}, {"chordal:16, 7", 16, 3}, {"drda:4", 4, 4}, {"drda:8", 8, 4},
	} {
		n, err := networks.Generate(c.name)
		if err == nil {
			err = n.Validate()
		}
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		degrees := map[string]int{}
		for _, s := range n.Spans {
			degrees[s.From]++
			degrees[s.To]++
		}
		if len(n.Nodes) != c.nodes {
			t.Errorf("%s has %d nodes, want %d", c.name, len(n.Nodes), c.nodes)
		}
		for _, node := range n.Nodes {
			if degrees[node.ID] != c.degree {
				t.Errorf("%s: %s has degree %d, want %d", c.name, node.ID, degrees[node.ID], c.degree)
			}
		}
	}
}

func TestGenerateSaysWhatIsWrong(t *testing.T) {
	for name, want := range map[string]string{
		"ring:2": "at least 3", "ring:": "whole number", "ring:8,2": "number of nodes", "ring:1001": "at most 1000",
		"double-ring:7": "even", "drda:6": "multiple of 4", "drda:-4": "multiple of 4",
		"chordal:16": "reach", "chordal:16,4": "odd reach from 3 to 13", "chordal:15,3": "even", "torus:9": "no generator",
	} {
		if _, err := networks.Generate(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", name, err, want)
		}
	}
}

func TestIsGeneratorLeavesFileNamesAlone(t *testing.T) {
	for name, want := range map[string]bool{"ring:8": true, "ring:x": true, "ring": false, "ring.json": false, `C:\ring.json`: false} {
		if got := networks.IsGenerator(name); got != want {
			t.Errorf("IsGenerator(%q) = %v", name, got)
		}
	}
}
