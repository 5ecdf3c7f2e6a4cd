package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/textfile"
)

// sitePrefix picks a node where a span or a risk group has the same id.
const sitePrefix = "node:"

// ParseFailures reads lists of the ids of spans, risk groups and, if sites is
// set, nodes. An id that has a comma in it must be a whole list.
func ParseFailures(n *networks.Network, lists []string, sites bool) (failures []networks.Failure, err error) {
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
			if !slices.ContainsFunc(failures, func(g networks.Failure) bool { return g.Kind == f.Kind && g.Index == f.Index }) {
				failures = append(failures, f)
			}
		}
	}
	return failures, nil
}

// ParseSpans is ParseFailures for the spans that the ids stand for, each once.
func ParseSpans(n *networks.Network, lists []string) (spans []int, err error) {
	failures, err := ParseFailures(n, lists, false)
	for _, f := range failures {
		for _, k := range f.Spans {
			if !slices.Contains(spans, k) {
				spans = append(spans, k)
			}
		}
	}
	return spans, err
}
