// Package restoration is what restore finds: the reaction to one failure, and what stays down.
package restoration

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/routes"
)

// The document that "restore --json" prints.
type (
	// Document is the reaction to a failure.
	Document struct {
		Failed     []string                `json:"failed"`
		Mechanism  restorability.Mechanism `json:"mechanism"`
		Working    int                     `json:"working"`
		Restored   int                     `json:"restored"`
		Unrestored int                     `json:"unrestored"`
		Unproven   bool                    `json:"unproven,omitempty"`
		Spans      []failedSpanDocument    `json:"spans"`
		Seized     []seizureDocument       `json:"seized"`
	}
	failedSpanDocument struct {
		ID         string                 `json:"id"`
		From       string                 `json:"from"`
		To         string                 `json:"to"`
		Working    int                    `json:"working"`
		Restored   int                    `json:"restored"`
		Unrestored int                    `json:"unrestored"`
		DownBy     map[networks.Class]int `json:"unrestored_by_class"`
		Severed    bool                   `json:"severed"`
		Routes     []detourDocument       `json:"routes"`
	}
	detourDocument struct {
		Class  networks.Class `json:"class"`
		Units  int            `json:"units"`
		Length float64        `json:"length"`
		Spans  []string       `json:"spans"`
		Nodes  []string       `json:"nodes"`
	}
	seizureDocument struct {
		Span  string `json:"span"`
		Units int    `json:"units"`
	}
)

// New describes the outcome of a failure under a mechanism.
func New(d *design.Design, g *routes.Graph, m restorability.Mechanism, out *restorability.Outcome) Document {
	doc := Document{Failed: g.SpanIDs(out.Failed), Mechanism: m, Unproven: out.Unproven, Seized: []seizureDocument{}}
	severed := g.Severed(out.Failed...)
	for x, k := range out.Failed {
		span, working, down := d.Network.Spans[k], d.Spans[k].Working, out.Down[x].Total()
		entry := failedSpanDocument{
			ID: span.ID, From: span.From, To: span.To, Working: working, Restored: working - down, Unrestored: down,
			DownBy: map[networks.Class]int{}, Severed: slices.Contains(severed, k), Routes: detoursOf(d.Network, g, k, out.Paths),
		}
		for class, units := range out.Down[x] {
			if units > 0 {
				entry.DownBy[networks.Class(class)] = units
			}
		}
		doc.Spans = append(doc.Spans, entry)
		doc.Working, doc.Restored, doc.Unrestored = doc.Working+working, doc.Restored+entry.Restored, doc.Unrestored+down
	}
	for _, s := range out.Seized {
		doc.Seized = append(doc.Seized, seizureDocument{d.Spans[s.Span].ID, s.Units})
	}
	return doc
}

// detoursOf lists a failed span's paths, with like ones merged.
func detoursOf(n *networks.Network, g *routes.Graph, span int, paths []restorability.Path) []detourDocument {
	detours := []detourDocument{}
	for _, p := range paths {
		if p.Span != span {
			continue
		}
		ids := g.SpanIDs(p.Route)
		if at := slices.IndexFunc(detours, func(d detourDocument) bool { return d.Class == p.Class && slices.Equal(d.Spans, ids) }); at >= 0 {
			detours[at].Units += p.Units
			continue
		}
		node, _ := g.Ends(span)
		nodes := []string{n.Nodes[node].ID}
		for _, k := range p.Route {
			node = g.Across(k, node)
			nodes = append(nodes, n.Nodes[node].ID)
		}
		detours = append(detours, detourDocument{p.Class, p.Units, study.WithoutFloatNoise(g.Length(p.Route...)), ids, nodes})
	}
	return detours
}

func (s failedSpanDocument) WhatIsDown() string {
	var parts []string
	for _, class := range networks.Classes() {
		if units := s.DownBy[class]; units > 0 {
			parts = append(parts, fmt.Sprintf("%s %v", words.Number(units), class))
		}
	}
	switch {
	case len(parts) == 0:
		return ""
	case s.Severed:
		return "; down: " + strings.Join(parts, ", ") + ", since no route joins its ends"
	}
	return "; down: " + strings.Join(parts, ", ")
}
