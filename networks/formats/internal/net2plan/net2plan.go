// Package net2plan reads the .n2p files of Net2Plan.
package net2plan

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/internal/tree"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Read reads the nodes, the links and demands of the lowest layer, and the
// shared-risk groups. Routes are left out: a design makes its own.
func Read(root *tree.Element, d *draft.Draft) error {
	d.Name, d.Note = root.Attr("name"), root.Attr("description")
	d.Direction, d.MaybeGeographic = draft.OneWay, true
	for _, e := range listed(root, "node") {
		r := record.At(d, e.Place())
		// The oldest files have no ids, and count their nodes from 0.
		d.AddNode(draft.Node{Key: cmp.Or(e.Attr("id"), strconv.Itoa(len(d.Nodes))), Place: r.Place, Node: networks.Node{
			ID: textfile.Clean(e.Attr("name")), X: r.Number("xCoord", e.Attr("xCoord")), Y: r.Number("yCoord", e.Attr("yCoord")),
		}})
	}
	layer := lowestLayer(root, d)
	for _, e := range listed(layer, "link") {
		d.AddLink(readLink(record.At(d, e.Place()), e, cmp.Or(e.Attr("id"), strconv.Itoa(len(d.Links)))))
	}
	for _, name := range []string{"demand", "demandEntry"} {
		for _, e := range listed(layer, name) {
			traffic := record.At(d, e.Place()).Amount("offeredTraffic", cmp.Or(e.Attr("offeredTraffic"), e.Attr("offeredTrafficInErlangs")))
			d.AddDemand(draft.Demand{From: e.Attr("ingressNodeId"), To: e.Attr("egressNodeId"), Traffic: traffic, Place: e.Place()})
		}
	}
	if layer.Child("multicastDemand") != nil {
		d.Notef("ignored the multicast demands")
	}
	dropVirtualNodes(d)
	readRiskGroups(root, layer, d)
	return nil
}

// listed returns the elements of a name, but not those in routes and risk groups, which only refer to them.
func listed(parent *tree.Element, name string) (elements []*tree.Element) {
	for _, child := range parent.Children {
		switch lower := strings.ToLower(child.Name); {
		case strings.EqualFold(child.Name, name):
			elements = append(elements, child)
		case !slices.Contains([]string{"srg", "route", "protectionsegment", "multicasttree"}, lower):
			elements = append(elements, listed(child, name)...)
		}
	}
	return elements
}

// dropVirtualNodes removes the two nodes that Net2Plan's NIW library joins to all others to model anycast.
func dropVirtualNodes(d *draft.Draft) {
	virtual := map[string]bool{}
	d.Nodes = slices.DeleteFunc(d.Nodes, func(node draft.Node) bool {
		if virtual[node.Key] = virtualName.MatchString(node.ID); virtual[node.Key] {
			d.Listf(node.ID, "left out Net2Plan's virtual nodes, with their links")
		}
		return virtual[node.Key]
	})
	d.Links = slices.DeleteFunc(d.Links, func(link draft.Link) bool { return virtual[link.From] || virtual[link.To] })
	before := len(d.Demands)
	if d.Demands = slices.DeleteFunc(d.Demands, func(demand draft.Demand) bool { return virtual[demand.From] || virtual[demand.To] }); len(d.Demands) < before {
		d.Notef("left out %s to or from the virtual nodes, which stand for any site", draft.Count(before-len(d.Demands), "demand"))
	}
}

var virtualName = regexp.MustCompile(`(?i)^\W*anycast[ _-]?(origin|destination)\W*$`)

// MatchByPosition names the nodes of a traffic matrix after those of its
// topology, as Net2Plan does, unless they already bear those names.
func MatchByPosition(d *draft.Draft) error {
	known := map[string]bool{}
	for _, id := range d.Sites {
		known[id] = true
	}
	if !slices.ContainsFunc(d.Nodes, func(node draft.Node) bool { return !known[cmp.Or(node.ID, node.Key)] }) {
		return nil
	}
	if len(d.Nodes) != len(d.Sites) {
		return fmt.Errorf("its %d nodes do not bear the names of the network's %d, and cannot be matched by position: use the traffic matrix of this topology", len(d.Nodes), len(d.Sites))
	}
	for i, node := range d.Nodes {
		if known[node.ID] && node.ID != d.Sites[i] {
			return node.Place.Errorf("node %q stands where the network has %q, but not all nodes can be matched by name: name them alike in both files", node.ID, d.Sites[i])
		}
		d.Nodes[i].ID = d.Sites[i]
	}
	d.Notef("the nodes do not bear the network's names, so they were matched to its nodes by position")
	return nil
}

func spanID(linkID string) string { return textfile.Clean("L" + linkID) }

func readLink(r record.Record, e *tree.Element, id string) draft.Link {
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
		for layer := range root.All("layer") {
			if layer != lowest {
				d.Listf(cmp.Or(layer.Attr("name"), "layer "+layer.Attr("id")), "read only the layer %q, and not the links and demands of these", lowest.Attr("name"))
			}
		}
	}
	return lowest
}

func isPhysical(layer *tree.Element, carried map[string]bool) bool {
	link := layer.Child("link")
	return link != nil && !carried[link.Attr("id")]
}

// readRiskGroups leaves out groups of one span, since every span is cut anyway.
func readRiskGroups(root, layer *tree.Element, d *draft.Draft) {
	ends := map[string][2]string{}
	for _, link := range d.Links {
		ends[link.ID] = [2]string{min(link.From, link.To), max(link.From, link.To)}
	}
	for position, e := range listed(root, "srg") {
		r, pairs := record.At(d, e.Place()), map[[2]string]bool{}
		group := networks.RiskGroup{ID: textfile.Clean("SRG" + cmp.Or(e.Attr("id"), strconv.Itoa(position)))}
		ids := strings.Fields(e.Attr("links"))
		for link := range e.All("link") { // as in versions 2 to 4
			if own := link.Attr("layerId"); own == "" || own == layer.Attr("id") {
				ids = append(ids, cmp.Or(link.Attr("id"), link.Attr("linkId")))
			}
		}
		for _, id := range ids {
			if pair, inLayer := ends[spanID(id)]; inLayer && len(group.Spans) <= 2*networks.MaxSpans {
				pairs[pair], group.Spans = true, append(group.Spans, spanID(id))
			}
		}
		if e.Attr("nodes") != "" || e.Child("node") != nil {
			d.Listf(group.ID, "ignored the nodes in these shared-risk groups")
		}
		if len(pairs) > 1 || len(group.Spans) > 2 {
			group.MTTRHours = r.Amount("meanTimeToRepairInHours", cmp.Or(e.Attr("meanTimeToRepairInHours"), "0"))
			group.MTBFHours = r.Amount("meanTimeToFailInHours", cmp.Or(e.Attr("meanTimeToFailInHours"), "0"))
			d.AddGroup(draft.Group{RiskGroup: group, Place: r.Place})
		} else if len(ids) > 0 {
			d.Listf(group.ID, "left out these shared-risk groups, which hold no more than one span")
		}
	}
}
