package draft

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/internal/sphere"
)

func (d *Draft) dropLoops() {
	var nodes []string
	d.Links = slices.DeleteFunc(d.Links, func(l Link) bool {
		loop := !d.Typed && l.From == l.To && l.From != ""
		if loop {
			nodes = append(nodes, l.From)
		}
		return loop
	})
	if len(nodes) > 0 {
		d.Notef("dropped %s from a node to itself, at %s", Count(len(nodes), "link"), All(nodes))
	}
}

// mergeOpposites makes one span of a link and its reverse; left parallel, a
// cut would be "restored" over its own other direction. It returns the id of
// the link that each reverse became part of.
func (d *Draft) mergeOpposites(merge *bool) map[string]string {
	partner := d.pairOpposites(merge != nil)
	if len(partner) == 0 {
		return nil
	}
	if merge == nil && d.Direction == Unknown {
		merge = new(d.looksOneWay(partner))
		if !*merge {
			d.Notef("kept %s listed in opposite directions as parallel spans; if each pair is one cable, give --opposite-links merge", Count(len(partner), "row"))
		}
	}
	if merge == nil && d.Direction == TwoWay || merge != nil && !*merge {
		return nil
	}
	var kept []Link
	reverses := map[string]string{}
	var unlike, odd []string
	for k, link := range d.Links {
		other, paired := partner[k]
		if paired && other < k {
			continue
		}
		if paired {
			reverse := d.Links[other]
			reverses[reverse.ID] = link.ID
			if link.absorb(reverse) {
				unlike = append(unlike, link.label())
			}
		} else if !link.TwoWay {
			odd = append(odd, link.label())
		}
		kept = append(kept, link)
	}
	d.Notef("merged %d one-way links into %s; if they are separate cables, give --opposite-links parallel", len(partner), Count(len(partner)/2, "two-way span"))
	if len(unlike) > 0 {
		d.Notef("the two directions of %s differ: took the greater length, cost and working, and the lesser capacity, on %s", Count(len(unlike), "span"), All(unlike))
	}
	if len(odd) > 0 && len(odd) < len(partner) {
		d.Notef("took %s with no reverse for a two-way span all the same: %s", Count(len(odd), "link"), All(odd))
	}
	d.Links = kept
	return reverses
}

// pairOpposites matches links with reverses, first those of the same length.
func (d *Draft) pairOpposites(undirectedToo bool) map[int]int {
	type way struct {
		from, to  string
		length    float64
		candidate bool
	}
	partner := map[int]int{}
	for _, byLength := range []bool{true, false} {
		waiting := map[way][]int{}
		for k, link := range d.Links {
			if _, paired := partner[k]; paired || link.From == link.To || link.TwoWay && !undirectedToo {
				continue
			}
			forth := way{from: link.From, to: link.To, candidate: link.Candidate()}
			if byLength {
				forth.length = link.Length
			}
			back := way{forth.to, forth.from, forth.length, forth.candidate}
			if queue := waiting[back]; len(queue) > 0 {
				partner[k], partner[queue[0]], waiting[back] = queue[0], k, queue[1:]
			} else {
				waiting[forth] = append(waiting[forth], k)
			}
		}
	}
	return partner
}

// looksOneWay judges a table: either most rows have a reverse, or nothing but
// the direction tells a row from its reverse.
func (d *Draft) looksOneWay(partner map[int]int) bool {
	const twoNodes = 2 // two rows between two nodes can only be meant as parallel spans
	rows := len(slices.DeleteFunc(slices.Clone(d.Links), func(l Link) bool { return l.TwoWay }))
	if 2*len(partner) > rows && len(partner) > twoNodes {
		return true
	}
	for k, other := range partner {
		if d.Links[k].ID != d.Links[other].ID || d.Links[k].Length != d.Links[other].Length {
			return false
		}
	}
	return true
}

// absorb takes the more cautious figures of a link and its reverse, and
// reports whether they differed.
func (l *Link) absorb(reverse Link) (differed bool) {
	differed = l.Length != reverse.Length || l.Cost != reverse.Cost || l.Capacity != reverse.Capacity || l.Installed != reverse.Installed
	l.Length, l.HasLength = greaterOrInvalid(l.Length, reverse.Length), l.HasLength || reverse.HasLength
	l.Cost, l.HasCost = greaterOrInvalid(l.Cost, reverse.Cost), l.HasCost || reverse.HasCost
	l.CostPerKm, l.BuildCostPerKm = max(l.CostPerKm, reverse.CostPerKm), max(l.BuildCostPerKm, reverse.BuildCostPerKm)
	if l.Candidate() {
		l.BuildCost = new(greaterOrInvalid(*l.BuildCost, *reverse.BuildCost))
	}
	l.MTTRHours, l.RoutingCost = max(l.MTTRHours, reverse.MTTRHours), greaterOrInvalid(l.RoutingCost, reverse.RoutingCost)
	if l.MTBFHours == 0 || reverse.MTBFHours != 0 && reverse.MTBFHours < l.MTBFHours {
		l.MTBFHours = reverse.MTBFHours
	}
	l.Capacity, l.Installed = min(l.Capacity, reverse.Capacity), min(l.Installed, reverse.Installed)
	choose := func(mine **int, theirs *int, sign int) {
		differed = differed || orZero(*mine) != orZero(theirs)
		if *mine == nil || theirs != nil && sign*(*theirs-**mine) > 0 {
			*mine = theirs
		}
	}
	choose(&l.Working, reverse.Working, +1)
	choose(&l.Spare, reverse.Spare, -1)
	choose(&l.MaxCapacity, reverse.MaxCapacity, -1)
	l.Groups = append(l.Groups, reverse.Groups...)
	return differed
}

// greaterOrInvalid lets a negative value through, for validation to refuse.
func greaterOrInvalid(a, b float64) float64 {
	if min(a, b) < 0 {
		return min(a, b)
	}
	return max(a, b)
}

// nameSpans numbers the spans that have no id, and offers apart, as new. In a tool's file that leaves
// some out, the ids mean nothing, and all are numbered.
func (d *Draft) nameSpans() {
	taken, repeated := map[string]bool{}, false
	for _, link := range d.Links {
		repeated = repeated || taken[link.ID] && link.ID != ""
		taken[link.ID] = true
	}
	all := taken[""] && !d.Typed || repeated && d.KeyedEdges
	if all && len(taken) > 1 {
		d.Notef("numbered the spans, since the edges do not each have an id of their own")
	}
	digits := max(2, len(strconv.Itoa(len(d.Links))))
	offers := 0
	for k := range d.Links {
		if link := &d.Links[k]; all || link.ID == "" {
			if link.ID = fmt.Sprintf("S%0*d", digits, k+1); link.Offered {
				offers++
				link.ID = fmt.Sprintf("N%02d", offers)
			}
			for !all && taken[link.ID] {
				link.ID += "+"
			}
		}
	}
}

// Part returns a share of a link. Its capacity is that of the whole, and its
// length, prices and rate of failure are in proportion.
func (l Link) Part(share float64) Link {
	if share == 1 {
		return l
	}
	of := func(whole float64) float64 { return measure.Tidy(whole * share) }
	l.Length, l.Cost, l.CostPerGbps = sphere.ToMetre(l.Length*share), of(l.Cost), of(l.CostPerGbps)
	if l.BuildCost != nil {
		l.BuildCost = new(of(*l.BuildCost))
	}
	if share > 0 {
		l.MTBFHours = measure.Tidy(l.MTBFHours / share)
	}
	l.Modules, l.RateModules = slices.Clone(l.Modules), slices.Clone(l.RateModules)
	for i := range l.Modules {
		l.Modules[i].Cost = of(l.Modules[i].Cost)
	}
	for i := range l.RateModules {
		l.RateModules[i].Cost = of(l.RateModules[i].Cost)
	}
	return l
}
