package draft

import (
	"slices"

	"github.com/spanplan/spanplan/networks"
)

// NodeRows lays the nodes out as a table under a header, for writers. As in the
// tables below, a column that no row fills is left out, and an empty cell is nil.
func NodeRows(n *networks.Network) [][]any {
	rows := [][]any{{"id", "x", "y", "lon", "lat", "mtbf_hours", "mttr_hours"}}
	for _, node := range n.Nodes {
		rows = append(rows, []any{node.ID, given(node.X), given(node.Y), given(node.Lon), given(node.Lat), nonZero(node.MTBFHours), nonZero(node.MTTRHours)})
	}
	return withoutEmptyColumns(rows, 1)
}

// SpanRows lays out the spans. The id and the ends are its first three columns.
func SpanRows(n *networks.Network) [][]any {
	rows := [][]any{{"id", "from", "to", "length", "cost", "working", "spare", "installed", "max_capacity", "modules", "mtbf_hours", "mttr_hours"}}
	for _, s := range n.Spans {
		rows = append(rows, []any{
			s.ID, s.From, s.To, s.Length, s.Cost, given(s.Working), given(s.Spare), nonZero(s.Installed), given(s.MaxCapacity),
			nonZero(ModulesText(s.Modules)), nonZero(s.MTBFHours), nonZero(s.MTTRHours),
		})
	}
	return withoutEmptyColumns(rows, 3)
}

// DemandRows lays out the demands.
func DemandRows(n *networks.Network) [][]any {
	classes := slices.ContainsFunc(n.Demands, func(d networks.Demand) bool { return d.Class != networks.Gold })
	rows := [][]any{{"from", "to", "units", "class", "protection"}}
	for _, d := range n.Demands {
		row := []any{d.From, d.To, d.Units, nil, nonZero(string(d.Protection))}
		if classes {
			row[3] = d.Class.String()
		}
		rows = append(rows, row)
	}
	return withoutEmptyColumns(rows, 3)
}

// GroupRows has a row for each span of each risk group.
func GroupRows(n *networks.Network) [][]any {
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
