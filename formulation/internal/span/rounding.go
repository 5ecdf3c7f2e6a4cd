package span

import (
	"context"

	"github.com/spanplan/spanplan/formulation/internal/search"
)

const (
	// Past mostRounded rows for each span, further ones gain next to nothing. Where
	// rounding is late, the primal worker starts after earlyRounded.
	mostRounded, earlyRounded = 30, 3
	// It starts sooner if rootWindow rounds close less than rootShare of the gap.
	rootWindow, rootShare = 3, 0.02
	// Rounding beside it ends likewise, or once the LP has grown by the factor
	// mostGrowth. Beyond that, the solver's own search loses more than the rows gain.
	lateWindow, lateShare, mostGrowth = 4, 0.005, 1.4
)

// roundsLate reports whether the LP's rounded rows take so long that designs should not wait for them.
func (s *state) roundsLate() bool { return s.p.Joint && !s.p.AllRoutes && s.p.Catalogues.Modular() }

// roundedAtRoot is the rounded rows for each span that come before the search for designs.
func (s *state) roundedAtRoot() int {
	switch {
	case s.roundsLate():
		return earlyRounded
	case s.p.Catalogues.Modular() || s.p.Network.HasCandidates():
		return mostRounded
	}
	return 0
}

// finishRounding adds the rounded rows that the root left, and then residual capacity rows.
func (s *state) finishRounding(ctx context.Context) error {
	lp, inc := s.lp, s.inc
	size := func() float64 { return float64(search.SizeOf(lp.Rows.Model).Nonzeros) }
	watch, most := search.Stall{Window: lateWindow, Share: lateShare}, mostGrowth*size()
	lp.RoundedPerSpan, lp.Residuals = mostRounded, true
	err := lp.Tighten(ctx, func(float64) bool {
		inc.RaiseBound(lp.Proven() / inc.Scale)
		return !inc.Done() && size() < most && (s.best == nil || !watch.Stalls(inc.Objective()-inc.Bound()))
	})
	if err == nil {
		s.wantNearlyTight()
	}
	return err
}
