package reroute

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/restorability/internal/footprint"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/routes"
)

// Path restores units of a failed span over a route from its From to its To.
type Path struct {
	Span  int
	Units int
	Route routes.Route
}

// Units sums what the paths restore of one span.
func Units(paths []Path, span int) int {
	units := 0
	for _, p := range paths {
		if p.Span == span {
			units += p.Units
		}
	}
	return units
}

// Clone copies paths and their routes.
func Clone(paths []Path) []Path {
	paths = slices.Clone(paths)
	for i := range paths {
		paths[i].Route = slices.Clone(paths[i].Route)
	}
	return paths
}

// AppendFirst appends the paths that restore a span's first units.
func AppendFirst(to, paths []Path, span, units int) []Path {
	for _, p := range paths {
		if p.Span == span && units > 0 {
			p.Units = min(p.Units, units)
			units -= p.Units
			to = append(to, p)
		}
	}
	return to
}

// Validate says why paths are no routing for a failure. It shares nothing
// with the methods that find routings.
func (r *Router) Validate(failed []int, paths []Path) error {
	for _, p := range paths {
		if err := r.validatePath(failed, p); err != nil {
			return fmt.Errorf("the route %v %w", r.Graph.SpanIDs(p.Route), err)
		}
	}
	for _, p := range paths {
		for _, k := range p.Route {
			r.load[k] += p.Units
		}
	}
	var err error
	for _, p := range paths {
		for _, k := range p.Route {
			if r.load[k] > r.Capacity[k] && err == nil {
				err = fmt.Errorf("span %s must carry %d, but has %d to spare", r.Graph.SpanIDs([]int{k})[0], r.load[k], r.Capacity[k])
			}
			r.load[k] = 0
		}
	}
	return err
}

func (r *Router) validatePath(failed []int, p Path) error {
	from, to := r.Graph.Ends(p.Span)
	switch {
	case !slices.Contains(failed, p.Span):
		return errors.New("restores a span that has not failed")
	case p.Units < 0:
		return errors.New("carries negative units")
	case !loading.Joins(r.Graph, p.Route, from, to):
		return errors.New("does not lead from one end of the failed span to the other")
	case p.Route.Crosses(failed...):
		return errors.New("crosses a failed span")
	case !r.allows(p):
		return errors.New("is outside the design's route limits")
	}
	return nil
}

func (s *Setting) allows(p Path) bool {
	if s.Eligible != nil {
		return slices.ContainsFunc(s.Eligible[p.Span], func(route routes.Route) bool { return slices.Equal(route, p.Route) })
	}
	return !s.priced() || s.Limits.Allow(len(p.Route), s.Graph.Length(p.Route...))
}

// NewFootprint returns the footprint of some paths, round any spans that have failed.
func NewFootprint(paths []Path, capacity []int, failed ...int) footprint.Footprint {
	var f footprint.Footprint
	for _, p := range paths {
		f = f.Add(p.Units, p.Route)
	}
	return f.Close(capacity, failed...)
}
