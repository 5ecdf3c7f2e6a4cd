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
	relations := a.relations()
	a.checkDemands(relations)
	a.checkServices(relations)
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

// relations tells traffic apart as far as a design's working routes do.
type relations struct{ named, endToEnd bool }

func (a *Audit) relations() relations {
	endToEnd := a.Loading.Traits.Scheme == design.EndToEnd
	named := endToEnd || slices.ContainsFunc(a.Design.WorkingRoutes, func(w design.WorkingRoute) bool { return w.Demand != "" })
	return relations{named, endToEnd}
}

func (r relations) ofDemand(m design.Model, d networks.Demand) relation {
	return r.ofRoute(design.WorkingRoute{Demand: d.ID, From: d.From, To: d.To, Class: d.Class, Protection: m.ProtectionOf(d)})
}

func (r relations) ofRoute(w design.WorkingRoute) relation {
	key := relation{from: min(w.From, w.To), to: max(w.From, w.To), kind: w.Class.String()}
	if r.named {
		key.id = w.Demand
	}
	if r.endToEnd {
		key.kind = strconv.Quote(string(w.Protection))
	}
	return key
}

func (a *Audit) checkDemands(relations relations) {
	d := a.Design
	type balance struct {
		relation       relation
		asked, carried int
	}
	balances := make([]balance, 0, len(d.Network.Demands))
	index := make(map[relation]int, len(d.Network.Demands))
	find := func(key relation) *balance {
		at, found := index[key]
		if !found {
			at, index[key] = len(balances), len(balances)
			balances = append(balances, balance{relation: key})
		}
		return &balances[at]
	}
	for _, demand := range d.Network.Demands {
		find(relations.ofDemand(d.Model, demand)).asked += demand.Units
	}
	for _, w := range d.WorkingRoutes {
		find(relations.ofRoute(w)).carried += w.Units
	}
	for _, b := range balances {
		if b.asked != b.carried {
			a.Problemf("the %v is %d, but its working routes carry %d", b.relation, b.asked, b.carried)
		}
	}
}
