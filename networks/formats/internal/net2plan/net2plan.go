// Package net2plan reads the .n2p files of Net2Plan.
package net2plan

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/tree"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Read reads the nodes, the links and demands of the lowest layer, and the
// shared-risk groups. Routes are left out: a design makes its own.
func Read(root *tree.Element, d *draft.Draft) error {
	d.Name, d.Note = root.Attr("name"), root.Attr("description")
	d.Direction, d.MaybeGeographic = draft.OneWay, true
	for e := range root.All("node") {
		r := d.At(e.Place())
		// The oldest files have no ids, and count their nodes from 0.
		d.AddNode(draft.Node{Key: cmp.Or(e.Attr("id"), strconv.Itoa(len(d.Nodes))), Place: r.Place, Node: networks.Node{
			ID: textfile.Clean(e.Attr("name")), X: r.Number("xCoord", e.Attr("xCoord")), Y: r.Number("yCoord", e.Attr("yCoord")),
		}})
	}
	layer := lowestLayer(root, d)
	for e := range layer.All("link") {
		d.AddLink(readLink(d.At(e.Place()), e, cmp.Or(e.Attr("id"), strconv.Itoa(len(d.Links)))))
	}
	for _, name := range []string{"demand", "demandEntry"} {
		for e := range layer.All(name) {
			traffic := d.At(e.Place()).Amount("offeredTraffic", cmp.Or(e.Attr("offeredTraffic"), e.Attr("offeredTrafficInErlangs")))
			d.AddDemand(draft.Demand{From: e.Attr("ingressNodeId"), To: e.Attr("egressNodeId"), Traffic: traffic, Place: e.Place()})
		}
	}
	if layer.Child("multicastDemand") != nil {
		d.Notef("ignored the multicast demands")
	}
	readRiskGroups(root, d)
	return nil
}

func spanID(linkID string) string { return textfile.Clean("L" + linkID) }

func readLink(r draft.Record, e *tree.Element, id string) draft.Link {
	link := draft.Link{Span: networks.Span{ID: spanID(id), From: e.Attr("originNodeId"), To: e.Attr("destinationNodeId")}, Place: r.Place}
	if length := r.Number("lengthInKm", cmp.Or(e.Attr("lengthInKm"), e.Attr("linkLengthInKm"))); length != nil {
		link.Length, link.HasLength = *length, true
	}
	link.Capacity = r.Amount("capacity", cmp.Or(e.Attr("capacity"), e.Attr("linkCapacityInErlangs"), "0"))
	return link
}

// lowestLayer returns the first layer whose links are not carried by another.
func lowestLayer(root *tree.Element, d *draft.Draft) *tree.Element {
	carried := map[string]bool{}
	for coupling := range root.All("layerCouplingDemand") {
		carried[coupling.Attr("upperLayerLinkId")] = true
	}
	lowest, layers := root, 0
	for layer := range root.All("layer") {
		layers++
		if link := layer.Child("link"); layers == 1 || link != nil && !isPhysical(lowest, carried) && isPhysical(layer, carried) {
			lowest = layer
		}
	}
	if layers > 1 {
		d.Notef("read only the layer %.40q, of %d", lowest.Attr("name"), layers)
	}
	return lowest
}

func isPhysical(layer *tree.Element, carried map[string]bool) bool {
	link := layer.Child("link")
	return link != nil && !carried[link.Attr("id")]
}

// readRiskGroups leaves out groups of one span, since every span is cut anyway.
func readRiskGroups(root *tree.Element, d *draft.Draft) {
	ends := map[string][2]string{}
	for _, link := range d.Links {
		ends[link.ID] = [2]string{min(link.From, link.To), max(link.From, link.To)}
	}
	for e := range root.All("srg") {
		r, pairs := d.At(e.Place()), map[[2]string]bool{}
		group := networks.RiskGroup{ID: textfile.Clean("SRG" + e.Attr("id"))}
		for id := range strings.FieldsSeq(e.Attr("links")) {
			if pair, inLayer := ends[spanID(id)]; inLayer && len(group.Spans) <= 2*networks.MaxSpans {
				pairs[pair], group.Spans = true, append(group.Spans, spanID(id))
			}
		}
		if e.Attr("nodes") != "" {
			d.Notef("ignored the nodes in shared-risk groups")
		}
		if len(pairs) > 1 || len(group.Spans) > 2 {
			group.MTTRHours = r.Amount("meanTimeToRepairInHours", cmp.Or(e.Attr("meanTimeToRepairInHours"), "0"))
			group.MTBFHours = r.Amount("meanTimeToFailInHours", cmp.Or(e.Attr("meanTimeToFailInHours"), "0"))
			d.AddGroup(draft.Group{RiskGroup: group, Place: r.Place})
		}
	}
}
