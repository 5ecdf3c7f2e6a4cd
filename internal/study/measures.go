package study

import (
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

// Money writes a cost, in the network's currency if it has one.
func Money(n *networks.Network, cost float64) string {
	return strings.TrimSpace(words.Number(cost) + " " + n.Currency)
}

// Traffic writes units in the network's own measure, such as "400 Gbit/s", or else as "4 units".
func Traffic(n *networks.Network, units int) string {
	if n.TrafficUnit == "" {
		return words.Count(units, "unit")
	}
	_, name := TrafficUnit(n)
	return Amount(n, units) + " " + name
}

// Amount is the number that Traffic writes.
func Amount(n *networks.Network, units int) string {
	size, _ := TrafficUnit(n)
	return words.Number(size * float64(units))
}

// UnitNote is a line for tables that count units. It is empty if a unit has no other name.
func UnitNote(n *networks.Network) []string {
	if n.TrafficUnit == "" {
		return nil
	}
	return []string{"One unit is " + Traffic(n, 1) + "."}
}

// TrafficUnit splits a unit such as "Gbit/s" or "0.5 Gbit/s" into its size and its name.
func TrafficUnit(n *networks.Network) (size float64, name string) {
	digits, name, _ := strings.Cut(n.TrafficUnit, " ")
	if size, err := strconv.ParseFloat(digits, 64); err == nil && size > 0 && name != "" {
		return size, name
	}
	return 1, n.TrafficUnit
}

// Size gives the nodes, spans and demands of a network, for a headline.
func Size(n *networks.Network) string {
	return words.Count(len(n.Nodes), "node") + ", " + words.Count(len(n.Spans), "span") + ", " + words.Count(len(n.Demands), "demand")
}
