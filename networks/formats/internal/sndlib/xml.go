package sndlib

import (
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/internal/tree"
	"github.com/spanplan/spanplan/networks/textfile"
)

// ReadXML reads the XML format, which unlike the native one says what its coordinates are.
func ReadXML(root *tree.Element, d *draft.Draft, terms *Terms) error {
	nodes := root.Child("networkStructure").Child("nodes")
	kind := strings.ToLower(nodes.Attr("coordinatesType"))
	terms.begin(d)
	d.MaybeGeographic = kind == ""
	readUnit(root.Child("meta").Value("unit"), d)
	for e := range nodes.All("node") {
		r, at := record.At(d, e.Place()), e.Child("coordinates")
		node := draft.Node{Key: textfile.Clean(e.Attr("id")), Place: r.Place}
		if x, y := r.Number("x", at.Value("x")), r.Number("y", at.Value("y")); kind == "geographical" {
			node.Lon, node.Lat = x, y
		} else {
			node.X, node.Y = x, y
		}
		d.AddNode(node)
	}
	for e := range root.All("link") {
		r := record.At(d, e.Place())
		terms.addLink(r, xmlLink(r, e), costs{e.Child("preInstalledModule").Value("cost"), e.Value("routingCost"), e.Value("setupCost")})
	}
	for e := range root.All("demand") {
		from, to := ends(e)
		if e.Child("admissiblePaths").Child("admissiblePath") != nil {
			d.Notef("ignored the demands' admissible paths")
		}
		notePathLimit(d, e.Value("maxPathLength"))
		r := record.At(d, e.Place())
		terms.addDemand(r, textfile.Clean(e.Attr("id")), draft.Demand{From: from, To: to, Traffic: traffic(r, e.Value("routingUnit"), e.Value("demandValue")), Place: e.Place()})
	}
	return nil
}

func ends(e *tree.Element) (from, to string) {
	return textfile.Clean(e.Value("source")), textfile.Clean(e.Value("target"))
}

func xmlLink(r record.Record, e *tree.Element) draft.Link {
	from, to := ends(e)
	link := draft.Link{Span: networks.Span{ID: textfile.Clean(e.Attr("id")), From: from, To: to}, Place: r.Place}
	if installed := e.Child("preInstalledModule"); installed != nil {
		link.Capacity = r.Amount("capacity", installed.Value("capacity"))
	}
	for module := range e.Child("additionalModules").All("addModule") {
		link.Offers = append(link.Offers, draft.Offer{Capacity: r.Amount("module capacity", module.Value("capacity")), Cost: r.Amount("module cost", module.Value("cost"))})
	}
	return link
}
