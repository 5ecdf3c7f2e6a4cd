package reliability

import (
	"cmp"
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// StabilityOptions say which paths each connection has.
type StabilityOptions struct {
	// Paths is the number of span-disjoint paths, from 1 to 100.
	Paths int
	// ByHops chooses the paths with fewest spans in all, not least length.
	// Failures are still weighted by length.
	ByHops bool
}

// StabilityResult says what failures do to the connections of a network.
type StabilityResult struct {
	// Pairs is the number of connections. ShortPairs of them have fewer disjoint
	// paths than were asked for, and keep those they have; DisconnectedPairs of
	// these have none, so that no failure affects them.
	Pairs             int `json:"pairs"`
	ShortPairs        int `json:"short_pairs"`
	DisconnectedPairs int `json:"disconnected_pairs"`
	// Single is for the failure of one span, and Dual for two at once.
	Single Impact `json:"single"`
	Dual   Impact `json:"dual"`
}

// Impact is a mean over failures and connections.
type Impact struct {
	// S is the share of connections that lose any path. Lower is better.
	S float64 `json:"S"`
	// R[m] is the share of connections left with exactly m paths.
	R []float64 `json:"R"`
}

// Stability gives every pair of nodes the disjoint paths of least total length,
// and measures how many of these connections a failure touches. A span fails in
// proportion to its length, and two spans to the product of theirs.
//
// The measure is from J. M. Gutierrez et al., "Single and Dual Physical Link
// Failures Stability Effect on Degree Three WDM Networks", APCC 2010,
// doi:10.1109/APCC.2010.5680021.
func Stability(ctx context.Context, n *networks.Network, o StabilityOptions) (*StabilityResult, error) {
	if err := cmp.Or(checkRange("paths", float64(o.Paths), 1, 100), n.Validate()); err != nil {
		return nil, err
	}
	g := routes.NewGraph(n)
	shares, all := lengthShares(n)
	if !(all.pairs > 0) {
		return nil, errors.New("stability weighs failures by length: give the network at least two spans of positive length")
	}
	// One sum for each destination, added up in order, keeps the result independent of the cores.
	sums, err := parallel.Map(ctx, g.NumNodes(), func(ctx context.Context, to int) (*StabilityResult, error) {
		finder, sum := g.NewDisjointFinder(o.ByHops), newStabilityResult(o.Paths)
		used := make([]bool, len(shares))
		for from := 0; from < to && ctx.Err() == nil; from++ {
			sum.addConnection(finder.Disjoint(from, to, o.Paths), shares, used)
		}
		return sum, ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	total := newStabilityResult(o.Paths)
	for _, sum := range sums {
		total.add(sum)
	}
	total.Single.divide(all.length * float64(total.Pairs))
	total.Dual.divide(all.pairs * float64(total.Pairs))
	return total, nil
}

// exposure is the weight of the failures that lie wholly within a set of spans.
type exposure struct {
	length float64 // Σ ℓ(i)
	pairs  float64 // Σ ℓ(i)·ℓ(j) over ordered pairs of different spans
}

func (e *exposure) add(length float64) {
	e.pairs += 2 * e.length * length
	e.length += length
}

// lengthShares scales lengths to at most 1, so that their products cannot overflow.
func lengthShares(n *networks.Network) (shares []float64, all exposure) {
	longest := 0.0
	for _, span := range n.Spans {
		longest = max(longest, span.Length)
	}
	for _, span := range n.Spans {
		shares = append(shares, span.Length/longest)
		all.add(span.Length / longest)
	}
	return shares, all
}

func newStabilityResult(paths int) *StabilityResult {
	return &StabilityResult{Single: Impact{R: make([]float64, paths+1)}, Dual: Impact{R: make([]float64, paths+1)}}
}

// addConnection sorts all failures by how many of the paths they hit. used is scratch space.
func (r *StabilityResult) addConnection(paths []routes.Route, lengths []float64, used []bool) {
	var acrossPaths, elsewhere exposure
	withinPaths := 0.0
	clear(used)
	for _, path := range paths {
		var along exposure
		for _, k := range path {
			along.add(lengths[k])
			used[k] = true
		}
		withinPaths += along.pairs
		acrossPaths.add(along.length)
	}
	for k, length := range lengths {
		if !used[k] {
			elsewhere.add(length)
		}
	}
	r.Single.addLosses(len(paths), elsewhere.length, acrossPaths.length)
	r.Dual.addLosses(len(paths), elsewhere.pairs, withinPaths+2*acrossPaths.length*elsewhere.length, acrossPaths.pairs)

	r.Pairs++
	if len(paths) < len(r.Single.R)-1 {
		r.ShortPairs++
	}
	if len(paths) == 0 {
		r.DisconnectedPairs++
	}
}

func (r *StabilityResult) add(other *StabilityResult) {
	r.Pairs += other.Pairs
	r.ShortPairs += other.ShortPairs
	r.DisconnectedPairs += other.DisconnectedPairs
	r.Single.add(other.Single)
	r.Dual.add(other.Dual)
}

// addLosses adds the weights of the failures that take none of a connection's paths, one, and so on.
func (i *Impact) addLosses(paths int, weights ...float64) {
	for lost, weight := range weights[:min(paths+1, len(weights))] {
		i.R[paths-lost] += weight
		if lost > 0 {
			i.S += weight
		}
	}
}

func (i *Impact) add(other Impact) {
	i.S += other.S
	floats.Add(i.R, other.R)
}

// divide turns weights into shares, which rounding must not take above 1.
func (i *Impact) divide(total float64) {
	i.S = min(i.S/total, 1)
	for m := range i.R {
		i.R[m] = min(i.R[m]/total, 1)
	}
}
