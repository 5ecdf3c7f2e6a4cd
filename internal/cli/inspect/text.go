package inspect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/survey"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/ducts"
)

// mostShown keeps the lists of a weak network to a screen; --json has them whole.
const mostShown = 8

func printInspection(con *console.Console, found *survey.Survey, n *networks.Network, typed string) {
	con.Printf("%s: %s, %s, %s of %s\n", found.Name, words.Count(found.Nodes, "node"), words.Count(found.Spans, "span"), words.Count(found.Demands, "demand"), study.Traffic(n, found.Units))
	con.PrintTable(found.FactRows(n))
	printCuts(con, found, n)
	printLikelyDucts(con, found)
	printSuggestions(con, found)
	con.Printf("\n%s\n", found.Verdict())

	next := "spanplan design " + typed
	if found.Demands == 0 && !n.GivesWorking() {
		con.Printf("It has no demands: give --demands FILE, --uniform-demand N or --gravity-demand N.\n")
		next += " --uniform-demand 1"
	}
	if found.Unprotectable {
		next += " --skip-unprotectable"
	}
	fmt.Fprintln(con.Stdout, "Next:", next) // in one line, to be copied
}

func printCuts(con *console.Console, found *survey.Survey, n *networks.Network) {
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
	printList(con, "Bridges, each of which splits the network:", bridges)
	printList(con, "Splitting pairs, whose two cuts together split the network:", series)
	printList(con, "Risk groups that split the network:", found.SplittingGroups)
	printList(con, "Sites whose loss splits the network:", found.SplittingNodes)
}

func firstFew(items []string) []string {
	if len(items) <= mostShown+1 {
		return items
	}
	return append(slices.Clone(items[:mostShown]), fmt.Sprintf("and %s more", words.Number(len(items)-mostShown)))
}

func printList(con *console.Console, title string, items []string) {
	if len(items) > 0 {
		con.Printf("\n%s\n  %s\n", title, strings.Join(firstFew(items), "\n  "))
	}
}

func printLikelyDucts(con *console.Console, found *survey.Survey) {
	var pairs []string
	for _, pair := range found.LikelyDucts {
		pairs = append(pairs, fmt.Sprintf("%s and %s, for %.1f km", pair.Spans[0], pair.Spans[1], pair.Km))
	}
	printList(con, fmt.Sprintf("Likely shared ducts, where spans run within %g m of each other for over %g km:", 1000*ducts.WithinKm, ducts.OverKm), pairs)
	if len(pairs) > 0 {
		con.Printf("  A design takes them to fail apart, unless you put them in one risk group.\n")
	}
}

func printSuggestions(con *console.Console, found *survey.Survey) {
	if len(found.Suggestions) == 0 {
		return
	}
	con.Printf("\nNew spans that would help, and what is left once each is built too:\n")
	rows := [][]string{{"  From", "To", "Length, about", "Bridges", "Splitting pairs"}}
	for _, s := range found.Suggestions {
		rows = append(rows, []string{"  " + s.From, s.To, words.Number(s.Length), words.Number(s.Bridges), words.Number(s.TwoSpanCuts)})
	}
	con.PrintTable(rows)
	if last := found.Suggestions[len(found.Suggestions)-1]; last.Bridges+last.TwoSpanCuts > 0 {
		con.Printf("  A larger --suggest lists more.\n")
	}
}
