package restorability_test

import (
	"slices"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

func TestWindowMovesTheWorstClassesAndACutTakesTheRest(t *testing.T) {
	mixed := restorability.ClassUnits{networks.Gold: 3, networks.Silver: 2}
	a := must(restorability.NewAnalyzer(t.Context(), build(design.MRCP, span{"AB1", 1, mixed, 2}, span{"AB2", 1, gold(0), 4}), restorability.Options{}))
	w := must(a.NewWindow(restorability.Work{Span: 0, Withdrawn: 2, Moved: 3}))
	for _, c := range []struct {
		cut  int
		want []restorability.ClassUnits
	}{
		{0, []restorability.ClassUnits{gold(1)}}, // the moved units keep their spare
		{1, []restorability.ClassUnits{{networks.Gold: 1, networks.Silver: 2}, {}}},
	} {
		if got := must(w.Cut(c.cut)).Down; !slices.Equal(got, c.want) {
			t.Errorf("cutting span %d leaves %v down, want %v", c.cut, got, c.want)
		}
	}
	for _, work := range [][]restorability.Work{{{Span: 2}}, {{Span: 0, Withdrawn: 3}}, {{Span: 0, Moved: 6}}, {{Span: 1}, {Span: 1}}} {
		if _, err := a.NewWindow(work...); err == nil {
			t.Errorf("%v was started", work)
		}
	}
}
