// Package study has the names and numbers that all studies share. Each package below it holds what one
// command finds out: the document behind --json, and the tables that text, files and pages show.
// A study knows nothing of flags, prints nothing, and reads a model's traits instead of its name.
package study

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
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
	names := make([]string, len(failures))
	for i, failed := range failures {
		names[i] = strings.Join(failed, "+")
	}
	return words.FirstFew(names)
}

// ClassName is a class as results show it. With a priority share, the units
// that are restored first go by the name of platinum.
func ClassName(class networks.Class, priority float64) string {
	if priority > 0 && class == networks.Platinum {
		return "priority"
	}
	return class.String()
}
