package networks

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// maxGeneratedNodes keeps the demands, one for each pair, within reason.
const maxGeneratedNodes = 1000

// generator builds one family of topologies. Its first argument is the number of nodes.
type generator struct {
	example string
	build   func(n *Network, args []int) error
}

var generators = map[string]generator{
	"ring":        {"ring:8", generateRing},
	"double-ring": {"double-ring:16", generateDoubleRing},
	"chordal":     {"chordal:16,5", generateChordalRing},
	"drda":        {"drda:8", generateDRDA},
}

// IsGenerator reports whether name starts with the name of a family of
// topologies and a colon. What follows may still be wrong: Generate says how.
func IsGenerator(name string) bool {
	family, _, hasColon := strings.Cut(name, ":")
	_, known := generators[family]
	return hasColon && known
}

// Generate builds a regular topology of N nodes, at most 1,000:
//
//	ring:N         a ring
//	double-ring:N  two rings of N/2 nodes, joined node to node
//	drda:N         the same, joined by pairs of parallel spans (dual attachment)
//	chordal:N,C    a ring with a chord from every second node to the one C places on
//
// Every span has length and cost 1, and every pair of nodes a demand of one unit.
func Generate(name string) (*Network, error) {
	if !IsGenerator(name) {
		return nil, fmt.Errorf("%q is no generator: use ring:8, double-ring:16, chordal:16,5 or drda:8, with sizes of your own", name)
	}
	family, list, _ := strings.Cut(name, ":")
	g := generators[family]
	n := &Network{Name: name, Note: "Generated, with spans of length 1 and a demand of one unit between every pair of nodes."}
	args, err := g.parse(list)
	if err == nil {
		err = g.build(n, args)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot generate %q: %w, as in %s", name, err, g.example)
	}
	return n.WithUniformDemand(1), nil
}

func (g generator) parse(list string) ([]int, error) {
	fields := strings.Split(list, ",")
	if len(fields) != strings.Count(g.example, ",")+1 {
		return nil, errors.New("give the number of nodes, and for a chordal ring the chord's reach too")
	}
	args := make([]int, len(fields))
	for i, field := range fields {
		var err error
		if args[i], err = strconv.Atoi(strings.TrimSpace(field)); err != nil {
			return nil, fmt.Errorf("give a whole number in place of %q", field)
		}
	}
	if args[0] > maxGeneratedNodes {
		return nil, fmt.Errorf("give at most %d nodes", maxGeneratedNodes)
	}
	return args, nil
}

func generateRing(n *Network, args []int) error {
	if args[0] < 3 {
		return errors.New("give at least 3 nodes")
	}
	n.addRings(args[0], 100)
	return nil
}

func generateDoubleRing(n *Network, args []int) error {
	if args[0] < 6 || args[0]%2 != 0 {
		return errors.New("give an even number of nodes, at least 6")
	}
	n.addJoinedRings(args[0]/2, 1)
	return nil
}

// generateDRDA needs rings of even size: only then do the spans split into two
// cycles that each visit every node.
func generateDRDA(n *Network, args []int) error {
	if args[0] < 4 || args[0]%4 != 0 {
		return errors.New("give a number of nodes that is a positive multiple of 4")
	}
	n.addJoinedRings(args[0]/2, 2)
	return nil
}

// generateChordalRing needs an odd reach, which gives every node exactly one chord.
func generateChordalRing(n *Network, args []int) error {
	nodes, reach := args[0], args[1]
	if nodes < 6 || nodes%2 != 0 {
		return errors.New("give an even number of nodes, at least 6")
	}
	if reach < 3 || reach > nodes-3 || reach%2 == 0 {
		return fmt.Errorf("give the chord an odd reach from 3 to %d", nodes-3)
	}
	n.addRings(nodes, 100)
	for i := 0; i < nodes; i += 2 {
		n.addUnitSpan(i, (i+reach)%nodes)
	}
	return nil
}

func (n *Network) addJoinedRings(size, parallel int) {
	n.addRings(size, 100, 60)
	for i := range size {
		for range parallel {
			n.addUnitSpan(i, i+size)
		}
	}
}

// addRings adds a ring of size nodes for each radius. The coordinates serve only for drawing.
func (n *Network) addRings(size int, radii ...float64) {
	for _, radius := range radii {
		first := len(n.Nodes)
		for i := range size {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(size))
			x, y := math.Round(100*(100+radius*sin))/100, math.Round(100*(100+radius*cos))/100
			n.Nodes = append(n.Nodes, Node{ID: fmt.Sprintf("N%02d", first+i+1), X: &x, Y: &y})
		}
		for i := range size {
			n.addUnitSpan(first+i, first+(i+1)%size)
		}
	}
}

func (n *Network) addUnitSpan(from, to int) {
	id := fmt.Sprintf("S%02d", len(n.Spans)+1)
	n.Spans = append(n.Spans, Span{ID: id, From: n.Nodes[from].ID, To: n.Nodes[to].ID, Length: 1, Cost: 1})
}
