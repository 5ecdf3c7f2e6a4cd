package draft

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
)

// MostListed limits the modules and the risk groups that one link names.
const MostListed = 100

// joinGroups makes one risk group of all that share an id, and of the links that name it.
func (d *Draft) joinGroups(reverses map[string]string) {
	isSpan, names := map[string]bool{}, d.newSpeller(nil)
	d.splitJoinedNames()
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
			if !isSpan[id] && d.LeftOut[id] {
				continue
			}
			if !isSpan[id] {
				id = cmp.Or(reverses[id], id)
			}
			if member := [2]string{part.ID, id}; !listed[member] && len(listed) <= networks.MaxGroupMembers {
				listed[member], group.Spans = true, append(group.Spans, id)
			}
		}
	}
	if len(d.LeftOut) > 0 {
		joined = slices.DeleteFunc(joined, func(group Group) bool {
			if len(group.Spans) == 0 {
				d.Listf(group.ID, "left out the risk groups that have no span in service")
			}
			return len(group.Spans) == 0
		})
	}
	var lone []string
	for _, group := range joined {
		if len(group.Spans) == 1 && group.MTBFHours == 0 {
			lone = append(lone, group.ID)
		}
	}
	if d.Groups = joined; len(lone) > 0 {
		d.Notef("%s with only one span, perhaps misspelt: %s", Count(len(lone), "risk group"), All(lone))
	}
}

var (
	strongConjunction = regexp.MustCompile(` [/+&] | and `)
	conjunction       = regexp.MustCompile(`[/+& ]`)
)

// splitJoinedNames reads "east / bridge" as two groups, if other spans name them.
func (d *Draft) splitJoinedNames() {
	named := map[string]bool{}
	for _, link := range d.Links {
		for _, id := range link.Groups {
			named[Fold(id)] = true
		}
	}
	for k := range d.Links {
		var groups []string
		for _, id := range d.Links[k].Groups {
			parts := strongConjunction.Split(id, MostListed)
			if len(parts) == 1 {
				parts = conjunction.Split(id, MostListed)
			}
			known := len(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return !named[Fold(part)] }))
			if len(parts) > 1 && (known == len(parts) || known > 0 && strongConjunction.MatchString(id)) {
				d.Listf(id, "took each of these for several risk groups")
				groups = append(groups, parts...)
			} else {
				groups = append(groups, id)
			}
		}
		d.Links[k].Groups = groups
	}
}

// memberIDs splits the cells that are not themselves a span's id.
func memberIDs(cells []string, isSpan map[string]bool) (ids []string) {
	for _, cell := range cells {
		switch {
		case isSpan[cell]:
			ids = append(ids, cell)
		case strings.ContainsAny(cell, ";,|"):
			ids = append(ids, SplitList(cell)...)
		default:
			ids = append(ids, SplitList(strings.ReplaceAll(cell, " ", ";"))...)
		}
	}
	return ids
}
