package cli

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/routes"
)

func init() { register(newInspectCommand) }

const (
	mostSuggestions = 200
	mostListedCuts  = 10_000 // a long ring has millions
)

func newInspectCommand(a *app) *cobra.Command {
	var input inputFlags
	var suggest int
	cmd := &cobra.Command{
		Use:     "inspect NETWORK",
		GroupID: groupNetwork,
		Short:   "Describe a network, and find the cuts that no design can survive",
		Long: `Describe a network as it was read: its size, degrees and lengths, and the cuts
that no design can survive. A bridge splits the network alone, and a two-span
cut if both spans fail. Short new spans that would remove them are suggested.`,
		Example: `  spanplan inspect cost239
  spanplan inspect spans.csv --demands traffic.csv
  spanplan inspect ring:8 --json`,
		Args: oneArg("NETWORK"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if suggest < 0 || suggest > mostSuggestions {
				return fmt.Errorf("--suggest is %d: give a number from 0 to %d", suggest, mostSuggestions)
			}
			in, err := a.loadInput(args[0], &input)
			if err != nil {
				return err
			}
			found, err := inspect(cmd.Context(), in.Result, suggest)
			if err != nil {
				return err
			}
			if a.json {
				return a.printJSON(found)
			}
			a.printInspection(found, in.Network, input.asTyped(args[0]))
			return nil
		},
	}
	cmd.Flags().IntVar(&suggest, "suggest", 10, "suggest at most `N` new spans")
	input.add(cmd)
	return cmd
}

type inspection struct {
	networkSize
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
	Series          [][]string      `json:"series"`
	TwoSpanCuts     [][2]string     `json:"two_span_cuts"`
	TwoSpanCutCount int             `json:"two_span_cut_count"`
	SplittingGroups []string        `json:"splitting_risk_groups"`
	Suggestions     []suggestedSpan `json:"suggested_spans"`
	Notes           []string        `json:"notes"`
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

func inspect(ctx context.Context, read formats.Result, suggest int) (*inspection, error) {
	n := read.Network
	g := routes.NewGraph(n)
	found := &inspection{
		networkSize: sizeOf(n), Format: read.Format, RiskGroups: len(n.RiskGroups), UnitsByClass: map[string]int{},
		Bridges: []string{}, Series: [][]string{}, TwoSpanCuts: [][2]string{}, SplittingGroups: []string{},
		Suggestions: []suggestedSpan{}, Notes: append([]string{}, read.Notes...),
	}
	found.measure(n, g)
	found.findCuts(n, g)
	if len(found.Bridges)+found.TwoSpanCutCount == 0 || suggest == 0 {
		return found, nil
	}
	spans, err := routes.SuggestSpans(ctx, n, suggest)
	for _, s := range spans {
		found.Suggestions = append(found.Suggestions, suggestedSpan{n.Nodes[s.From].ID, n.Nodes[s.To].ID, math.Round(s.Length*1000) / 1000, s.Bridges, s.TwoSpanCuts})
	}
	return found, err
}

func (found *inspection) measure(n *networks.Network, g *routes.Graph) {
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
	found.ParallelSpans, found.TotalLength = len(n.Spans)-len(joined), withoutFloatNoise(found.TotalLength)
	found.Degree = extent{slices.Min(degrees), found.averageDegree(), slices.Max(degrees)}
	found.Length = extent{slices.Min(lengths), found.TotalLength / float64(len(lengths)), slices.Max(lengths)}
}

func (found *inspection) findCuts(n *networks.Network, g *routes.Graph) {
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
	for _, group := range n.RiskGroups {
		failed := make([]int, len(group.Spans))
		for i, id := range group.Spans {
			failed[i], _ = g.Span(id)
		}
		if len(g.Severed(failed...)) > 0 {
			found.SplittingGroups = append(found.SplittingGroups, group.ID)
		}
	}
}
