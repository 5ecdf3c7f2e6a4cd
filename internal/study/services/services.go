// Package services says how a design serves each named service: how far it
// travels, how long that takes, and what its availability target got it.
package services

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Distance is how far a demand travels on its working route, and at worst after one failure.
type Distance struct {
	ID        string  `json:"id,omitempty"`
	From      string  `json:"from"`
	To        string  `json:"to"`
	WorkingKm float64 `json:"working_km"`
	WorkingMs float64 `json:"working_ms"`
	WorstKm   float64 `json:"worst_km"`
	WorstMs   float64 `json:"worst_ms"`
	// Failure is the span, risk group or node that makes the way longest, if any makes it longer.
	Failure string  `json:"worst_failure,omitempty"`
	LimitMs float64 `json:"max_latency_ms,omitempty"`
	TooSlow bool    `json:"over_limit,omitempty"`
}

// Distances has every demand of a valid design, those nearest to their latency
// limits first. It has none unless the design names a service or minds latency.
func Distances(ctx context.Context, d *design.Design, o restorability.Options) ([]Distance, error) {
	isService := func(demand networks.Demand) bool { return demand.ID != "" || demand.MaxLatencyMs > 0 }
	if d.Options.LatencyPerKm == 0 && !slices.ContainsFunc(d.Network.Demands, isService) {
		return nil, nil
	}
	analyzer, err := restorability.NewAnalyzer(ctx, d, o)
	if err != nil {
		return nil, err
	}
	measured, err := analyzer.Distances(ctx)
	var all []Distance
	for _, m := range measured {
		tidy := study.WithoutFloatNoise
		all = append(all, Distance{
			m.Demand.ID, m.Demand.From, m.Demand.To, tidy(m.Working), tidy(d.Options.LatencyMs(m.Working)),
			tidy(m.Worst), tidy(d.Options.LatencyMs(m.Worst)), m.Failure, m.Demand.MaxLatencyMs, m.TooSlow,
		})
	}
	slices.SortStableFunc(all, func(a, b Distance) int {
		return cmp.Or(cmp.Compare(b.shareOfLimit(), a.shareOfLimit()), cmp.Compare(b.WorstKm, a.WorstKm))
	})
	return all, err
}

func (s Distance) shareOfLimit() float64 {
	if s.LimitMs == 0 {
		return -1
	}
	return s.WorstMs / s.LimitMs
}

func (s Distance) name() string { return study.DemandName(s.ID, s.From, s.To) }

// DistanceRows gives the distances in words.
func DistanceRows(all []Distance) [][]string {
	rows := [][]string{{"Service", "km", "ms", "Worst km", "Worst ms", "Limit"}}
	for _, s := range all {
		limit := "-"
		if s.LimitMs > 0 {
			limit = words.Significant(s.LimitMs)
		}
		rows = append(rows, []string{s.name(), words.Number(s.WorkingKm), fmt.Sprintf("%.2f", s.WorkingMs), words.Number(s.WorstKm), fmt.Sprintf("%.2f", s.WorstMs), limit})
	}
	return rows
}

// Sheet gives the distances as numbers.
func Sheet(all []Distance) [][]any {
	rows := [][]any{{"id", "from", "to", "working_km", "working_ms", "worst_km", "worst_ms", "worst_failure", "max_latency_ms"}}
	for _, s := range all {
		row := []any{s.ID, s.From, s.To, s.WorkingKm, s.WorkingMs, s.WorstKm, s.WorstMs, s.Failure, nil}
		if s.LimitMs > 0 {
			row[len(row)-1] = s.LimitMs
		}
		rows = append(rows, row)
	}
	return rows
}

// TooSlow has a sentence for each service that a failure takes past its latency limit.
func TooSlow(all []Distance) (lines []string) {
	for _, s := range all {
		if s.TooSlow {
			lines = append(lines, fmt.Sprintf("%s takes %s ms when %s fails, over its latency limit of %s ms.", s.name(), words.Significant(s.WorstMs), s.Failure, words.Significant(s.LimitMs)))
		}
	}
	return lines
}
