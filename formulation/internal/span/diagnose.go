package span

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/span/heuristic"
	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/formulation/internal/span/separate"
)

// checkLimits names the span or the cut on which max_capacity makes a design
// with fixed routing impossible.
func checkLimits(ctx context.Context, p *problem.Problem, separator *separate.Separator) error {
	if p.Joint || !p.Catalogues.Limited() {
		return nil
	}
	full, plenty := heuristic.FirstRoutes(p), p.MostRerouted()*p.Spans
	for k, c := range p.Catalogues {
		if working := full.Load.Working(k); !full.Provide(k, min(c.Ceiling(), working+plenty)) {
			return p.TooSmall(k, fmt.Sprintf("carries %d working units", working), fault.Errorf(".\nRaise the limit, or use %s jcp to route around it", fault.Model))
		}
	}
	at := full.Point()
	violated, err := separator.Violated(ctx, at)
	if err != nil || len(violated) == 0 {
		return err
	}
	worst, needed := violated[0], 0.0
	for _, f := range worst.Failed {
		needed += f.Weight * at.Need[worst.Tier][f.Span]
	}
	return fault.Infeasible("max_capacity leaves the spans %s short: restoring %s takes %.6g spare units on them, and the limits allow %.6g.\n"+
		"Raise max_capacity on one of those spans, or add a span beside them",
		spanList(p, worst.Across), spanList(p, worst.Failed), needed, needed+worst.Slack(at))
}

func spanList(p *problem.Problem, spans []rows.Weighted) string {
	var ids []string
	for _, w := range spans {
		ids = append(ids, p.Network.Spans[w.Span].ID)
	}
	return strings.Join(ids, "+")
}

// proveCutShort looks for a cut that is short even for fractions of units.
func (s *state) proveCutShort(ctx context.Context) error {
	p := s.p
	ceilings, plenty := make([]int, p.Spans), p.MostRerouted()+1
	for k, c := range p.Catalogues {
		ceilings[k] = min(c.Ceiling(), p.Most.Working(k)+plenty)
	}
	missed, err := s.shortage(ctx, ceilings)
	if err != nil || missed == nil {
		return err
	}
	remedy := errors.New("or add a span beside them")
	if !p.AllRoutes {
		remedy = fault.Errorf("add a span beside them, or allow more %s", fault.WorkingRoutes)
	}
	return fault.Infeasible("max_capacity leaves the spans %s short, however the demands are routed: they lack %.0f or more in all.\n"+
		"Raise max_capacity on those spans, %w", spanList(p, missed.Across), math.Ceil(s.feasibility.LP.Bound-tolerance), remedy)
}
