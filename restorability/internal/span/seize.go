package span

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/routes"
)

// Prices for a seized unit and for a hop, as shares of the network's length. They
// are too small to change the order of routes by length, and so only break ties.
const seizurePrice, hopPrice = 1e-10, 1e-13

// Seizure is what the restoration of one cut does for each class: the units that it
// restores, the units times spans that it holds, and those of them that it took from economy.
type Seizure struct{ Restored, Held, Took loading.ClassUnits }

// seizing is the restoration of one cut in progress.
type seizing struct {
	graph          *routes.Graph
	failed         int
	working        loading.ClassUnits
	spare, economy []int // left on each span
	done           Seizure
}

// Seize restores one cut, class by class, over the spare and the given economy
// units. The two options are those of restorability.Policy.
func Seize(l *loading.Loading, failed int, economy []int, spareFirst, silverSeizes bool) Seizure {
	s := seizing{graph: l.Graph, failed: failed, working: l.Working[failed], spare: slices.Clone(l.Spare), economy: slices.Clone(economy)}
	length := 0.0
	for k := range l.Working {
		length += l.Graph.Length(k)
	}
	for _, class := range l.Classes {
		maySeize := class != networks.Silver || silverSeizes
		if spareFirst || !maySeize {
			s.restore(class, false, cmp.Or(length, 1))
		}
		if maySeize {
			s.restore(class, true, cmp.Or(length, 1))
		}
	}
	return s.done
}

func (s *seizing) restore(class networks.Class, maySeize bool, totalLength float64) {
	perSeizure, perHop := seizurePrice*totalLength, hopPrice*totalLength
	price := func(k int) float64 {
		switch {
		case k != s.failed && s.spare[k] > 0:
			return s.graph.Length(k) + perHop
		case k != s.failed && s.economy[k] > 0 && maySeize:
			return s.graph.Length(k) + perHop + perSeizure
		}
		return math.Inf(1)
	}
	source := func(k int) []int {
		if s.spare[k] > 0 {
			return s.spare
		}
		return s.economy
	}
	from, to := s.graph.Ends(s.failed)
	for s.done.Restored[class] < s.working[class] {
		route := s.graph.Cheapest(from, to, price)
		if route == nil {
			return
		}
		units := s.working[class] - s.done.Restored[class]
		for _, k := range route {
			units = min(units, source(k)[k])
		}
		for _, k := range route {
			if s.spare[k] == 0 {
				s.done.Took[class] += units
			}
			source(k)[k] -= units
		}
		s.done.Restored[class] += units
		s.done.Held[class] += units * len(route)
	}
}
