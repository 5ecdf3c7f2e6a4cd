package draft

import (
	"math"
	"slices"
)

// settleCoordinates decides whether X and Y are degrees.
func (d *Draft) settleCoordinates(geographic *bool) error {
	if err := d.checkDegrees(geographic); err != nil {
		return err
	}
	if geographic == nil {
		geographic = new(d.looksGeographic())
	}
	for i := range d.Nodes {
		if node := &d.Nodes[i]; *geographic && node.Lon == nil {
			node.Lon, node.Lat, node.X, node.Y = node.X, node.Y, nil, nil
		}
	}
	return nil
}

// looksGeographic notes its guess where lengths depend on it. Pixels give
// themselves away by being out of range, or all whole.
func (d *Draft) looksGeographic() bool {
	placed, inRange, whole := false, true, true
	for _, node := range d.Nodes {
		if node.X != nil && node.Y != nil && node.Lon == nil {
			placed = true
			inRange = inRange && math.Abs(*node.X) <= 180 && math.Abs(*node.Y) <= 90
			whole = whole && *node.X == math.Trunc(*node.X) && *node.Y == math.Trunc(*node.Y)
		}
	}
	geographic := d.MaybeGeographic && inRange && !whole
	switch {
	case !placed || !inRange || !slices.ContainsFunc(d.Links, func(l Link) bool { return !l.HasLength }):
	case geographic:
		d.Notef("took the coordinates for longitude and latitude; if they are not, give --coordinates plane")
	case d.MaybeGeographic || d.Typed && !whole:
		d.Notef("took the coordinates for points on a plane; if they are degrees, give --coordinates geographic")
	}
	return geographic
}

// checkDegrees is for longitudes and latitudes that cannot be such. Tools use
// those names for points on a plane too, but in a table they are a mistake.
func (d *Draft) checkDegrees(geographic *bool) error {
	fit := func(lon, lat *float64) bool { return math.Abs(orZero(lon)) <= 360 && math.Abs(orZero(lat)) <= 90 }
	odd := slices.IndexFunc(d.Nodes, func(n Node) bool { return !fit(n.Lon, n.Lat) })
	swapped := !slices.ContainsFunc(d.Nodes, func(n Node) bool { return !fit(n.Lat, n.Lon) || math.Abs(orZero(n.Lat)) > 180 })
	switch {
	case geographic != nil && !*geographic:
	case odd < 0:
		return nil
	case swapped:
		return d.Nodes[odd].Place.Errorf("node %q has latitude %v, beyond 90, so latitude and longitude look swapped: swap the two headings, "+
			"or give --coordinates plane if they are not degrees", d.Nodes[odd].ID, *d.Nodes[odd].Lat)
	case d.Typed || geographic != nil:
		node := d.Nodes[odd]
		return node.Place.Errorf("node %q has longitude %v and latitude %v, which are not degrees, or are swapped: correct them, or give --coordinates plane",
			node.ID, orZero(node.Lon), orZero(node.Lat))
	default:
		d.Notef("the longitudes and latitudes are beyond the range of degrees, so they were taken for points on a plane")
	}
	for i := range d.Nodes {
		if node := &d.Nodes[i]; node.Lon != nil || node.Lat != nil {
			node.X, node.Y, node.Lon, node.Lat = node.Lon, node.Lat, nil, nil
		}
	}
	d.MaybeGeographic = false
	return nil
}
