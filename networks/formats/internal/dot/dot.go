// Package dot draws a topology in the language of Graphviz.
package dot

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spanplan/spanplan/networks"
)

var escape = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

func quote(text string) string { return `"` + escape.Replace(text) + `"` }

// Write writes the nodes and spans. Nodes are pinned to their coordinates if all have them.
func Write(w io.Writer, n *networks.Network) error {
	var text strings.Builder
	fmt.Fprintf(&text, "graph %s {\n  layout=neato;\n  node [shape=box, style=rounded];\n  edge [fontsize=10];\n", quote(cmp.Or(n.Name, "network")))
	points := positions(n.Nodes)
	if points == nil {
		text.WriteString("  overlap=false;\n  edge [len=2.5];\n")
	}
	for i, node := range n.Nodes {
		pin := ""
		if points != nil {
			pin = fmt.Sprintf(` [pos="%.3f,%.3f!"]`, points[i][0], points[i][1])
		}
		fmt.Fprintf(&text, "  %s%s;\n", quote(node.ID), pin)
	}
	for _, s := range n.Spans {
		label := s.ID
		if s.Working != nil && s.Spare != nil {
			label += fmt.Sprintf(" (%d + %d)", *s.Working, *s.Spare)
		}
		fmt.Fprintf(&text, "  %s -- %s [label=%s, length=\"%v\", cost=\"%v\"];\n", quote(s.From), quote(s.To), quote(label), s.Length, s.Cost)
	}
	_, err := io.WriteString(w, text.String()+"}\n")
	return err
}

// positions fits the nodes into a square that grows with their number, in inches.
// As on the report's map, north is up and y runs down.
func positions(nodes []networks.Node) [][2]float64 {
	points, narrowing := make([][2]float64, len(nodes)), degreeWidth(nodes)
	low, high := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	for i, node := range nodes {
		switch {
		case node.Lon != nil && node.Lat != nil:
			points[i] = [2]float64{*node.Lon * narrowing, *node.Lat}
		case node.X != nil && node.Y != nil:
			points[i] = [2]float64{*node.X, -*node.Y}
		default:
			return nil
		}
		for axis, at := range points[i] {
			low[axis], high[axis] = min(low[axis], at), max(high[axis], at)
		}
	}
	extent := max(high[0]-low[0], high[1]-low[1])
	if extent <= 0 {
		return nil
	}
	scale := 3 * math.Sqrt(float64(len(nodes))) / extent
	for i, p := range points {
		points[i] = [2]float64{(p[0] - low[0]) * scale, (p[1] - low[1]) * scale}
	}
	return points
}

// degreeWidth is a degree of longitude over one of latitude, at the nodes' mean latitude.
func degreeWidth(nodes []networks.Node) float64 {
	mean := 0.0
	for _, node := range nodes {
		if node.Lat != nil {
			mean += *node.Lat / float64(len(nodes))
		}
	}
	return math.Cos(mean * math.Pi / 180)
}
