package availability_test

import (
	"math"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/analysis/internal/fixtures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// hexagon is one p-cycle, ABCDEF, with a unit on each of its spans. Each
// straddler, whose ends are in alphabetical order, uses the sides whose bits
// its entry sets: 1 forward and 2 back.
func hexagon(straddlers []string, sides ...int) fixtures.Builder {
	round := []string{"AB", "BC", "CD", "DE", "EF", "FA"}
	b := fixtures.New(design.PCycle, strings.Join(append(round, straddlers...), " "), 1)
	cycle := design.Cycle{Spans: round, Copies: 1, Size: 1}
	protect := func(id string, back int) {
		b.Carry(id, 1, networks.Gold, id)
		cycle.Protects = append(cycle.Protects, design.Assignment{Span: id, Via: round[(int(id[0]-'A')+6-back)%6], Units: 1})
	}
	for _, id := range round {
		protect(id, 1)
	}
	for x, id := range straddlers {
		for back := range 2 {
			if sides[x]>>back&1 == 1 {
				protect(id, back)
			}
		}
	}
	b.Cycles = []design.Cycle{cycle}
	return b
}

// sequencesDown is a path's unavailability in units of U²: the chance that it
// is down, summed over every sequence of two cuts, each at one half.
func sequencesDown(t *testing.T, b fixtures.Builder, path string) (sum float64) {
	restorer := fixtures.Must(restorability.NewAnalyzer(t.Context(), b.Design, restorability.Options{})).NewRestorer()
	for i := range b.Spans {
		for j := range b.Spans {
			if i == j {
				continue
			}
			out, up := fixtures.Must(restorer.Restore(t.Context(), restorability.Static, i, j)), 1.0
			for x, k := range out.Failed {
				if strings.Contains(path, b.Spans[k].ID) {
					up *= 1 - float64(out.Down[x].Total())/float64(b.Spans[k].Working)
				}
			}
			sum += (1 - up) / 2
		}
	}
	return sum
}

func wantSequences(t *testing.T, path string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 1e-12 {
		t.Errorf("path %s: the closed form gives %v·U², and the sequences %v·U²", path, got, want)
	}
}

func TestCycleFormsCountTheSequencesOfAFullCycle(t *testing.T) {
	b := hexagon([]string{"AC", "CE", "BE", "AD"}, 3, 3, 3, 3)
	for x, paths := range [][2]string{{"AB", "AC"}, {"AB BC", "AC CE"}, {"AB BC CD", "AC CE BE"}} {
		domain := availability.CycleDomain{Spans: 6, Straddlers: 4, Hops: x + 1, U: 1, BothSides: 1}
		straddling, _ := domain.Straddling()
		wantSequences(t, paths[0], domain.OnCycle().Counted, sequencesDown(t, b, paths[0]))
		wantSequences(t, paths[1], straddling.Counted, sequencesDown(t, b, paths[1]))
		// By hand: n·(5 + 2), and n·(4.5 + 1.5 − (n − 1)/4).
		wantSequences(t, paths[0], domain.OnCycle().Formula, []float64{7, 14, 21}[x])
		wantSequences(t, paths[1], straddling.Formula, []float64{6, 11.5, 16.5}[x])
	}
}

// The path's straddler takes either side, and the other straddler none, either or both.
func TestCycleFormsCountTheSequencesOfAPartlyLoadedCycle(t *testing.T) {
	for crossing, other := range []string{"DF", "BE"} {
		domain := availability.CycleDomain{Spans: 6, Straddlers: 2, Hops: 1, U: 1, OneSide: 0.5, BothSides: 0.2, Crossing: float64(crossing)}
		chances := []float64{0.3, 0.25, 0.25, 0.2}
		var onCycle, straddling float64
		for own, ownChance := range chances {
			for sides, chance := range chances {
				b := hexagon([]string{"AC", other}, own, sides)
				onCycle += ownChance * chance * sequencesDown(t, b, "AB")
				if own == 1 || own == 2 {
					straddling += chance / 2 * sequencesDown(t, b, "AC")
				}
			}
		}
		formula, _ := domain.Straddling()
		wantSequences(t, "AB", domain.OnCycle().Formula, onCycle)
		wantSequences(t, "AC", formula.Formula, straddling)
	}
}
