package audit

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

func (a *Audit) checkWorking() {
	d := a.Design
	if d.Model == design.Given || d.Network.GivesWorking() && !d.Model.Joint() && !d.Options.Joint && a.Loading.Traits.Scheme != design.EndToEnd {
		a.checkGivenWorking()
		return
	}
	a.checkDemands()
	a.checkServices()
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

// relation is the traffic that working routes need not tell apart.
type relation struct {
	id, from, to string
	// kind is the protection in an end-to-end design, and else the class.
	kind string
}

func (r relation) String() string {
	return strings.TrimSpace(fmt.Sprintf("%s demand %s", r.kind, r.id)) + fmt.Sprintf(" between %s and %s", r.from, r.to)
}

// namesDemands reports whether the working routes carry the demands' ids.
func (a *Audit) namesDemands() bool {
	return a.Loading.Traits.Scheme == design.EndToEnd || slices.ContainsFunc(a.Design.WorkingRoutes, func(w design.WorkingRoute) bool { return w.Demand != "" })
}

func (a *Audit) checkDemands() {
	d := a.Design
	endToEnd := a.Loading.Traits.Scheme == design.EndToEnd
	named := a.namesDemands()
	type balance struct {
		relation       relation
		asked, carried int
	}
	balances := make([]balance, 0, len(d.Network.Demands))
	index := make(map[relation]int, len(d.Network.Demands))
	find := func(id, from, to string, class networks.Class, protection networks.Protection) *balance {
		key := relation{from: min(from, to), to: max(from, to), kind: class.String()}
		if named {
			key.id = id
		}
		if endToEnd {
			key.kind = strconv.Quote(string(protection))
		}
		at, found := index[key]
		if !found {
			at, index[key] = len(balances), len(balances)
			balances = append(balances, balance{relation: key})
		}
		return &balances[at]
	}
	for _, demand := range d.Network.Demands {
		find(demand.ID, demand.From, demand.To, demand.Class, d.Model.ProtectionOf(demand)).asked += demand.Units
	}
	for _, w := range d.WorkingRoutes {
		find(w.Demand, w.From, w.To, w.Class, w.Protection).carried += w.Units
	}
	for _, b := range balances {
		if b.asked != b.carried {
			a.Problemf("the %v is %d, but its working routes carry %d", b.relation, b.asked, b.carried)
		}
	}
}
