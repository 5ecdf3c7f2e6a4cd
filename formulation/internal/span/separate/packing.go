package separate

import (
	"context"
	"math"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/span/problem"
	"github.com/spanplan/spanplan/formulation/internal/span/rows"
	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/routes"
)

// packing is a failure's routes so far, with the flows that they last had. From
// one point to the next few capacities change, so most of those flows still fit.
type packing struct {
	failure problem.Failure
	flows   []routeFlow
}

type routeFlow struct {
	// span is the failed span that the route restores.
	span   int
	route  routes.Route
	amount float64
	// idle counts the LPs in a row that have left the route empty.
	idle int
}

// add adds an amount to a route, which may be new.
func (pk *packing) add(span int, route routes.Route, amount float64) {
	at := slices.IndexFunc(pk.flows, func(f routeFlow) bool { return f.span == span && slices.Equal(f.route, route) })
	if at < 0 {
		pk.flows = append(pk.flows, routeFlow{span: span, route: route, amount: amount})
	} else {
		pk.flows[at].amount += amount
	}
}

// packer routes failures greedily over a point's capacity. Each goroutine needs its own.
type packer struct {
	at *rows.Point
	// Between failures, left is the capacity that the LP would have, and wanted is zero.
	// Spans weigh +Inf where no more than a trace is left, else 0.
	left, wanted []float64
	detours      *problem.Detours
	touched      []int
}

func (s *Separator) newPacker(at *rows.Point) *packer {
	pr := &packer{at: at, left: make([]float64, s.p.Spans), wanted: make([]float64, s.p.Spans), detours: s.p.NewDetours()}
	for k, usable := range at.Usable {
		pr.leave(k, usable+traceCapacity)
	}
	return pr
}

func (pr *packer) leave(k int, amount float64) {
	if pr.left[k], pr.detours.Weights[k] = amount, 0; amount <= traceCapacity+overfill {
		pr.detours.Weights[k] = math.Inf(1)
	}
}

func (pr *packer) begin(f *problem.Failure) {
	for _, i := range f.Restore {
		pr.wanted[i] = pr.at.Need[f.Tier][i]
	}
	for _, k := range f.Spans {
		pr.leave(k, 0)
	}
	pr.touched = append(pr.touched[:0], f.Spans...)
}

// send puts up to some amount on a route of span i, and returns what it put.
func (pr *packer) send(i int, route routes.Route, amount float64) float64 {
	amount = min(amount, pr.wanted[i])
	for _, k := range route {
		if amount = min(amount, pr.left[k]); amount <= 0 {
			return 0
		}
	}
	for _, k := range route {
		pr.leave(k, pr.left[k]-amount)
	}
	pr.wanted[i] -= amount
	pr.touched = append(pr.touched, route...)
	return amount
}

// end reports whether the failure is restored as far as it must be.
func (pr *packer) end(f *problem.Failure) bool {
	down := 0.0
	for _, i := range f.Restore {
		down, pr.wanted[i] = down+pr.wanted[i], 0
	}
	for _, k := range pr.touched {
		pr.leave(k, pr.at.Usable[k]+traceCapacity)
	}
	return down <= tolerance || down <= pr.at.Allowance(f)+tolerance
}

// repeats reports whether some flows restore a failure as they are.
func (pr *packer) repeats(f *problem.Failure, flows ...[]routeFlow) bool {
	pr.begin(f)
	for _, some := range flows {
		for _, flow := range some {
			pr.send(flow.span, flow.route, flow.amount)
		}
	}
	return pr.end(f)
}

// fill repeats a packing's flows as far as they fit, fills up its routes, and
// then seeks others. It reports whether that restores the failure.
func (pr *packer) fill(pk *packing) bool {
	f := &pk.failure
	pr.begin(f)
	for x, flow := range pk.flows {
		pk.flows[x].amount = pr.send(flow.span, flow.route, flow.amount)
	}
	for x, flow := range pk.flows {
		pk.flows[x].amount += pr.send(flow.span, flow.route, math.Inf(1))
	}
	for _, i := range f.Restore {
		for pr.wanted[i] > overfill {
			route, _ := pr.detours.Lightest(i, math.Inf(1))
			if route == nil {
				break
			}
			pk.add(i, route, pr.send(i, route, math.Inf(1)))
		}
	}
	return pr.end(f)
}

// packingOf returns a failure's packing, which it makes if need be.
func (s *Separator) packingOf(f problem.Failure) *packing {
	if s.packings[f.Key()] == nil {
		s.packings[f.Key()] = &packing{failure: f}
	}
	return s.packings[f.Key()]
}

// unpacked returns the single cuts and risk groups that greedy routing does not restore.
func (s *Separator) unpacked(ctx context.Context, at *rows.Point) ([]*packing, error) {
	var packings []*packing
	for _, f := range slices.Concat(s.p.Singles, s.p.Groups) {
		packings = append(packings, s.packingOf(f))
	}
	err := parallel.Do(ctx, len(packings), func(context.Context) func(int) error {
		pr := s.newPacker(at)
		return func(x int) error {
			if pr.fill(packings[x]) || s.p.Traits.Stated {
				packings[x] = nil
			}
			return nil
		}
	})
	return slices.DeleteFunc(packings, func(pk *packing) bool { return pk == nil }), err
}

// unpackedPairs is unpacked for the pairs of cuts. Most pairs lie far apart, so
// that the flows of the two single cuts fit together, and those get no packing.
func (s *Separator) unpackedPairs(ctx context.Context, at *rows.Point) (short []*packing, err error) {
	p := s.p
	alone := make([][]routeFlow, p.Spans)
	for i, f := range p.Singles {
		alone[i] = slices.DeleteFunc(slices.Clone(s.packingOf(f).flows), func(flow routeFlow) bool { return flow.amount <= 0 })
	}
	light := s.outweighedWithinLimits(at.Need[p.Pairs.Tier])
	if p.Pairs.Soft { // each pair has its own allowance
		clear(light)
	}
	made, unfilled := make([][]*packing, p.Spans), make([][]*packing, p.Spans)
	err = parallel.Do(ctx, p.Spans, func(context.Context) func(int) error {
		pr := s.newPacker(at)
		return func(i int) error {
			for j := i + 1; j < p.Spans && !light[i]; j++ {
				if light[j] {
					continue
				}
				f := p.Pair(i, j)
				pk := s.packings[f.Key()]
				if pk == nil {
					if pr.repeats(&f, alone[i], alone[j]) {
						continue
					}
					pk = &packing{f, slices.DeleteFunc(slices.Concat(alone[i], alone[j]), func(flow routeFlow) bool {
						return flow.route.Crosses(i, j) || !slices.Contains(f.Restore, flow.span)
					})}
					made[i] = append(made[i], pk)
				}
				if !pr.fill(pk) && !pr.repeats(&f, alone[i], alone[j]) {
					unfilled[i] = append(unfilled[i], pk)
				}
			}
			return nil
		}
	})
	for _, pk := range slices.Concat(made...) {
		s.packings[pk.failure.Key()] = pk
	}
	return slices.Concat(unfilled...), err
}
