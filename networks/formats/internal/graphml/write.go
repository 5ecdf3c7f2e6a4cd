package graphml

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/tabulate"
)

type document struct {
	XMLName xml.Name `xml:"http://graphml.graphdrawing.org/xmlns graphml"`
	Keys    []key    `xml:"key"`
	Graph   struct {
		EdgeDefault string `xml:"edgedefault,attr"`
		Data        []data `xml:"data"`
		Nodes       []item `xml:"node"`
		Edges       []item `xml:"edge"`
	} `xml:"graph"`
	declared map[string]string // the scope of each key's id
}

type key struct {
	ID   string `xml:"id,attr"`
	For  string `xml:"for,attr"`
	Name string `xml:"attr.name,attr"`
	Type string `xml:"attr.type,attr"`
}

type item struct {
	ID     string `xml:"id,attr"`
	Source string `xml:"source,attr,omitempty"`
	Target string `xml:"target,attr,omitempty"`
	Data   []data `xml:"data"`
}

type data struct {
	Key   string `xml:"key,attr"`
	Value string `xml:",chardata"`
}

// Write writes all of a network, so that Read gives it back.
func Write(w io.Writer, n *networks.Network) error {
	doc := document{declared: map[string]string{}}
	doc.Graph.EdgeDefault = "undirected"
	demands, err := jsonList(n.Demands)
	if err != nil {
		return err
	}
	groups, err := jsonList(n.RiskGroups)
	if err != nil {
		return err
	}
	equipment, err := jsonList(n.Equipment)
	if err != nil {
		return err
	}
	doc.Graph.Data = doc.data("graph", []any{"name", "source", "note", demandsKey, groupsKey, equipmentKey}, []any{n.Name, n.Source, n.Note, demands, groups, equipment})
	if settings := tabulate.Settings(n); len(settings) > 1 {
		doc.Graph.Data = append(doc.Graph.Data, doc.data("graph", settings[0], settings[1])...)
	}
	nodes, spans := tabulate.Nodes(n), tabulate.Spans(n)
	for i, node := range n.Nodes {
		doc.Graph.Nodes = append(doc.Graph.Nodes, item{ID: node.ID, Data: doc.data("node", nodes[0][1:], nodes[i+1][1:])})
	}
	for k, s := range n.Spans {
		doc.Graph.Edges = append(doc.Graph.Edges, item{s.ID, s.From, s.To, doc.data("edge", spans[0][3:], spans[k+1][3:])})
	}
	text, err := xml.MarshalIndent(doc, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}

func jsonList[T any](list []T) (string, error) {
	if len(list) == 0 {
		return "", nil
	}
	text, err := json.Marshal(list)
	return string(text), err
}

// data returns the values that are given, and declares their keys.
func (doc *document) data(scope string, names, values []any) []data {
	var list []data
	for i, value := range values {
		if value == nil || value == "" {
			continue
		}
		name, kind := fmt.Sprint(names[i]), "string"
		switch value.(type) {
		case int:
			kind = "int"
		case float64:
			kind = "double"
		}
		id := name
		if other := doc.declared[id]; other != "" && other != scope {
			id = scope + "_" + name
		}
		if doc.declared[id] == "" {
			doc.declared[id], doc.Keys = scope, append(doc.Keys, key{id, scope, name, kind})
		}
		list = append(list, data{id, fmt.Sprint(value)})
	}
	return list
}
