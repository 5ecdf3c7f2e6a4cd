package draft

import (
	"slices"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/internal/sphere"
)

// A cable is seldom shorter than the straight line, or many times as long. Beyond
// these ratios, lengths and coordinates are taken to be in different units.
const leastDetour, mostDetour = 0.5, 5

func (d *Draft) fillLengths() {
	d.lookUpDistances()
	d.measureGeometries()
	nodes := map[string]networks.Node{}
	for _, node := range d.Nodes {
		nodes[node.ID] = node.Node
	}
	var lengths []float64
	var unknown []*Link
	measured, zeros, how, toScale := 0, 0, "the straight line", d.isToScale(nodes)
	for k := range d.Links {
		link := &d.Links[k]
		if !link.HasLength {
			from, to := nodes[link.From], nodes[link.To]
			distance, known := networks.Distance(from, to)
			if known && !toScale {
				d.Notef("the coordinates are not in the unit of the lengths, so they gave no length")
			}
			if !known || !toScale {
				unknown = append(unknown, link)
				continue
			}
			if link.Length, measured = distance, measured+1; from.Lon != nil && to.Lon != nil {
				how = "great-circle km"
				d.noteUnplaced(distance, from, to)
			}
		}
		if link.Length > 0 {
			lengths = append(lengths, link.Length)
		} else if link.Length == 0 && !link.HasCost {
			zeros++
		}
	}
	if measured > 0 {
		d.Notef("took %s from end to end for the length of %s", how, Count(measured, "span"))
	}
	if zeros > 0 {
		d.Notef("%s of length 0, where capacity costs nothing", Count(zeros, "span"))
	}
	d.guessLengths(unknown, lengths, nodes)
}

// noteUnplaced is for the 0, 0 that many lists give a site whose place is not known.
func (d *Draft) noteUnplaced(km float64, ends ...networks.Node) {
	const coastKm = 500 // the nearest land is further than this from that point
	for _, node := range ends {
		if at, known := node.Position(); known && at == (orb.Point{}) && km > coastKm {
			d.Listf(node.ID, "measured spans to latitude 0, longitude 0, which is at sea, since these sites are placed there")
		}
	}
}

func (d *Draft) lookUpDistances() {
	between := map[[2]string]float64{}
	ends := func(l *Link) [2]string {
		return [2]string{min(Fold(l.From), Fold(l.To)), max(Fold(l.From), Fold(l.To))}
	}
	for k := range d.Distances {
		between[ends(&d.Distances[k])] = max(between[ends(&d.Distances[k])], d.Distances[k].Length)
	}
	for k := 0; k < len(d.Links) && len(between) > 0; k++ {
		if link := &d.Links[k]; !link.HasLength {
			link.Length, link.HasLength = between[ends(link)]
		}
	}
}

// isToScale reports whether the lengths that are given agree with the coordinates.
func (d *Draft) isToScale(nodes map[string]networks.Node) bool {
	var detours []float64
	for _, link := range d.Links {
		if straight, _ := networks.Distance(nodes[link.From], nodes[link.To]); link.Length > 0 && straight > 0 {
			detours = append(detours, link.Length/straight)
		}
	}
	slices.Sort(detours)
	return len(detours) == 0 || detours[len(detours)/2] >= leastDetour && detours[len(detours)/2] <= mostDetour
}

// guessLengths avoids a length of 1 among kilometres, which would draw every route to it.
func (d *Draft) guessLengths(unknown []*Link, lengths []float64, nodes map[string]networks.Node) {
	if len(unknown) == 0 {
		return
	}
	guess, because := 1.0, ""
	if len(lengths) > 0 {
		slices.Sort(lengths)
		guess, because = lengths[len(lengths)/2], ", the median of the others"
	}
	d.Notef("gave %s with neither a length nor coordinates the length %v%s", Count(len(unknown), "span"), guess, because)
	for _, link := range unknown {
		link.Length = guess
		if d.Typed && len(lengths) > 0 && nodes[link.From].ID != "" && nodes[link.To].ID != "" {
			advice := "give one"
			if _, placed := networks.Distance(nodes[link.From], nodes[link.To]); placed {
				advice = "the coordinates seem to be in another unit than the lengths, so give one, or write the units in the headings, as in length (m)"
			}
			d.Errs.Addf(link.Place, "span %q has no length, though other spans do: %s", link.ID, advice)
		}
	}
}

// measureGeometries gives a link without a length that of its route.
func (d *Draft) measureGeometries() {
	measured := 0
	for k := range d.Links {
		if link := &d.Links[k]; !link.HasLength && len(link.Geometry) > 0 {
			link.Length, link.HasLength = sphere.ToMetre(sphere.Length(link.Geometry)), true
			measured++
		}
	}
	if measured > 0 {
		d.Notef("took the km along the drawn line for the length of %s", Count(measured, "span"))
	}
}
