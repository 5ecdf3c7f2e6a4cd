package networks

import (
	"math"

	"github.com/spanplan/spanplan/networks/textfile"
)

func (v *validator) checkNodes() {
	for i, node := range v.Nodes {
		v.begin("nodes", i, node.ID)
		v.checkPoint("x", "y", node.X, node.Y, maxAmount, maxAmount)
		if lon, lat := math.Abs(valueOr(node.Lon, 360)), math.Abs(valueOr(node.Lat, 0)); lat > 90 && lat <= 180 && lon <= 90 {
			v.faultf("lat", "has lat %v and lon %v, which look swapped: a latitude is from -90 to 90", *node.Lat, *node.Lon)
		} else {
			v.checkPoint("lon", "lat", node.Lon, node.Lat, 360, 90)
		}
		v.checkName("type", node.Type)
		v.checkFailureTimes(node.MTBFHours, node.MTTRHours)
	}
}

func (v *validator) checkPoint(xName, yName string, x, y *float64, xMost, yMost float64) {
	switch {
	case x != nil && y != nil:
		v.within(xName, *x, -xMost, xMost)
		v.within(yName, *y, -yMost, yMost)
	case x != nil || y != nil:
		v.faultf("id", "has only one of %s and %s: give both or neither", xName, yName)
	}
}

// checkEnds reports whether from and to are two different nodes.
func (v *validator) checkEnds(from, to string) bool {
	sound := true
	for _, end := range [][2]string{{"from", from}, {"to", to}} {
		field, id := end[0], end[1]
		if _, known := v.seen["nodes"][id]; known && id != "" {
			continue
		}
		sound = false
		if id == "" {
			v.faultf(field, "has no %q node: give one", field)
		} else if !v.errs.Full() && !v.unknown[id] {
			v.unknown[id] = true
			v.faultf(field, "names the unknown node %.80q: %s", id, textfile.Suggest(id, v.nodeIDs(), "correct it, or add the node and its spans"))
		}
	}
	if sound && from == to {
		v.faultf("to", "starts and ends at the same node, %q: correct one end, or remove it", from)
		return false
	}
	return sound
}

func (n *Network) nodeIDs() []string {
	ids := make([]string, len(n.Nodes))
	for i, node := range n.Nodes {
		ids[i] = node.ID
	}
	return ids
}
