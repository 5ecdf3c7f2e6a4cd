package protection

import (
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/routes"
)

// Impact is what failures do to the working routes.
type Impact struct {
	// Down lists the routes that have units down, by position in Traffic.Routes.
	Down []int
	// Share is, for every route, the share of its units that is down. A unit
	// that crosses several failed spans counts once.
	Share []float64
	// Cuts has the failed spans that lose any of their working units.
	Cuts []Cut
}

// Cut is the share of a failed span's working units that is not recovered.
type Cut struct {
	Span  int
	Share float64
}

// Recovery is units of a working route that now take another way.
type Recovery struct {
	// Route is a position in Traffic.Routes.
	Route int
	// Units is a mean where a span's detours are shared among its working routes.
	Units float64
	// Spans lead from one end to the other, in the direction of the working route.
	Spans routes.Route
}

// Clear empties an impact for some traffic, and reuses its memory.
func Clear(impact *Impact, t *loading.Traffic) *Impact {
	if impact.Share == nil {
		impact.Share = make([]float64, len(t.Routes))
	}
	for _, p := range impact.Down {
		impact.Share[p] = 0
	}
	impact.Down, impact.Cuts = impact.Down[:0], impact.Cuts[:0]
	return impact
}
