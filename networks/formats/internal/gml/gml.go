// Package gml reads the Graph Modelling Language, as the Internet Topology
// Zoo, NetworkX and yEd write it.
package gml

import (
	"cmp"
	"html"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/internal/tree"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Read reads the first graph. Repeated edges are parallel spans, whether or
// not the graph says that it is a multigraph.
func Read(text string, d *draft.Draft) error {
	p := parser{rest: text, line: 1}
	root := &tree.Element{}
	if err := p.list(root, 0); err != nil {
		return err
	}
	graph := root.Child("graph")
	if graph == nil {
		return textfile.Place{}.Errorf("the GML has no graph [ … ]")
	}
	d.Name, d.Source = cmp.Or(graph.Value("label"), graph.Value("name")), graph.Value("source")
	if graph.Value("directed") == "1" {
		d.Direction = draft.OneWay
	}
	d.KeyedEdges = true
	linked := map[string]bool{}
	for e := range graph.All("edge") {
		linked[e.Value("source")], linked[e.Value("target")] = true, true
	}
	for _, e := range graph.Children {
		switch name := strings.ToLower(e.Name); {
		case name == "node" && e.Value("isGroup") == "1" && !linked[e.Value("id")]:
			d.Listf(cmp.Or(e.Value("label"), e.Value("id")), "took these for boxes around nodes, not for nodes")
		case name == "node":
			attributes := attributesOf(e)
			if attributes.Get("x", "y") == "" {
				attributes.Set("x", e.Child("graphics").Value("x"))
				attributes.Set("y", e.Child("graphics").Value("y"))
			}
			record.AddGraphNode(d, e.Place(), e.Value("id"), attributes)
		case name == "edge":
			record.AddGraphEdge(d, e.Place(), attributesOf(e), e.Child("graphics") != nil)
		}
	}
	if graphs := len(slices.Collect(root.All("graph"))); graphs > 1 {
		d.Notef("read only the first of the file's %d graphs", graphs)
	}
	return nil
}

// attributesOf reads a key that is repeated as a list, which is how NetworkX writes one.
func attributesOf(e *tree.Element) *record.Attributes {
	var attributes record.Attributes
	for _, child := range e.Children {
		if child.Text != "_networkx_list_start" {
			attributes.Set(child.Name, child.Text)
		}
		if !strings.HasSuffix(strings.ToLower(child.Name), "graphics") && !strings.EqualFold(child.Name, "edgeAnchor") {
			for _, item := range child.Children {
				attributes.Set(child.Name, item.Text)
			}
		}
	}
	attributes.Set("label", e.Child("LabelGraphics").Value("text"))
	return &attributes
}

type parser struct {
	rest        string
	line, parts int
}

// list reads keys and their values into parent, up to its closing bracket.
func (p *parser) list(parent *tree.Element, depth int) error {
	for {
		key, err := p.token()
		switch {
		case err != nil:
			return err
		case key == "" && depth > 0:
			return parent.Place().Errorf("the [ of %.40q is never closed: the file is cut short, or a ] is missing", parent.Name)
		case key == "" || key == "]" && depth > 0:
			return nil
		case strings.ContainsAny(key[:1], `[]"`):
			return textfile.Place{Line: p.line}.Errorf("found %.40s where a key should be: look for a missing key, quote or bracket", key)
		}
		e := &tree.Element{Name: key, Line: p.line}
		if p.parts++; p.parts > tree.MaxParts {
			return e.Place().Errorf("the GML is over the limit of %d keys: remove what is not needed", tree.MaxParts)
		}
		parent.Children = append(parent.Children, e)
		if err := p.value(e, depth); err != nil {
			return err
		}
	}
}

func (p *parser) value(e *tree.Element, depth int) error {
	value, err := p.token()
	switch {
	case err != nil:
		return err
	case value == "" || value == "]":
		return e.Place().Errorf("the key %.40q has no value: give one, in double quotes if it has spaces", e.Name)
	case value == "[" && depth == textfile.MaxDepth:
		return e.Place().Errorf("the GML nests over the limit of %d levels: flatten it", textfile.MaxDepth)
	case value == "[":
		return p.list(e, depth+1)
	}
	e.Text = html.UnescapeString(strings.Trim(value, `"`))
	return nil
}

// token returns a bracket, a word, a string with its quotes, or "" at the end.
func (p *parser) token() (string, error) {
	for p.rest != "" && (p.rest[0] <= ' ' || p.rest[0] == '#') {
		if p.rest[0] == '#' {
			p.take(lengthBefore(p.rest, "\n"))
		} else {
			p.take(1)
		}
	}
	switch {
	case p.rest == "":
		return "", nil
	case p.rest[0] != '"':
		return p.take(max(1, lengthBefore(p.rest, " \t\n[]\""))), nil
	case !strings.Contains(p.rest[1:], `"`):
		return "", textfile.Place{Line: p.line}.Errorf("a double quote opens here and is never closed: close it")
	}
	return p.take(lengthBefore(p.rest[1:], `"`) + 2), nil
}

func (p *parser) take(n int) string {
	taken := p.rest[:n]
	p.rest, p.line = p.rest[n:], p.line+strings.Count(taken, "\n")
	return taken
}

func lengthBefore(text, stops string) int {
	if n := strings.IndexAny(text, stops); n >= 0 {
		return n
	}
	return len(text)
}
