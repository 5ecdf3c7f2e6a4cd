package summary

import (
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/planning/candidates"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

// NewSpanRows says of each candidate span whether it is built, and what for.
func NewSpanRows(d *design.Design, purposes []candidates.Purpose) [][]string {
	rows := [][]string{{"New span", "Build cost", "Verdict"}}
	var declined [][]string
	for k, span := range d.Network.Spans {
		if !span.Candidate() {
			continue
		}
		row := []string{study.SpanWithEnds(d, k), study.Money(d.Network, *span.BuildCost)}
		if at := slices.IndexFunc(purposes, func(p candidates.Purpose) bool { return p.Span.ID == span.ID }); at >= 0 {
			rows = append(rows, append(row, "build"+purposeText(d.Network, purposes[at])))
		} else {
			declined = append(declined, append(row, "do not build"))
		}
	}
	return append(rows, declined...)
}

func purposeText(n *networks.Network, p candidates.Purpose) string {
	var weak []string
	for _, f := range p.Exposed {
		weak = append(weak, f.ID)
	}
	switch {
	case p.Connects:
		return ": without it, a demand has no route"
	case len(weak) > 0:
		return ": it is the way round " + words.FirstFew(weak)
	case p.Needed:
		return ": the protection, limits, fixed routes or targets need it"
	case p.Saving == nil:
		return "; its saving was not measured in the time left"
	case *p.Saving <= 0:
		return ", but only within the gap: a design without it costs no more"
	}
	return ": it saves about " + study.Money(n, *p.Saving)
}
