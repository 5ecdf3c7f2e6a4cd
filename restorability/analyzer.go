package restorability

import (
	"context"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/routes"
)

// Analyzer is a design made ready for questions about failures. It does not
// change, so goroutines may share it, and the design must not change either.
type Analyzer struct {
	loading *loading.Loading
	plan    protection.Plan
}

// NewAnalyzer prepares a design. It need not be valid: a stored plan that
// fails is ignored, and so are working routes that do not add up. It is an
// error if the design's spans are not its network's.
func NewAnalyzer(ctx context.Context, d *design.Design, o Options) (*Analyzer, error) {
	return NewPriorityAnalyzer(ctx, d, 0, o)
}

// NewPriorityAnalyzer is NewAnalyzer with a share of each demand restored first.
// The demands must all be gold, and results give that share as platinum.
func NewPriorityAnalyzer(ctx context.Context, d *design.Design, share float64, o Options) (*Analyzer, error) {
	t, err := loading.NewTopology(d.Network)
	if err != nil {
		return nil, err
	}
	l, err := loading.New(t, d, share, loading.Ignoref)
	if err != nil {
		return nil, err
	}
	plan, err := schemes[l.Traits.Scheme].Prepare(ctx, l, o.lazySolver())
	if err != nil {
		return nil, err
	}
	return &Analyzer{loading: l, plan: plan}, nil
}

// Graph returns the design's topology.
func (a *Analyzer) Graph() *routes.Graph { return a.loading.Graph }

// Exists reports whether a span is there, and so can fail. A candidate that the
// design does not build keeps its position, but is left out of every result.
func (a *Analyzer) Exists(span int) bool { return !a.loading.Unbuilt[span] }

func (a *Analyzer) existingSpans() (count int) {
	for k := range a.loading.Unbuilt {
		if a.Exists(k) {
			count++
		}
	}
	return count
}

// Working returns a span's working units. They are gold where the design has
// no working routes.
func (a *Analyzer) Working(span int) ClassUnits { return a.loading.Working[span] }

// Traffic returns the working routes, to which an Impact refers, or an error if
// one is faulty. The caller must not change them.
func (a *Analyzer) Traffic() (*Traffic, error) { return a.loading.Traffic() }

// hasMechanisms reports whether the choice of Mechanism matters. Only span
// restoration has more than one way to react.
func (a *Analyzer) hasMechanisms() bool { return a.loading.Traits.Scheme == design.SpanRestoration }

// Displaces reports whether a working route can go down while none of its own
// spans has failed, as when restoration seizes it.
func (a *Analyzer) Displaces(w WorkingRoute) bool { return a.plan.Displaces(w) }

// Independent reports whether two different spans fail without affecting each
// other's restoration: in either order, each loses just what it would alone.
// It is far quicker than Restore, and true of most pairs in a large network.
func (a *Analyzer) Independent(m Mechanism, i, j int) bool { return a.plan.Independent(m, i, j) }
