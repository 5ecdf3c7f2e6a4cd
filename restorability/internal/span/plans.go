package span

import (
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/restorability/internal/span/reroute"
	"github.com/spanplan/spanplan/routes"
)

// pathsOf reads stored restorations. It leaves their routes to be validated.
func pathsOf(g *routes.Graph, stored ...design.Restoration) ([]reroute.Path, error) {
	var paths []reroute.Path
	for _, s := range stored {
		span, found := g.Span(s.Failed)
		if !found {
			return nil, fmt.Errorf("there is no span %q", s.Failed)
		}
		for _, r := range s.Routes {
			route, err := loading.RouteOf(g, r.Spans)
			if err != nil {
				return nil, err
			}
			if !loading.Countable(r.Units) {
				return nil, fmt.Errorf("the route %v cannot carry %d units", r.Spans, r.Units)
			}
			paths = append(paths, reroute.Path{Span: span, Units: r.Units, Route: route})
		}
	}
	return paths, nil
}

// restorationsOf is the reverse of pathsOf, for paths grouped by failed span.
func restorationsOf(g *routes.Graph, paths []reroute.Path) []design.Restoration {
	stored := []design.Restoration{}
	for n, p := range paths {
		if n == 0 || p.Span != paths[n-1].Span {
			stored = append(stored, design.Restoration{Failed: g.SpanIDs([]int{p.Span})[0]})
		}
		last := &stored[len(stored)-1]
		last.Routes = append(last.Routes, design.Route{Units: p.Units, Spans: g.SpanIDs(p.Route)})
	}
	return stored
}

// readPlans returns each span's stored plan, and reports those that are not valid.
func readPlans(r *reroute.Router, d *design.Design, problemf loading.Problemf) (plans [][]reroute.Path, faulty []bool) {
	plans, faulty = make([][]reroute.Path, len(d.Spans)), make([]bool, len(d.Spans))
	seen := make([]bool, len(d.Spans))
	for _, stored := range d.Restoration {
		k, found := r.Graph.Span(stored.Failed)
		if !found || seen[k] {
			problemf("there is a restoration plan too many, for span %q", stored.Failed)
			continue
		}
		seen[k] = true
		paths, err := pathsOf(r.Graph, stored)
		if err == nil {
			err = r.Validate([]int{k}, paths)
		}
		if faulty[k] = err != nil; faulty[k] {
			problemf("the restoration plan for span %s fails: %v", stored.Failed, err)
			continue
		}
		plans[k] = paths
	}
	return plans, faulty
}

// readWitnesses returns the valid witnesses, and reports the others.
func readWitnesses(r *reroute.Router, d *design.Design, problemf loading.Problemf) map[string][][]reroute.Path {
	witnesses := map[string][][]reroute.Path{}
	for _, w := range d.Witnesses {
		failed, err := loading.RouteOf(r.Graph, w.Failed)
		var paths []reroute.Path
		if err == nil {
			paths, err = pathsOf(r.Graph, w.Restoration...)
		}
		if err == nil {
			err = r.Validate(failed, paths)
		}
		if err != nil {
			problemf("the stored routing for the failure of %v fails: %v", w.Failed, err)
			continue
		}
		key := loading.SetKey(failed)
		witnesses[key] = append(witnesses[key], paths)
	}
	return witnesses
}

// shortestFirst is the routing that rerouting gives a span's lone failure.
func shortestFirst(pool *sparePool, span, units int) []reroute.Path {
	pool.reset()
	paths, _ := pool.reroute(nil, span, networks.Gold, units)
	return unclassed(paths)
}

func unclassed(paths []protection.Path) []reroute.Path {
	plain := make([]reroute.Path, len(paths))
	for n, p := range paths {
		plain[n] = reroute.Path{Span: p.Span, Units: p.Units, Route: slices.Clone(p.Route)}
	}
	return plain
}
