package loading

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// Topology is what follows from a network alone.
type Topology struct {
	Network *networks.Network
	Graph   *routes.Graph
	// Series is as routes.Graph.SeriesClasses gives it.
	Series []int
	// Groups has the distinct risk groups of two or more spans, as SortedSets leaves them.
	Groups [][]int
}

// NewTopology validates and indexes a design's network.
func NewTopology(n *networks.Network) (*Topology, error) {
	if n == nil {
		return nil, errors.New("the design has no network")
	}
	if err := n.Validate(); err != nil {
		return nil, fmt.Errorf("the design's network is faulty: %w", err)
	}
	g := routes.NewGraph(n)
	t := &Topology{Network: n, Graph: g, Series: g.SeriesClasses()}
	for f := range n.Failures(networks.GroupCut) {
		if spans := slices.Compact(f.Spans); len(spans) > 1 {
			t.Groups = append(t.Groups, spans)
		}
	}
	t.Groups = SortedSets(t.Groups)
	return t, nil
}

// Bridge reports whether cutting a span splits the network.
func (t *Topology) Bridge(span int) bool { return t.Series[span] < 0 }

// InSeries reports whether two spans split the network together, though neither
// does alone. No route is then left between the ends of either.
func (t *Topology) InSeries(i, j int) bool { return t.Series[i] >= 0 && t.Series[i] == t.Series[j] }

// SetKey identifies a set of spans, given in any order.
func SetKey(spans []int) string { return fmt.Sprint(slices.Sorted(slices.Values(spans))) }

// SortedSets orders sorted sets of spans, smallest first, and drops repeats.
func SortedSets(sets [][]int) [][]int {
	slices.SortFunc(sets, func(a, b []int) int {
		if len(a) != len(b) {
			return len(a) - len(b)
		}
		return slices.Compare(a, b)
	})
	return slices.CompactFunc(sets, slices.Equal)
}
