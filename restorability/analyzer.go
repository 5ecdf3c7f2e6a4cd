package restorability

import (
	"context"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/reroute"
	"github.com/spanplan/spanplan/routes"
)

// Analyzer is a design made ready for questions about failures. It does not
// change, so goroutines may share it, and the design must not change either.
type Analyzer struct {
	*loading
	design  *design.Design
	graph   *routes.Graph
	classes []networks.Class // those present that are ever restored, best first
	series  []int            // as routes.Graph.SeriesClasses gives them
	setting reroute.Setting
	singles [Optimal + 1][]single // by mechanism and span
	cycles  *cycleSet             // nil in a mesh design
}

// single is a mechanism's reaction to one cut.
type single struct {
	paths     []Path
	down      ClassUnits
	footprint reroute.Footprint
}

// NewAnalyzer prepares a design. It need not be valid: a stored plan that
// fails is ignored, and so are working routes that do not add up. It is an
// error if the design's spans are not its network's.
func NewAnalyzer(ctx context.Context, d *design.Design, o Options) (*Analyzer, error) {
	g, err := graphOf(d)
	if err != nil {
		return nil, err
	}
	if err := checkShape(d); err != nil {
		return nil, err
	}
	a := &Analyzer{loading: newLoading(d, routedLoads(g, d, ignoref)), design: d, graph: g, series: g.SeriesClasses()}
	a.listClasses()
	if d.Model.Cyclic() {
		a.cycles, a.setting.Graph = readCycles(g, d, ignoref), g
		return a, nil
	}
	if err := a.prepareMesh(ctx, o); err != nil {
		return nil, err
	}
	return a, nil
}

func (a *Analyzer) listClasses() {
	for _, class := range networks.Classes() {
		if a.restores(class) && a.unitsOf(class) > 0 {
			a.classes = append(a.classes, class)
		}
	}
}

func ignoref(string, ...any) {}

// Graph returns the design's topology.
func (a *Analyzer) Graph() *routes.Graph { return a.graph }

// Working returns a span's working units. They are gold where the design has
// no working routes.
func (a *Analyzer) Working(span int) ClassUnits { return a.working[span] }

// restores reports whether restoration is tried for a class. It is for all,
// except bronze and economy in the models that protect by class.
func (a *Analyzer) restores(class networks.Class) bool {
	return a.model.CutsSurvived(class) > 0 || class == networks.Silver
}

// Independent reports whether two different spans fail without affecting each
// other's restoration: in either order, each loses just what it would alone.
// It is far quicker than Restore, and true of most pairs in a large network.
func (a *Analyzer) Independent(m Mechanism, i, j int) bool {
	if a.cycles != nil {
		return a.cycles.independent(i, j)
	}
	return a.singles[m][i].footprint.Fits(a.singles[m][j].footprint, a.usable)
}

func (l *loading) unitsOf(class networks.Class) int {
	sum := 0
	for _, units := range l.working {
		sum += units[class]
	}
	return sum
}

// prepareMesh works out every mechanism's reaction to each single cut.
func (a *Analyzer) prepareMesh(ctx context.Context, o Options) error {
	spans := a.graph.NumSpans()
	a.setting = reroute.Setting{Graph: a.graph, Capacity: a.usable, Start: make([][]reroute.Path, spans), Solver: o.lazySolver()}
	router := a.setting.NewRouter()
	stored, _ := readPlans(router, a.design, ignoref)
	a.setting.Witnesses = readWitnesses(router, a.design, ignoref)
	static, adaptive, optimal := make([]single, spans), make([]single, spans), make([]single, spans)
	a.singles = [...][]single{static, adaptive, adaptive, optimal}
	return inParallel(ctx, spans, a.NewRestorer, func(r *Restorer, k int) error {
		adaptive[k] = r.plan(k, nil)
		static[k] = adaptive[k]
		if len(stored[k]) > 0 {
			static[k] = r.plan(k, stored[k])
		}
		a.setting.Start[k] = unclassed(static[k].paths)
		r.begin(k)
		if err := r.restoreOptimally(ctx); err != nil {
			return err
		}
		optimal[k] = r.single()
		a.setting.Start[k] = unclassed(optimal[k].paths)
		return nil
	})
}

// plan restores a lone cut along given paths, and what those leave by rerouting.
func (r *Restorer) plan(span int, given []reroute.Path) single {
	r.begin(span)
	r.pool.reset()
	for _, p := range given {
		r.pool.take(r.allot(0, p), p.Route...)
	}
	for _, class := range r.classes {
		r.reroute(0, class)
	}
	return r.single()
}

// single keeps the outcome of a lone cut.
func (r *Restorer) single() single {
	plain := unclassed(r.out.Paths)
	s := single{down: r.out.Down[0], footprint: reroute.NewFootprint(r.out.Failed[0], plain, r.usable)}
	for n, p := range r.out.Paths {
		p.Route = plain[n].Route
		s.paths = append(s.paths, p)
	}
	return s
}
