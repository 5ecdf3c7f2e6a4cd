package loading

import (
	"cmp"
	"slices"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/partition"
	"github.com/spanplan/spanplan/routes"
)

const (
	// Past these sizes, one linear program takes longer than a whole search should.
	mostCommodities, mostFlows = 6000, 60_000
	// leastGain is the share of a typical level's price that a routing must save.
	leastGain = 1e-7
	// overloadPrice, in multiples of the dearest span's, is the price of a unit beyond a span's limit.
	overloadPrice = 100
)

// commodity is demands between two nodes that may be routed as one.
type commodity struct {
	partition.Pair
	lot     int
	demands []int
}

// problem is an unprotected traffic.Problem in the form that this search needs. It never changes.
type problem struct {
	in          *instance.Instance
	traffic     *traffic.Problem
	g           *routes.Graph
	commodities []commodity
	// from lists the commodities of each node. Few nodes have any, so that few trees reach them all.
	from  [][]int
	units int
	// splits says that any demand may be split into single units.
	splits bool

	stairs []stairs
	// toll is each span's routing cost, and leastToll what all the traffic pays at least.
	toll      []float64
	leastToll float64
	tolled    bool
	// slope is a price by the unit for each span, and never zero.
	slope []float64
	// A typical first level adds size units for the price step. overload is the price of a unit beyond a limit.
	size, step, overload float64
}

// newProblem returns nil if the search does not suit a problem.
func newProblem(in *instance.Instance, t *traffic.Problem) *problem {
	if len(t.Demands) == 0 || slices.ContainsFunc(t.Supply, func(s traffic.Supply) bool { return s.ByUnit && s.Room > 0 }) || slices.ContainsFunc(t.Demands, func(d traffic.Demand) bool {
		return d.Protection != traffic.None || d.Options != nil || d.Limit != routes.Limits{}
	}) {
		return nil
	}
	p := &problem{in: in, traffic: t, g: in.Graph, splits: true}
	if p.merge(); len(p.commodities) > mostCommodities {
		return nil
	}
	if sources := p.orient(); 2*sources*t.Spans() > mostFlows {
		return nil
	}
	var sizes, steps []float64
	for k, supply := range t.Supply {
		s := newStairs(supply, in.Network.Spans[k].Installed, p.units)
		if s == nil {
			return nil
		}
		toll := in.Network.Spans[k].RoutingCost
		p.stairs, p.toll, p.slope, p.tolled = append(p.stairs, s), append(p.toll, toll), append(p.slope, supply.Scale), p.tolled || toll > 0
		if len(s) > 1 {
			sizes, steps = append(sizes, float64(s[1].Capacity-s[0].Capacity)), append(steps, s[1].Cost-s[0].Cost)
		}
	}
	if len(steps) == 0 {
		return nil
	}
	slices.Sort(steps)
	slices.Sort(sizes)
	p.size, p.step, p.leastToll = sizes[len(sizes)/2], steps[len(steps)/2], in.LeastRouting()
	p.overload = overloadPrice * (steps[len(steps)-1] + slices.Max(p.toll))
	return p
}

// merge makes one commodity of the demands between two nodes, unless they must stay whole.
func (p *problem) merge() {
	position := map[[2]int]int{}
	for i, d := range p.traffic.Demands {
		ends := [2]int{min(d.From, d.To), max(d.From, d.To)}
		c, known := position[ends]
		if !known || d.Lot > 1 {
			c, p.commodities = len(p.commodities), append(p.commodities, commodity{Pair: partition.Pair{From: d.From, To: d.To}, lot: d.Lot})
		}
		if d.Lot == 1 {
			position[ends] = c
		}
		p.commodities[c].Units += d.Units
		p.commodities[c].demands = append(p.commodities[c].demands, i)
		p.units, p.splits = p.units+d.Units, p.splits && d.Lot == 1
	}
}

// orient has each commodity start at the end with more traffic, and returns the number of such nodes.
func (p *problem) orient() (sources int) {
	busy := make([]int, p.g.NumNodes())
	for _, c := range p.commodities {
		busy[c.From] += c.Units
		busy[c.To] += c.Units
	}
	p.from = make([][]int, len(busy))
	for i := range p.commodities {
		c := &p.commodities[i]
		if cmp.Or(busy[c.To]-busy[c.From], c.From-c.To) > 0 {
			c.From, c.To = c.To, c.From
		}
		if p.from[c.From] = append(p.from[c.From], i); len(p.from[c.From]) == 1 {
			sources++
		}
	}
	return sources
}

func (p *problem) pairs() (pairs []partition.Pair) {
	for _, c := range p.commodities {
		pairs = append(pairs, c.Pair)
	}
	return pairs
}

func (p *problem) meanUnits() float64 { return float64(p.units) / float64(len(p.commodities)) }

func (p *problem) capacities(levels []int) []float64 {
	capacities := make([]float64, len(levels))
	for k, level := range levels {
		capacities[k] = float64(p.stairs[k][level].Capacity)
	}
	return capacities
}

func (p *problem) costOf(levels []int) (cost float64) {
	for k, level := range levels {
		cost += p.stairs[k][level].Cost
	}
	return cost
}

// toBeat is the cost below which a routing counts as cheaper than another.
func (p *problem) toBeat(r *routing) float64 { return r.cost() - leastGain*p.step }

// price is what span k's capacity costs for a load, which may be beyond its limit.
func (p *problem) price(k, load int) float64 {
	level := p.stairs[k][p.stairs[k].level(load)]
	return level.Cost + p.overload*float64(max(0, load-level.Capacity))
}
