package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/textfile"
)

// sitePrefix picks a node where a span or a risk group has the same id.
const sitePrefix = "node:"

// ParseFailures reads lists of the ids of spans, risk groups and, if sites is
// set, nodes. An id that has a comma in it must be a whole list.
func ParseFailures(d *design.Design, lists []string, sites bool) (failures []networks.Failure, err error) {
	n := d.Network
	kinds, what := []networks.FailureKind{networks.SpanCut, networks.GroupCut}, "span or risk group"
	if sites {
		kinds, what = append(kinds, networks.NodeLoss), "site and no span or risk group"
	}
	var ids []string
	byID := map[string]networks.Failure{}
	for f := range n.Failures(kinds...) {
		if _, taken := byID[f.ID]; !taken {
			byID[f.ID], ids = f, append(ids, f.ID)
		}
		if _, taken := byID[sitePrefix+f.ID]; !taken && f.Kind == networks.NodeLoss {
			byID[sitePrefix+f.ID] = f
		}
	}
	for _, list := range lists {
		parts := []string{list}
		if _, whole := byID[list]; !whole {
			parts = strings.Split(list, ",")
		}
		for _, id := range parts {
			f, found := byID[id]
			if !found {
				f, found = byID[strings.TrimSpace(id)]
			}
			if !found {
				return nil, fmt.Errorf("there is no %s %q; %s", what, id, textfile.Suggest(id, ids, "use ids such as "+strings.Join(ids[:min(3, len(ids))], ", ")))
			}
			if f.Kind == networks.SpanCut {
				if err := CheckBuilt(d, f.Index); err != nil {
					return nil, err
				}
			}
			if !slices.ContainsFunc(failures, func(g networks.Failure) bool { return g.Kind == f.Kind && g.Index == f.Index }) {
				failures = append(failures, f)
			}
		}
	}
	return failures, nil
}

// ParseSpans is ParseFailures for the spans that the ids stand for, each once.
func ParseSpans(d *design.Design, lists []string) (spans []int, err error) {
	failures, err := ParseFailures(d, lists, false)
	for _, f := range failures {
		for _, k := range f.Spans {
			if !slices.Contains(spans, k) && CheckBuilt(d, k) == nil {
				spans = append(spans, k)
			}
		}
	}
	return spans, err
}

// Unbuilt returns the ids of the spans on offer that a design does not build.
func Unbuilt(d *design.Design) (ids []string) {
	for k, span := range d.Network.Spans {
		if CheckBuilt(d, k) != nil {
			ids = append(ids, span.ID)
		}
	}
	return ids
}

// CheckBuilt refuses a span that is only on offer, and so can neither fail nor be worked on.
func CheckBuilt(d *design.Design, k int) error {
	if span := d.Network.Spans[k]; span.Candidate() && !slices.Contains(d.Built, span.ID) {
		return fmt.Errorf("span %s is on offer, but the design does not build it: leave it out", span.ID)
	}
	return nil
}
