package formats

import (
	"strings"
	"unicode"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/textfile"
)

// noteJSONDefaults points out what the network file allows but its author may not mean.
func noteJSONDefaults(n *networks.Network, root textfile.Value, d *draft.Draft) {
	var defaulted []string
	k, others := 0, false
	for span := range root.Field("spans").Items() {
		if s := n.Spans[k]; s.Length != 1 {
			others = true
		} else if !span.Field("length").Given() {
			defaulted = append(defaulted, s.ID)
		}
		k++
	}
	if others && len(defaulted) > 0 {
		d.Notef("%s without a length, and so of length 1: %s", draft.Count(len(defaulted), "span"), draft.Some(defaulted))
	}
	noteEmptyDemands(root, d)
	listed, bothWays := make(map[networks.Demand]bool, len(n.Demands)), 0
	for _, demand := range n.Demands {
		listed[networks.Demand{From: demand.From, To: demand.To, Class: demand.Class}] = true
		if listed[networks.Demand{From: demand.To, To: demand.From, Class: demand.Class}] {
			bothWays++
		}
	}
	if bothWays > 0 {
		d.Notef("%s listed in both directions: in this format each entry is a two-way demand, so both are carried", draft.Count(bothWays, "demand"))
	}
}

// noteEmptyDemands names those that the reader of network files has dropped.
func noteEmptyDemands(root textfile.Value, d *draft.Draft) {
	for demand := range root.Field("demands").Items() {
		empty := isZero(demand.Field("units"))
		for units := range demand.Field("forecast").Items() {
			empty = empty && isZero(units)
		}
		if empty {
			d.NoteEmpty(demand.Field("id").Text(), demand.Field("from").Text(), demand.Field("to").Text())
		}
	}
}

func isZero(v textfile.Value) bool {
	x, _ := v.Number()
	return x == 0
}

// noteLikelyTypos is for files without a list of nodes, in which a misspelt
// name makes a new node. Such a node has one span, or differs only in case.
func noteLikelyTypos(n *networks.Network, d *draft.Draft) {
	const mostLookups, shortest = 50, 4
	degree := map[string]int{}
	for _, s := range n.Spans {
		degree[s.From]++
		degree[s.To]++
	}
	var names []string
	spelling := map[string]string{}
	for _, node := range n.Nodes {
		if other, taken := spelling[strings.ToLower(node.ID)]; taken {
			d.Notef("%q and %q are two nodes; if they are one, spell them alike", other, node.ID)
			degree[node.ID], degree[other] = 0, 0
		}
		spelling[strings.ToLower(node.ID)], names = node.ID, append(names, node.ID)
	}
	lookups := 0
	for i, node := range n.Nodes {
		if degree[node.ID] != 1 || node.X != nil || node.Lon != nil || len(node.ID) < shortest || strings.ContainsFunc(node.ID, unicode.IsDigit) {
			continue
		}
		if lookups++; lookups > mostLookups {
			return
		}
		names[i] = "" // so that a node is not its own nearest, nor a pair noted twice
		if nearest := textfile.Nearest(node.ID, names); nearest != "" {
			d.Notef("node %q has only one span: did you mean %q?", node.ID, nearest)
		}
	}
}
