package sndlib

import (
	"cmp"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
)

// Terms are those of formats.SNDlibTerms. Nil terms ask for no SNDlib problem.
type Terms struct {
	OneModule, SetupCosts bool
}

func (t *Terms) begin(d *draft.Draft) {
	if d.Direction = draft.OneWay; t != nil {
		d.Direction, d.SeparateDemands, d.Priced = draft.TwoWay, true, true
	}
}

// costs are a link's, beside those of its modules, as the file writes them.
type costs struct{ installed, routing, setup string }

func (t *Terms) addLink(r record.Record, link draft.Link, c costs) {
	if t == nil {
		for _, cost := range []*float64{r.Number("routing cost", c.routing), r.Number("setup cost", c.setup)} {
			if cost != nil && *cost != 0 {
				r.Draft.Notef("ignored the links' routing and setup costs")
			}
		}
		r.Draft.AddLink(link)
		return
	}
	amount := func(name, text string) float64 {
		cost := r.Amount(name, cmp.Or(text, "0"))
		if cost < 0 {
			r.Draft.Errs.Addf(r.Place, "the %s is %v: give 0 or more", name, cost)
		}
		return max(0, cost)
	}
	r.Draft.InstalledCost += amount("cost of the pre-installed capacity", c.installed)
	link.RoutingCost, link.OneModule = amount("routing cost", c.routing), t.OneModule && len(link.Offers) > 0
	if setup := amount("setup cost", c.setup); t.SetupCosts && setup > 0 {
		link.BuildCost = &setup
	}
	r.Draft.AddLink(link)
}

// addDemand keeps a demand's id in a problem, where each is routed by itself.
func (t *Terms) addDemand(r record.Record, id string, demand draft.Demand) {
	if t != nil {
		demand.Service.ID = id
	}
	r.Draft.AddDemand(demand)
}
