package formulation

import (
	"iter"
	"slices"

	"github.com/spanplan/spanplan/routes"
)

// failure is a set of spans cut together.
type failure struct {
	spans []int
	// restore lists those of the spans that may have units to restore, and
	// that the failure leaves connected.
	restore []int
	// tier is the lowest tier that the failure must restore.
	tier tier
	// soft lets units stay down, at a price in the objective.
	soft bool
	// group is the position of the failure's risk group, or notGroup.
	group int
}

const notGroup = -1

func (in *instance) single(i int) failure {
	return in.newFailure([]int{i}, survivesOne, in.isBridge)
}

func (in *instance) pair(i, j int) failure {
	f := in.newFailure([]int{i, j}, in.pairTier, func(k int) bool { return in.severs(k, i+j-k) })
	f.soft = in.softPairs
	return f
}

func (in *instance) newFailure(spans []int, t tier, severed func(span int) bool) failure {
	f := failure{spans: spans, tier: t, group: notGroup}
	for _, k := range spans {
		if !severed(k) && in.most.upTo(t, k) > 0 {
			f.restore = append(f.restore, k)
		}
	}
	return f
}

func (in *instance) listGroups() {
	in.groups = nil
	for g, group := range in.Network.RiskGroups {
		var spans []int
		for _, id := range group.Spans {
			k, _ := in.graph.Span(id)
			spans = append(spans, k)
		}
		slices.Sort(spans)
		spans = slices.Compact(spans)
		severed := in.graph.Severed(spans...)
		f := in.newFailure(spans, survivesOne, func(k int) bool { return slices.Contains(severed, k) })
		f.group = g
		in.groups = append(in.groups, f)
	}
}

// failures yields every failure of the model: single cuts, risk groups, pairs.
func (in *instance) failures() iter.Seq[failure] {
	return func(yield func(failure) bool) {
		for i := 0; i < in.spans && in.Model != tcmf; i++ {
			if !yield(in.single(i)) {
				return
			}
		}
		for _, f := range in.groups {
			if !yield(f) {
				return
			}
		}
		for i := 0; i < in.spans && in.hasPairs; i++ {
			for j := i + 1; j < in.spans; j++ {
				if !yield(in.pair(i, j)) {
					return
				}
			}
		}
	}
}

// failuresOf returns the model's failures that cut exactly these spans.
func (in *instance) failuresOf(spans []int) []failure {
	spans = slices.Sorted(slices.Values(spans))
	var found []failure
	switch {
	case len(spans) == 1:
		return []failure{in.single(spans[0])}
	case len(spans) == 2 && in.hasPairs:
		found = append(found, in.pair(spans[0], spans[1]))
	}
	for _, f := range in.groups {
		if slices.Equal(f.spans, spans) {
			found = append(found, f)
		}
	}
	return found
}

// survivors yields the eligible routes of span i that avoid the failure, with
// their positions in its list.
func (in *instance) survivors(f failure, i int) iter.Seq2[int, routes.Route] {
	return func(yield func(int, routes.Route) bool) {
		for p, route := range in.eligible[i] {
			if !route.Crosses(f.spans...) && !yield(p, route) {
				return
			}
		}
	}
}

// severedUnits is the part of ΣN that no capacity can mend: over ordered
// pairs, the units of spans whose end nodes the pair disconnects.
func (in *instance) severedUnits() (units int) {
	inSeries := map[int]int{}
	for _, class := range in.series {
		inSeries[class]++
	}
	for i, class := range in.series {
		partners := inSeries[class] - 1
		if in.isBridge(i) {
			partners = in.spans - 1
		}
		units += 2 * partners * in.most.working(i)
	}
	return units
}
