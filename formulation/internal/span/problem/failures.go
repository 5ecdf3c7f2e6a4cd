package problem

import (
	"iter"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// Duty is what must be restored in a failure.
type Duty struct {
	// Tier is the lowest tier to restore.
	Tier Tier
	// Soft lets units stay down, at a price in the objective.
	Soft bool
}

// Failure is a failure of the network with what it asks of a design.
type Failure struct {
	networks.Failure
	Duty
	// Restore lists those of the spans that may have units to restore, and
	// whose end nodes the failure leaves connected.
	Restore []int
}

// FailureKey tells the failures of a problem apart.
type FailureKey struct {
	kind               networks.FailureKind
	index, first, last int
}

// Key identifies the failure.
func (f *Failure) Key() FailureKey {
	return FailureKey{f.Kind, f.Index, f.Spans[0], f.Spans[len(f.Spans)-1]}
}

// IsBridge reports whether a span's cut disconnects its end nodes.
func (p *Problem) IsBridge(span int) bool { return p.series[span] < 0 }

// Severs reports whether cutting i and j disconnects the end nodes of i.
func (p *Problem) Severs(i, j int) bool { return p.IsBridge(i) || p.series[i] == p.series[j] }

func (p *Problem) listFailures() {
	p.Singles, p.Groups, p.Pairs = nil, nil, nil
	for f := range p.Network.Failures(networks.SpanCut) {
		p.Singles = append(p.Singles, p.newFailure(f, Duty{Tier: SurvivesOne}, p.IsBridge))
	}
	for f := range p.Network.Failures(networks.GroupCut) {
		severed := routes.Route(p.Graph.Severed(f.Spans...))
		p.Groups = append(p.Groups, p.newFailure(f, Duty{Tier: SurvivesOne}, func(k int) bool { return severed.Crosses(k) }))
	}
	if p.Traits.Pairs == design.PairsMinimised {
		p.Pairs = &Duty{Tier: SurvivesOne, Soft: true}
	} else if slices.ContainsFunc(p.Most[SurvivesTwo], func(units int) bool { return units > 0 }) {
		p.Pairs = &Duty{Tier: SurvivesTwo}
	}
}

// Pair is the failure of spans i < j, in a problem that has Pairs.
func (p *Problem) Pair(i, j int) Failure {
	return p.newFailure(networks.Failure{Kind: networks.PairCut, Spans: []int{i, j}}, *p.Pairs, func(k int) bool { return p.Severs(k, i+j-k) })
}

func (p *Problem) newFailure(of networks.Failure, duty Duty, severed func(span int) bool) Failure {
	f := Failure{Failure: of, Duty: duty}
	for _, k := range f.Spans {
		if !severed(k) && p.Most.UpTo(f.Tier, k) > 0 {
			f.Restore = append(f.Restore, k)
		}
	}
	return f
}

// Failures yields every failure of the model: single cuts, risk groups, then
// pairs. A model that measures stated capacities has only the pairs.
func (p *Problem) Failures() iter.Seq[Failure] {
	return func(yield func(Failure) bool) {
		for _, f := range slices.Concat(p.Singles, p.Groups) {
			if !p.Traits.Stated && !yield(f) {
				return
			}
		}
		for f := range p.Network.Failures(networks.PairCut) {
			if p.Pairs == nil || !yield(p.Pair(f.Spans[0], f.Spans[1])) {
				return
			}
		}
	}
}

// FailuresOf returns the model's failures that cut exactly these spans.
func (p *Problem) FailuresOf(spans []int) (found []Failure) {
	spans = slices.Sorted(slices.Values(spans))
	switch {
	case len(spans) == 1:
		return []Failure{p.Singles[spans[0]]}
	case len(spans) == 2 && p.Pairs != nil:
		found = append(found, p.Pair(spans[0], spans[1]))
	}
	for _, f := range p.Groups {
		if slices.Equal(f.Spans, spans) {
			found = append(found, f)
		}
	}
	return found
}

// SeveredUnits is the part of ΣN that no capacity can mend: over ordered
// pairs, the units of spans whose end nodes the pair disconnects.
func (p *Problem) SeveredUnits() (units int) {
	inSeries := map[int]int{}
	for _, class := range p.series {
		inSeries[class]++
	}
	for i, class := range p.series {
		partners := inSeries[class] - 1
		if p.IsBridge(i) {
			partners = p.Spans - 1
		}
		units += 2 * partners * p.Most.Working(i)
	}
	return units
}
