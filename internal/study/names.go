// Package study has the names and numbers that all studies share. Each package below it holds what one
// command finds out: the document behind --json, and the tables that text, files and pages show.
// A study knows nothing of flags, prints nothing, and reads a model's traits instead of its name.
package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/textfile"
	"github.com/spanplan/spanplan/routes"
)

// Title names a design by its network and model.
func Title(d *design.Design) string {
	return fmt.Sprintf("%s (%s)", cmp.Or(d.Network.Name, "the network"), d.Model)
}

// ProtectedNote says which classes the figures count, if not all.
func ProtectedNote(d *design.Design) string {
	if d.Model.ByClass() {
		return " (R1, R2 and units down count platinum and gold)"
	}
	return ""
}

// SpanWithEnds names a span so that it can be found on a map.
func SpanWithEnds(d *design.Design, k int) string {
	span := d.Network.Spans[k]
	if strings.Contains(span.ID, span.From) && strings.Contains(span.ID, span.To) && len(span.From) > 1 {
		return span.ID
	}
	return fmt.Sprintf("%s (%s-%s)", span.ID, span.From, span.To)
}

// SomeFailures lists the first few failures, and counts the rest.
func SomeFailures(failures [][]string) string {
	const shown = 4
	var names []string
	for _, failed := range failures[:min(shown, len(failures))] {
		names = append(names, strings.Join(failed, "+"))
	}
	if more := len(failures) - shown; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), more)
	}
	return strings.Join(names, ", ")
}

// FailedSpans reads lists of span and risk group ids. An id that has a comma
// in it must be a whole list.
func FailedSpans(n *networks.Network, g *routes.Graph, lists []string) (failed []int, err error) {
	spansOf := func(id string) []string {
		if _, found := g.Span(id); found {
			return []string{id}
		}
		if at := slices.IndexFunc(n.RiskGroups, func(group networks.RiskGroup) bool { return group.ID == id }); at >= 0 {
			return n.RiskGroups[at].Spans
		}
		return nil
	}
	for _, list := range lists {
		ids := []string{list}
		if spansOf(list) == nil {
			ids = strings.Split(list, ",")
		}
		for _, id := range ids {
			spans := spansOf(id)
			if spans == nil {
				spans = spansOf(strings.TrimSpace(id))
			}
			if spans == nil {
				return nil, fmt.Errorf("there is no span or risk group %q; %s", id, suggestSpan(n, id))
			}
			for _, span := range spans {
				if k, _ := g.Span(span); !slices.Contains(failed, k) {
					failed = append(failed, k)
				}
			}
		}
	}
	return failed, nil
}

func suggestSpan(n *networks.Network, id string) string {
	var ids []string
	for _, span := range n.Spans {
		ids = append(ids, span.ID)
	}
	return textfile.Suggest(id, ids, "use ids such as "+strings.Join(ids[:min(3, len(ids))], ", "))
}

// ClassName is a class as results show it. With a priority share, the units
// that are restored first go by the name of platinum.
func ClassName(class networks.Class, priority float64) string {
	if priority > 0 && class == networks.Platinum {
		return "priority"
	}
	return class.String()
}
