package pages

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/uptime"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

// inAnswer is how many examples an answer has room for.
const inAnswer = 3

func firstFew[T any](items []T) []T { return items[:min(len(items), inAnswer)] }

// andMore is a line that counts what firstFew leaves out, if anything.
func andMore(items int) []report.Line {
	if items <= inAnswer {
		return nil
	}
	return []report.Line{{Text: "And " + words.Number(items-inAnswer) + " more.", Tone: report.Aside}}
}

func title(n *networks.Network) string { return cmp.Or(n.Name, "Network") }

// extent says how large a network is.
func extent(n *networks.Network) string {
	sites, km, services, units := 0, 0.0, 0, 0
	for _, node := range n.Nodes {
		if node.Type != networks.Junction {
			sites++
		}
	}
	for _, span := range n.Spans {
		km += span.Length
	}
	for _, d := range n.Demands {
		services, units = services+min(d.Units, 1), units+d.Units
	}
	text := fmt.Sprintf("%s, %s and %s km of fibre", words.Count(sites, "site"), words.Count(len(n.Spans), "span"), words.Significant(km))
	if !slices.ContainsFunc(n.Spans, func(s networks.Span) bool { return s.Length != 1 }) { // the default, where a file gives no lengths
		text = words.Count(sites, "site") + " and " + words.Count(len(n.Spans), "span")
	}
	if units > 0 {
		text += fmt.Sprintf(", carrying %s in %s", study.Traffic(n, units), words.Count(services, "service"))
	}
	return text
}

// measured adds the network's unit of traffic to a column's heading, and priced its currency.
func measured(n *networks.Network, heading string) string {
	_, name := study.TrafficUnit(n)
	return heading + " (" + cmp.Or(name, "units") + ")"
}

func priced(n *networks.Network, heading string) string {
	if n.Currency == "" {
		return heading
	}
	return heading + " (" + n.Currency + ")"
}

// roughly writes money in whole numbers, unless it is a small sum.
func roughly(n *networks.Network, cost float64) string {
	if math.Abs(cost) >= 1000 {
		cost = math.Round(cost)
	}
	return study.Money(n, cost)
}

// available and downtime give a bound if the failures that were left out could well double the time down.
func available(f uptime.Figures) string {
	if f.IsLoose() {
		return "At most " + words.Availability(f.Unavailability)
	}
	return words.Availability(f.Unavailability)
}

func downtime(f uptime.Figures) string {
	text := words.Significant(f.Minutes) + " minutes"
	switch {
	case f.Minutes >= 120:
		text = words.Significant(f.Minutes/60) + " hours"
	case f.Minutes < 1.0/60 && !f.IsLoose():
		text = "under a second"
	case f.Minutes < 1:
		text = words.Count(int(math.Round(60*f.Minutes)), "second")
	}
	if f.IsLoose() {
		return "at least " + text
	}
	return text
}

// agree picks the form of a verb that goes with a number.
func agree(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

func filled(sections []report.Section) []report.Section {
	return slices.DeleteFunc(sections, func(s report.Section) bool { return len(s.Blocks) == 0 })
}
