package loading

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/spanplan/spanplan/formulation/internal/capacity"
	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/networks"
)

// The catalogue packs each capacity by itself, as a knapsack.
func TestStairsCostWhatTheCatalogueDoes(t *testing.T) {
	const most = 150
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		span := networks.Span{Installed: random.IntN(2) * random.IntN(9), OneModule: random.IntN(4) == 0}
		for _, size := range random.Perm(40)[:1+random.IntN(5)] {
			span.Modules = append(span.Modules, networks.Module{Size: size + 1, Cost: float64(random.IntN(30))})
		}
		if random.IntN(3) == 0 {
			span.BuildCost = new(float64(random.IntN(20)))
		}
		if random.IntN(4) == 0 {
			span.MaxCapacity = new(span.Installed + random.IntN(100))
		}
		c := capacity.NewCatalogue(span)
		s := newStairs(traffic.Supply{Catalogue: c}, span.Installed, most)
		for load := range most + 1 {
			got, want := s[s.level(load)], math.Inf(1)
			if counts := c.Cover(load); counts != nil {
				want = c.Cost(counts)
			}
			if got.Capacity < load {
				got.Cost = math.Inf(1)
			}
			if got.Cost != want {
				t.Fatalf("%d units on %+v cost %v, want %v", load, span, got.Cost, want)
			}
		}
	}
}
