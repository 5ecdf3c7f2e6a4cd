// Package tabulate lays a network out as tables, for the writers of spreadsheets, graphs and maps.
package tabulate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/shape"
)

// Nodes lays the nodes out as a table under a header, for writers. As in the
// tables below, a column that no row fills is left out, and an empty cell is nil.
func Nodes(n *networks.Network) [][]any {
	rows := [][]any{{"id", "x", "y", "lon", "lat", "site_type", "mtbf_hours", "mttr_hours"}}
	for _, node := range n.Nodes {
		rows = append(rows, []any{node.ID, given(node.X), given(node.Y), given(node.Lon), given(node.Lat), nonZero(node.Type), nonZero(node.MTBFHours), nonZero(node.MTTRHours)})
	}
	return withoutEmptyColumns(rows, 1)
}

// Spans lays out the spans. The id and the ends are its first three columns.
func Spans(n *networks.Network) [][]any {
	rows := [][]any{{"id", "from", "to", "length", "cost", "working", "spare", "installed", "max_capacity", "modules", "mtbf_hours", "mttr_hours", "one_module", "build_cost", "geometry"}}
	for _, s := range n.Spans {
		rows = append(rows, []any{
			s.ID, s.From, s.To, s.Length, s.Cost, given(s.Working), given(s.Spare), nonZero(s.Installed), given(s.MaxCapacity),
			nonZero(modulesText(s.Modules)), nonZero(s.MTBFHours), nonZero(s.MTTRHours), yesOrNil(s.OneModule), given(s.BuildCost),
			nonZero(shape.WKT(s.Geometry)),
		})
	}
	return withoutEmptyColumns(rows, 3)
}

// Demands lays out the demands, with a column for each later year.
func Demands(n *networks.Network) [][]any {
	classes := slices.ContainsFunc(n.Demands, func(d networks.Demand) bool { return d.Class != networks.Gold })
	header := []any{"from", "to", "units", "class", "id", "protection", "max_latency_ms", "availability_target", "fixed_working", "fixed_backup"}
	years := n.ForecastYears()
	for year := 1; year < years; year++ {
		if n.FirstYear >= 2000 && n.FirstYear+years <= 2100 {
			header = append(header, strconv.Itoa(n.FirstYear+year))
		} else {
			header = append(header, "year "+strconv.Itoa(year))
		}
	}
	rows := [][]any{header}
	for _, d := range n.Demands {
		fixed := orZero(d.Fixed)
		row := append(make([]any, 0, len(header)), d.From, d.To, d.Units, nil, nonZero(d.ID), nonZero(string(d.Protection)),
			nonZero(d.MaxLatencyMs), nonZero(d.AvailabilityTarget), nonZero(draft.RouteText(fixed.Working)), nonZero(draft.RouteText(fixed.Backup)))
		if d.Traffic != 0 {
			row[2] = d.Traffic
		}
		if classes {
			row[3] = d.Class.String()
		}
		for _, units := range orZero(d.Forecast) {
			row = append(row, units)
		}
		rows = append(rows, row[:len(header)])
	}
	return withoutEmptyColumns(rows, 3)
}

// Equipment lays out the price list.
func Equipment(n *networks.Network) [][]any {
	rows := [][]any{{"equipment", "size", "cost", "cost_per_km", "reach_km"}}
	for _, e := range n.Equipment {
		rows = append(rows, []any{e.Name, e.Size, e.Cost, nonZero(e.CostPerKm), nonZero(e.ReachKm)})
	}
	return withoutEmptyColumns(rows, 3)
}

// Settings has one row, if the network has any of its fields.
func Settings(n *networks.Network) [][]any {
	rows := [][]any{{"traffic_unit", "currency", "first_year"}}
	if n.TrafficUnit != "" || n.Currency != "" || n.FirstYear != 0 {
		rows = append(rows, []any{nonZero(n.TrafficUnit), nonZero(n.Currency), nonZero(n.FirstYear)})
	}
	return rows
}

// Groups has a row for each span of each risk group.
func Groups(n *networks.Network) [][]any {
	rows := [][]any{{"risk_group", "span", "mtbf_hours", "mttr_hours"}}
	for _, group := range n.RiskGroups {
		for _, span := range group.Spans {
			rows = append(rows, []any{group.ID, span, nonZero(group.MTBFHours), nonZero(group.MTTRHours)})
		}
	}
	return withoutEmptyColumns(rows, 2)
}

func given[T any](value *T) any {
	if value == nil {
		return nil
	}
	return *value
}

func yesOrNil(yes bool) any {
	if yes {
		return "yes"
	}
	return nil
}

func nonZero[T comparable](value T) any {
	if value == *new(T) {
		return nil
	}
	return value
}

func withoutEmptyColumns(rows [][]any, required int) [][]any {
	for column := len(rows[0]) - 1; column >= required; column-- {
		if !slices.ContainsFunc(rows[1:], func(row []any) bool { return row[column] != nil }) {
			for i := range rows {
				rows[i] = slices.Delete(rows[i], column, column+1)
			}
		}
	}
	return rows
}

// modulesText writes modules as Link reads them.
func modulesText(modules []networks.Module) string {
	parts := make([]string, len(modules))
	for i, m := range modules {
		parts[i] = fmt.Sprintf("%d:%v", m.Size, m.Cost)
	}
	return strings.Join(parts, "; ")
}

func orZero[T any](value *T) T {
	if value == nil {
		return *new(T)
	}
	return *value
}
