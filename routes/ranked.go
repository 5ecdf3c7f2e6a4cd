package routes

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
)

// Limits say which routes are eligible. A zero field sets no limit.
type Limits struct {
	// Count keeps that many of the shortest routes, and all that tie with the last.
	Count     int
	MaxHops   int
	MaxLength float64
}

// ErrTooManyRoutes reports limits that leave more routes than can be listed.
var ErrTooManyRoutes = errors.New("the limits leave too many routes to list")

const (
	maxRoutesBetweenTwoNodes = 200_000
	maxRoutesInAll           = 4_000_000
)

// Ranked lists the routes between two nodes that meet the limits and avoid
// some spans, in the order of Finder. The method is Yen's (1971), with
// Lawler's partition (1972), under which no route is found twice.
func (f *Finder) Ranked(ctx context.Context, from, to int, limits Limits, avoid ...int) ([]Route, error) {
	r := &ranking{Finder: f, from: from, to: to, limits: limits, avoid: avoid, closed: make([]bool, f.g.NumSpans())}
	longest := int64(unreachable)
	if scaled := limits.MaxLength * f.g.rankScale; scaled > 0 && scaled < 1e14 {
		longest = int64(math.Round(scaled))
	}
	var found []Route
	for r.offer(nil, nil); len(r.open) > 0; {
		rank, best := r.open.pop()
		if rank>>hopBits > longest {
			break
		}
		if found = append(found, best.route); len(found) == limits.Count {
			longest = rank >> hopBits
		}
		if len(found) > maxRoutesBetweenTwoNodes {
			return nil, ErrTooManyRoutes
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		banned := slices.Clip(best.banned)
		node := from
		for i, k := range best.route {
			// Inside a chain there is no other way on.
			if i >= best.fixed && (i == 0 || len(f.g.arcs[node]) > 2) {
				r.offer(best.route[:i], append(banned, k))
			}
			if node = f.g.Across(k, node); i >= best.fixed {
				banned = nil
			}
		}
	}
	slices.SortFunc(found, func(a, b Route) int {
		return cmp.Or(cmp.Compare(f.g.rank(a), f.g.rank(b)), slices.Compare(a, b))
	})
	return found, nil
}

type ranking struct {
	*Finder
	from, to int
	limits   Limits
	avoid    []int
	closed   []bool
	open     minHeap[int64, branch]
}

// branch is the best of the routes that share its first fixed spans and do
// not go on along a banned one.
type branch struct {
	route  Route
	fixed  int
	banned []int
}

func (r *ranking) offer(prefix Route, banned []int) {
	clear(r.closed)
	for _, k := range slices.Concat(r.avoid, banned) {
		r.closed[k] = true
	}
	node := r.from
	for _, k := range prefix {
		for _, arc := range r.g.arcs[node] {
			r.closed[arc.Span] = true
		}
		node = r.g.Across(k, node)
	}
	rest := r.Shortest(node, r.to, func(k int) bool { return !r.closed[k] })
	if hopsLeft := r.limits.MaxHops - len(prefix); r.limits.MaxHops > 0 && len(rest) > hopsLeft {
		rest = r.shortestWithin(node, hopsLeft)
	}
	if rest != nil {
		route := slices.Concat(prefix, rest)
		r.open.push(r.g.rank(route), branch{route, len(prefix), banned})
	}
}

// shortestWithin is a label-setting search for the shortest route of few hops.
func (r *ranking) shortestWithin(start, hops int) Route {
	type label struct{ node, via, parent int }
	labels := []label{{node: r.to}}
	fewest := slices.Repeat([]int{hops + 1}, r.g.NumNodes())
	var queue minHeap[int64, int]
	for queue.push(0, 0); len(queue) > 0; {
		rank, at := queue.pop()
		node, used := labels[at].node, int(rank&(1<<hopBits-1))
		if used >= fewest[node] {
			continue
		}
		fewest[node] = used
		if node == start {
			var route Route
			for ; at != 0; at = labels[at].parent {
				route = append(route, labels[at].via)
			}
			return route
		}
		for _, arc := range r.g.arcs[node] {
			if !r.closed[arc.Span] && used+1 < fewest[arc.To] {
				labels = append(labels, label{arc.To, arc.Span, at})
				queue.push(rank+r.g.ranks[arc.Span], len(labels)-1)
			}
		}
	}
	return nil
}

// Eligible lists, for each span, the routes from its From to its To that may
// restore it. It returns nil when the limits allow every route.
func (g *Graph) Eligible(ctx context.Context, limits Limits) ([][]Route, error) {
	if g.AllowsAll(limits) {
		return nil, nil
	}
	finder := g.NewFinder()
	eligible := make([][]Route, g.NumSpans())
	total := 0
	for k, ends := range g.ends {
		var err error
		if eligible[k], err = finder.Ranked(ctx, ends[0], ends[1], limits, k); err != nil {
			return nil, err
		}
		if total += len(eligible[k]); total > maxRoutesInAll {
			return nil, ErrTooManyRoutes
		}
	}
	return eligible, nil
}

// AllowsAll reports whether limits are too wide to leave out any route that a graph of this size could have.
func (g *Graph) AllowsAll(limits Limits) bool {
	mostHops := min(g.NumNodes()-1, g.NumSpans())
	longest := 0.0
	for _, length := range slices.Sorted(slices.Values(g.lengths))[g.NumSpans()-max(mostHops, 0):] {
		longest += length
	}
	return limits.Count == 0 &&
		(limits.MaxHops == 0 || limits.MaxHops >= mostHops) &&
		(limits.MaxLength == 0 || limits.MaxLength >= longest)
}
