package draft

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks"
)

func (d *Draft) dropLoops() {
	before := len(d.Links)
	d.Links = slices.DeleteFunc(d.Links, func(l Link) bool { return !d.Typed && l.From == l.To && l.From != "" })
	if dropped := before - len(d.Links); dropped > 0 {
		d.Notef("dropped %s from a node to itself", Count(dropped, "link"))
	}
}

// mergeOpposites makes one span of a link and its reverse; left parallel, a
// cut would be "restored" over its own other direction. It returns the id of
// the link that each reverse became part of.
func (d *Draft) mergeOpposites(merge *bool) map[string]string {
	partner := d.pairOpposites()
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
	unlike := 0
	for k, link := range d.Links {
		other, paired := partner[k]
		if paired && other < k {
			continue
		}
		if paired {
			reverse := d.Links[other]
			reverses[reverse.ID] = link.ID
			if link.absorb(reverse) {
				unlike++
			}
		}
		kept = append(kept, link)
	}
	d.Notef("merged %d one-way links into %s; if they are separate cables, give --opposite-links parallel", len(partner), Count(len(partner)/2, "two-way span"))
	if unlike > 0 {
		d.Notef("the two directions of %s differ: took the greater length, cost and working, and the lesser capacity", Count(unlike, "span"))
	}
	d.Links = kept
	return reverses
}

// pairOpposites matches links with reverses, first those of the same length.
func (d *Draft) pairOpposites() map[int]int {
	type way struct {
		from, to string
		length   float64
	}
	partner := map[int]int{}
	for _, byLength := range []bool{true, false} {
		waiting := map[way][]int{}
		for k, link := range d.Links {
			if _, paired := partner[k]; paired || link.From == link.To {
				continue
			}
			forth := way{from: link.From, to: link.To}
			if byLength {
				forth.length = link.Length
			}
			back := way{forth.to, forth.from, forth.length}
			if queue := waiting[back]; len(queue) > 0 {
				partner[k], partner[queue[0]], waiting[back] = queue[0], k, queue[1:]
			} else {
				waiting[forth] = append(waiting[forth], k)
			}
		}
	}
	return partner
}

// looksOneWay judges a table: either every row has a reverse, or nothing but
// the direction tells a row from its reverse.
func (d *Draft) looksOneWay(partner map[int]int) bool {
	const twoNodes = 2 // two rows between two nodes can only be meant as parallel spans
	if len(partner) == len(d.Links) && len(d.Links) > twoNodes {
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

// nameSpans numbers the spans that have no id. In a tool's file that leaves
// some out, the ids mean nothing, and all are numbered.
func (d *Draft) nameSpans() {
	taken := map[string]bool{}
	for _, link := range d.Links {
		taken[link.ID] = true
	}
	all := taken[""] && !d.Typed
	digits := max(2, len(strconv.Itoa(len(d.Links))))
	for k := range d.Links {
		if link := &d.Links[k]; all || link.ID == "" {
			link.ID = fmt.Sprintf("S%0*d", digits, k+1)
			for !all && taken[link.ID] {
				link.ID += "+"
			}
		}
	}
}

// joinGroups makes one risk group of all that share an id, and of the links that name it.
func (d *Draft) joinGroups(reverses map[string]string) {
	isSpan, names := map[string]bool{}, d.newSpeller()
	for _, link := range d.Links {
		isSpan[link.ID] = true
		for _, id := range link.Groups {
			if !names.respell(&id) {
				names.learn(id)
			}
			d.AddGroup(Group{networks.RiskGroup{ID: id, Spans: []string{link.ID}}, link.Place})
		}
	}
	var joined []Group
	position, listed := map[string]int{}, map[[2]string]bool{}
	for _, part := range d.Groups {
		if _, begun := position[part.ID]; !begun {
			position[part.ID], joined = len(joined), append(joined, Group{networks.RiskGroup{ID: part.ID}, part.Place})
		}
		group := &joined[position[part.ID]]
		group.MTBFHours, group.MTTRHours = cmp.Or(group.MTBFHours, part.MTBFHours), cmp.Or(group.MTTRHours, part.MTTRHours)
		if cmp.Or(part.MTBFHours, group.MTBFHours) != group.MTBFHours || cmp.Or(part.MTTRHours, group.MTTRHours) != group.MTTRHours {
			d.Errs.Addf(part.Place, "risk group %.40q has another MTBF or MTTR on an earlier row: give it one of each", part.ID)
		}
		for _, id := range memberIDs(part.Spans, isSpan) {
			if !isSpan[id] {
				id = cmp.Or(reverses[id], id)
			}
			if member := [2]string{part.ID, id}; !listed[member] && len(listed) <= networks.MaxGroupMembers {
				listed[member], group.Spans = true, append(group.Spans, id)
			}
		}
	}
	var lone []string
	for _, group := range joined {
		if len(group.Spans) == 1 && group.MTBFHours == 0 {
			lone = append(lone, group.ID)
		}
	}
	if d.Groups = joined; len(lone) > 0 {
		d.Notef("%s with only one span, perhaps misspelt: %s", Count(len(lone), "risk group"), Some(lone))
	}
}

// memberIDs splits a cell that is not itself a span's id.
func memberIDs(cells []string, isSpan map[string]bool) []string {
	if len(cells) != 1 || isSpan[cells[0]] {
		return cells
	}
	if !strings.ContainsAny(cells[0], ";,|") {
		return splitList(strings.ReplaceAll(cells[0], " ", ";"))
	}
	return splitList(cells[0])
}
