package audit

import (
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

func (a *Audit) checkWorking() {
	d := a.Design
	if d.Model == design.Given || d.Network.GivesWorking() && !d.Model.Joint() {
		a.checkGivenWorking()
		return
	}
	a.checkDemands()
	for k, span := range d.Spans {
		if units := a.Loading.Routed[k].Total(); units != span.Working {
			a.Problemf("span %s has %d working units, but the working routes put %d on it", span.ID, span.Working, units)
		}
	}
}

func (a *Audit) checkGivenWorking() {
	if len(a.Design.WorkingRoutes) > 0 && a.Design.Model != design.Given {
		a.Problemf("the design has working routes, although its network gives the working units")
	}
	if !a.Design.Network.GivesWorking() {
		return
	}
	for k, span := range a.Design.Spans {
		given := 0
		if units := a.Design.Network.Spans[k].Working; units != nil {
			given = *units
		}
		if span.Working != given {
			a.Problemf("span %s has %d working units, but the network gives it %d", span.ID, span.Working, given)
		}
	}
}

func (a *Audit) checkDemands() {
	type relation struct {
		from, to string
		class    networks.Class
	}
	type balance struct {
		relation
		asked, carried int
	}
	var balances []balance
	index := make(map[relation]int, len(a.Design.Network.Demands))
	find := func(from, to string, class networks.Class) *balance {
		key := relation{min(from, to), max(from, to), class}
		at, found := index[key]
		if !found {
			at, index[key] = len(balances), len(balances)
			balances = append(balances, balance{relation: key})
		}
		return &balances[at]
	}
	for _, demand := range a.Design.Network.Demands {
		find(demand.From, demand.To, demand.Class).asked += demand.Units
	}
	for _, w := range a.Design.WorkingRoutes {
		find(w.From, w.To, w.Class).carried += w.Units
	}
	for _, b := range balances {
		if b.asked != b.carried {
			a.Problemf("the %v demand between %s and %s is %d, but its working routes carry %d", b.class, b.from, b.to, b.asked, b.carried)
		}
	}
}
