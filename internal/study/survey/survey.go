// Package survey is what inspect finds: a network's size, and the failures that no design can survive.
package survey

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/ducts"
	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/routes"
)

const mostListedCuts = 10_000 // a long ring has millions

// Survey is the document that "inspect --json" prints.
type Survey struct {
	Size
	Format        formats.Format `json:"format"`
	UnitsByClass  map[string]int `json:"units_by_class"`
	RiskGroups    int            `json:"risk_groups"`
	ParallelSpans int            `json:"parallel_spans"`
	Degree        extent         `json:"degree"`
	Length        extent         `json:"length"`
	TotalLength   float64        `json:"total_length"`
	Installed     int            `json:"installed"`
	CappedSpans   int            `json:"capped_spans"`
	// Parts counts the pieces that no span joins.
	Parts   int      `json:"parts"`
	Bridges []string `json:"bridges"`
	// Any two spans of a series are a two-span cut. TwoSpanCuts lists the first of them.
	Series          [][]string  `json:"series"`
	TwoSpanCuts     [][2]string `json:"two_span_cuts"`
	TwoSpanCutCount int         `json:"two_span_cut_count"`
	SplittingGroups []string    `json:"splitting_risk_groups"`
	SplittingNodes  []string    `json:"splitting_nodes"`
	// LikelyDucts are the spans that run side by side, and share no risk group.
	LikelyDucts []ducts.Pair    `json:"likely_shared_ducts"`
	Suggestions []suggestedSpan `json:"suggested_spans"`
	Notes       []string        `json:"notes"`
	Candidates  []string        `json:"candidate_spans,omitempty"`
	// Unprotectable says that a single failure splits the network, even with every candidate built.
	Unprotectable bool `json:"-"`
}

type extent struct {
	Min     float64 `json:"min"`
	Average float64 `json:"average"`
	Max     float64 `json:"max"`
}

type suggestedSpan struct {
	From        string  `json:"from"`
	To          string  `json:"to"`
	Length      float64 `json:"length"`
	Bridges     int     `json:"bridges_left"`
	TwoSpanCuts int     `json:"two_span_cuts_left"`
}

// Of surveys a network as it was read, and suggests at most so many new spans.
func Of(ctx context.Context, read formats.Result, suggest int) (*Survey, error) {
	n := read.Network
	var candidates []string
	for _, span := range n.Spans {
		if span.Candidate() {
			candidates = append(candidates, span.ID)
		}
	}
	// The weak points are those of the spans that exist, if any do.
	if len(candidates) > 0 && len(candidates) < len(n.Spans) {
		n = n.WithBuilt()
	}
	g := routes.NewGraph(n)
	found := &Survey{
		Size: SizeOf(n), Format: read.Format, RiskGroups: len(n.RiskGroups), UnitsByClass: map[string]int{},
		Bridges: []string{}, Series: [][]string{}, TwoSpanCuts: [][2]string{}, SplittingGroups: []string{},
		Suggestions: []suggestedSpan{}, Notes: append([]string{}, read.Notes...),
	}
	found.Candidates, found.Unprotectable = candidates, unprotectable(read.Network)
	found.measure(n, g)
	found.findCuts(n, g)
	found.SplittingNodes = SplittingNodes(n)
	pairs, err := ducts.Undeclared(ctx, n)
	if err != nil {
		return nil, err
	}
	found.LikelyDucts = append([]ducts.Pair{}, pairs...)
	if len(found.Bridges)+found.TwoSpanCutCount == 0 || suggest == 0 {
		return found, nil
	}
	spans, err := routes.SuggestSpans(ctx, n, suggest)
	for _, s := range spans {
		found.Suggestions = append(found.Suggestions, suggestedSpan{n.Nodes[s.From].ID, n.Nodes[s.To].ID, math.Round(s.Length*1000) / 1000, s.Bridges, s.TwoSpanCuts})
	}
	return found, err
}

func (found *Survey) measure(n *networks.Network, g *routes.Graph) {
	var degrees, lengths []float64
	for node, part := range g.Components() {
		degrees = append(degrees, float64(len(g.Arcs(node))))
		if part == node {
			found.Parts++
		}
	}
	joined := map[[2]string]bool{}
	for _, s := range n.Spans {
		lengths, joined[[2]string{min(s.From, s.To), max(s.From, s.To)}] = append(lengths, s.Length), true
		found.TotalLength += s.Length
		found.Installed += s.Installed
		if s.MaxCapacity != nil {
			found.CappedSpans++
		}
	}
	for _, d := range n.Demands {
		found.UnitsByClass[d.Class.String()] += d.Units
	}
	found.ParallelSpans, found.TotalLength = len(n.Spans)-len(joined), study.WithoutFloatNoise(found.TotalLength)
	found.Degree = extent{slices.Min(degrees), found.AverageDegree(), slices.Max(degrees)}
	found.Length = extent{slices.Min(lengths), found.TotalLength / float64(len(lengths)), slices.Max(lengths)}
}

func (found *Survey) findCuts(n *networks.Network, g *routes.Graph) {
	series := make([][]string, len(n.Spans))
	for k, label := range g.SeriesClasses() {
		if label < 0 {
			found.Bridges = append(found.Bridges, n.Spans[k].ID)
		} else {
			series[label] = append(series[label], n.Spans[k].ID)
		}
	}
	for _, ids := range series {
		if len(ids) < 2 {
			continue
		}
		found.Series = append(found.Series, ids)
		for i, first := range ids {
			found.TwoSpanCutCount += i
			for j := i + 1; j < len(ids) && len(found.TwoSpanCuts) < mostListedCuts; j++ {
				found.TwoSpanCuts = append(found.TwoSpanCuts, [2]string{first, ids[j]})
			}
		}
	}
	for f := range n.Failures(networks.GroupCut) {
		if len(g.Severed(f.Spans...)) > 0 {
			found.SplittingGroups = append(found.SplittingGroups, f.ID)
		}
	}
}

func unprotectable(n *networks.Network) bool {
	g := routes.NewGraph(n)
	for f := range n.Failures(networks.GroupCut) {
		if len(g.Severed(f.Spans...)) > 0 {
			return true
		}
	}
	return len(g.Bridges()) > 0 || slices.Max(g.Components()) > 0
}

func (e extent) String() string {
	return fmt.Sprintf("%s to %s, average %s", words.Number(e.Min), words.Number(e.Max), words.Number(e.Average))
}

// SplittingNodes lists the sites whose loss leaves two of their neighbours with no route between them.
func SplittingNodes(n *networks.Network) []string {
	g, ids := routes.NewGraph(n), []string{}
	for f := range n.Failures(networks.NodeLoss) {
		part := g.Components(f.Spans...)
		if slices.ContainsFunc(f.Spans, func(k int) bool { return part[g.Across(k, f.Index)] != part[g.Across(f.Spans[0], f.Index)] }) {
			ids = append(ids, f.ID)
		}
	}
	return ids
}
