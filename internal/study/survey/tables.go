package survey

import (
	"strings"

	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

// FactRows gives the figures that apply to the network.
func (found *Survey) FactRows(n *networks.Network) [][]string {
	rows := [][]string{{"  Format", string(found.Format)}}
	add := func(wanted bool, name, value string) {
		if wanted {
			rows = append(rows, []string{"  " + name, value})
		}
	}
	var classes []string
	for _, class := range networks.Classes() {
		if units := found.UnitsByClass[class.String()]; units > 0 {
			classes = append(classes, words.Number(units)+" "+class.String())
		}
	}
	add(found.Source != "", "Source", strings.Join(strings.Fields(found.Source), " "))
	add(true, "Degree", found.Degree.String())
	add(true, "Span length", found.Length.String()+", "+words.Number(found.TotalLength)+" in all")
	add(found.ParallelSpans > 0, "Parallel spans", words.Number(found.ParallelSpans))
	add(found.UnitsByClass["gold"] < found.Units, "Units by class", strings.Join(classes, ", "))
	add(n.GivesWorking(), "Working units", "given on the spans")
	add(found.Installed > 0, "Installed", study.Traffic(n, found.Installed))
	add(found.CappedSpans > 0, "Capacity limits", "on "+words.Count(found.CappedSpans, "span"))
	add(found.RiskGroups > 0, "Risk groups", words.Number(found.RiskGroups))
	add(len(n.Equipment) > 0, "Price list", words.Count(len(n.Equipment), "item"))
	add(len(found.Candidates) > 0, "Spans on offer", words.FirstFew(found.Candidates))
	add(found.Parts > 1, "Unconnected parts", words.Number(found.Parts))
	add(true, "Bridges", words.Number(len(found.Bridges)))
	add(true, "Splitting pairs", words.Number(found.TwoSpanCutCount))
	add(true, "Splitting sites", words.Number(len(found.SplittingNodes)))
	return rows
}

// Verdict says what the topology allows a design to survive.
func (found *Survey) Verdict() string {
	switch {
	case len(found.Bridges)+len(found.SplittingGroups) > 0 && !found.Unprotectable:
		return "Without new spans, no design can survive every single failure; a design builds those on offer that it needs."
	case len(found.Bridges) > 0 && len(found.Candidates) > 0:
		return "Even with every span on offer, no design can survive every single failure; --skip-unprotectable designs for the rest."
	case len(found.Bridges) > 0:
		return "No design can survive every single cut; --skip-unprotectable designs for the rest."
	case len(found.SplittingGroups) > 0:
		return "The topology can survive any single cut, but not every risk group; --skip-unprotectable designs for the rest."
	case found.TwoSpanCutCount > 0:
		return "The topology can survive any single cut, but not every pair; --model dfmc needs --skip-unprotectable."
	case found.Parts > 1:
		return "Each part of the topology can survive any two cuts, but no span joins the parts."
	}
	return "The topology can survive any two cuts."
}
