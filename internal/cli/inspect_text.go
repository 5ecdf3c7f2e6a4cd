package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
)

// mostShown keeps the lists of a weak network to a screen; --json has them whole.
const mostShown = 8

func (a *app) printInspection(found *inspection, n *networks.Network, typed string) {
	a.printf("%s: %s, %s, %s of %s\n", found.Name, count(found.Nodes, "node"), count(found.Spans, "span"), count(found.Demands, "demand"), count(found.Units, "unit"))
	a.printTable(found.factRows(n))
	a.printCuts(found, n)
	a.printSuggestions(found)
	a.printf("\n%s\n", found.verdict())

	next := "spanplan design " + typed
	if found.Demands == 0 && !n.GivesWorking() {
		a.printf("It has no demands: give --demands FILE, --uniform-demand N or --gravity-demand N.\n")
		next += " --uniform-demand 1"
	}
	if len(found.Bridges)+len(found.SplittingGroups) > 0 || found.Parts > 1 {
		next += " --skip-unprotectable"
	}
	a.printf("Next: %s\n", next)
}

func (found *inspection) factRows(n *networks.Network) [][]string {
	rows := [][]string{{"  Format", string(found.Format)}}
	add := func(wanted bool, name, value string) {
		if wanted {
			rows = append(rows, []string{"  " + name, value})
		}
	}
	var classes []string
	for _, class := range networks.Classes() {
		if units := found.UnitsByClass[class.String()]; units > 0 {
			classes = append(classes, number(units)+" "+class.String())
		}
	}
	add(found.Source != "", "Source", strings.Join(strings.Fields(found.Source), " "))
	add(true, "Degree", found.Degree.String())
	add(true, "Span length", found.Length.String()+", "+number(found.TotalLength)+" in all")
	add(found.ParallelSpans > 0, "Parallel spans", number(found.ParallelSpans))
	add(found.UnitsByClass["gold"] < found.Units, "Units by class", strings.Join(classes, ", "))
	add(n.GivesWorking(), "Working units", "given on the spans")
	add(found.Installed > 0, "Installed", count(found.Installed, "unit"))
	add(found.CappedSpans > 0, "Capacity limits", "on "+count(found.CappedSpans, "span"))
	add(found.RiskGroups > 0, "Risk groups", number(found.RiskGroups))
	add(found.Parts > 1, "Unconnected parts", number(found.Parts))
	add(true, "Bridges", number(len(found.Bridges)))
	add(true, "Two-span cuts", number(found.TwoSpanCutCount))
	return rows
}

func (e extent) String() string {
	return fmt.Sprintf("%s to %s, average %s", number(e.Min), number(e.Max), number(e.Average))
}

func (a *app) printCuts(found *inspection, n *networks.Network) {
	described := map[string]string{}
	for _, s := range n.Spans {
		described[s.ID] = fmt.Sprintf("%s (%s-%s)", s.ID, s.From, s.To)
	}
	var bridges, series []string
	for _, id := range found.Bridges {
		bridges = append(bridges, described[id])
	}
	for _, ids := range found.Series {
		if len(ids) == 2 {
			series = append(series, described[ids[0]]+" and "+described[ids[1]])
		} else {
			series = append(series, "any two of "+strings.Join(firstFew(ids), ", "))
		}
	}
	a.printList("Bridges, each of which splits the network:", bridges)
	a.printList("Two-span cuts:", series)
	a.printList("Risk groups that split the network:", found.SplittingGroups)
}

func firstFew(items []string) []string {
	if len(items) <= mostShown+1 {
		return items
	}
	return append(slices.Clone(items[:mostShown]), fmt.Sprintf("and %s more", number(len(items)-mostShown)))
}

func (a *app) printList(title string, items []string) {
	if len(items) > 0 {
		a.printf("\n%s\n  %s\n", title, strings.Join(firstFew(items), "\n  "))
	}
}

func (a *app) printSuggestions(found *inspection) {
	if len(found.Suggestions) == 0 {
		return
	}
	a.printf("\nNew spans that would help, and what is left once each is built too:\n")
	rows := [][]string{{"  From", "To", "Length, about", "Bridges", "Two-span cuts"}}
	for _, s := range found.Suggestions {
		rows = append(rows, []string{"  " + s.From, s.To, number(s.Length), number(s.Bridges), number(s.TwoSpanCuts)})
	}
	a.printTable(rows)
	if last := found.Suggestions[len(found.Suggestions)-1]; last.Bridges+last.TwoSpanCuts > 0 {
		a.printf("  A larger --suggest lists more.\n")
	}
}

func (found *inspection) verdict() string {
	switch {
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
