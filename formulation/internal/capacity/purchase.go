package capacity

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// Catalogues holds a catalogue for each span.
type Catalogues []*Catalogue

// NewCatalogues prices a network's spans under some options.
func NewCatalogues(n *networks.Network, o design.Options) (cs Catalogues) {
	for k := range n.Spans {
		cs = append(cs, NewCatalogue(o.Offer(n, k)))
	}
	return cs
}

// Modular reports whether any span buys modules.
func (cs Catalogues) Modular() bool {
	return slices.ContainsFunc(cs, func(c *Catalogue) bool { return !c.ByUnit })
}

// Limited reports whether any span has a max_capacity.
func (cs Catalogues) Limited() bool { return slices.ContainsFunc(cs, (*Catalogue).Limited) }

// Candidates lists the spans that exist only if they are built.
func (cs Catalogues) Candidates() (spans []int) {
	for k, c := range cs {
		if c.Candidate {
			spans = append(spans, k)
		}
	}
	return spans
}

// Purchase is what a design buys. It builds the candidates that it gives any capacity.
type Purchase struct {
	catalogues Catalogues
	// Counts gives, by span, the number of each module.
	Counts [][]int
}

// NewPurchase buys nothing.
func (cs Catalogues) NewPurchase() *Purchase {
	p := &Purchase{cs, make([][]int, len(cs))}
	for k, c := range cs {
		p.Counts[k] = make([]int, len(c.Modules))
	}
	return p
}

// PurchaseOf reads back what a design on these catalogues buys.
func (cs Catalogues) PurchaseOf(d *design.Design) *Purchase {
	p := cs.NewPurchase()
	for k, span := range d.Spans {
		c, held := cs[k].asBuilt, span.Working+span.Spare
		if c.ByUnit {
			p.Counts[k][0] = max(0, held-c.Installed)
		}
		if c != cs[k] {
			p.Counts[k][len(c.Modules)] = min(1, held)
		}
		for _, bought := range span.Modules {
			p.Counts[k][slices.IndexFunc(c.Modules, func(m networks.Module) bool { return m.Size == bought.Size })] = bought.Count
		}
	}
	return p
}

// Provide buys for span k the cheapest modules that give it a capacity, in
// place of what it had. It reports whether the span's limit allows that.
func (p *Purchase) Provide(k, capacity int) bool {
	counts := p.catalogues[k].Cover(capacity)
	if counts != nil {
		p.Counts[k] = counts
	}
	return counts != nil
}

// Capacity is span k's units, installed and bought.
func (p *Purchase) Capacity(k int) int { return p.catalogues[k].Capacity(p.Counts[k]) }

// Cost is the price of it all.
func (p *Purchase) Cost() (cost float64) {
	for k, c := range p.catalogues {
		cost += c.Cost(p.Counts[k])
	}
	return cost
}

// ExtraCost is what Provide would add to the cost, or +Inf if it would fail.
func (p *Purchase) ExtraCost(k, capacity int) float64 {
	c := p.catalogues[k]
	counts := c.Cover(capacity)
	if counts == nil {
		return math.Inf(1)
	}
	return max(0, c.Cost(counts)-c.Cost(p.Counts[k]))
}

// WriteTo gives a design its spans and costs. What a span's working units leave is spare.
func (p *Purchase) WriteTo(d *design.Design, working func(span int) int) {
	for k, c := range p.catalogues {
		span := design.Span{ID: d.Network.Spans[k].ID, Working: working(k), Spare: p.Capacity(k) - working(k)}
		installed := c.asBuilt.Installed
		for m, count := range p.Counts[k][:len(c.asBuilt.Modules)] {
			if count > 0 && !c.ByUnit {
				span.Modules = append(span.Modules, design.ModuleCount{Size: c.Modules[m].Size, Count: count})
			}
		}
		if d.Spans = append(d.Spans, span); c.Builds(p.Counts[k]) {
			d.Built, d.BuildCost = append(d.Built, span.ID), d.BuildCost+c.Charge
		}
		if bought := p.Capacity(k) - installed; bought > 0 {
			d.WorkingCost += c.equipmentCost(p.Counts[k]) * float64(max(0, span.Working-installed)) / float64(bought)
		}
	}
	d.TotalCost, d.WorkingCost, d.BuildCost = Tidy(p.Cost()), Tidy(d.WorkingCost), Tidy(d.BuildCost)
	d.SpareCost = math.Max(0, roundTo(d.TotalCost-d.WorkingCost-d.BuildCost, d.TotalCost))
	if d.Network.HasCharges() {
		for k, span := range d.Spans {
			d.RoutingCost += float64(span.Working) * d.Network.Spans[k].RoutingCost
		}
		d.RoutingCost, d.InstalledCost = Tidy(d.RoutingCost), d.Network.InstalledCost
		d.TotalCost = Tidy(d.TotalCost + d.RoutingCost + d.InstalledCost)
	}
	d.Objective = d.TotalCost
}

// Tidy drops the noise that adding prices leaves in the last digits.
func Tidy(cost float64) float64 { return roundTo(cost, cost) }

// roundTo rounds x at the thirteenth significant digit of scale.
func roundTo(x, scale float64) float64 {
	if scale < 1e-200 || scale > 1e13 {
		return x
	}
	shift := math.Pow(10, 12-math.Floor(math.Log10(scale)))
	return math.Round(x*shift) / shift
}
