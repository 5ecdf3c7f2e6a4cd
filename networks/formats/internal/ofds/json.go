// Package ofds reads the Open Fibre Data Standard as JSON and as tables, and
// with those any table that has its geometry as well-known text. Package geojson
// reads the standard's GeoJSON.
package ofds

import (
	"cmp"
	"slices"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/geojson"
	"github.com/spanplan/spanplan/networks/formats/internal/gis"
	"github.com/spanplan/spanplan/networks/textfile"
)

// networksIn returns the networks of a package, or the one that stands alone.
func networksIn(root textfile.Value) []textfile.Value {
	if list := root.Field("networks"); list.IsList() {
		return slices.Collect(list.Items())
	}
	return []textfile.Value{root}
}

// IsJSON reports whether JSON is a package of networks, or one network whose spans are the standard's.
func IsJSON(root textfile.Value) bool {
	for network := range root.Field("networks").Items() {
		return network.Field("spans").Given() || network.Field("nodes").Given() || network.Field("links").Given()
	}
	for span := range root.Field("spans").Items() {
		return !span.Field("from").Given() && (span.Field("route").IsObject() || span.Field("start").Given() && root.Field("id").Given())
	}
	return false
}

// ReadJSON adds the nodes and spans of every network to a map.
func ReadJSON(root textfile.Value, m *gis.Map) error {
	var names []string
	for _, network := range networksIn(root) {
		if err := geojson.CheckCRS(network); err != nil {
			return err
		}
		if !network.Field("spans").Given() {
			for link := range network.Field("links").Items() {
				if rel := link.Field("rel").Text(); rel != "describedby" {
					m.Draft.Listf(link.Field("href").Text(), "did not fetch what the network links to")
				}
			}
		}
		id := network.Field("id").Text()
		names = append(names, cmp.Or(network.Field("name").Text(), id))
		m.Draft.Name = cmp.Or(m.Draft.Name, network.Field("name").Text())
		for node := range network.Field("nodes").Items() {
			if err := geojson.AddObject(node, "location", gis.Feature{Kind: gis.Site, Scope: id}, m); err != nil {
				return err
			}
		}
		for span := range network.Field("spans").Items() {
			if err := geojson.AddObject(span, "route", gis.Feature{Kind: gis.Cable, Scope: id}, m); err != nil {
				return err
			}
		}
	}
	if len(names) > 1 {
		m.Draft.Notef("read %d networks side by side, each with its own nodes: %s", len(names), draft.Some(names))
	}
	return nil
}
