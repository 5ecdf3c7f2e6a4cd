package endtoend_test

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// bruteForce tries every route for every unit, as the manual defines the models.
// It shares no code with them. Sets of spans are bits.
type bruteForce struct {
	problem
	failures []brokenSet
	lots     []lot
	// waives says that a demand has no one backup for all the failures that it can survive.
	waives bool
}

type brokenSet struct {
	spans uint
	node  string
}

type walk struct {
	spans  []int
	set    uint
	length float64
}

// lot is units that travel together.
type lot struct {
	networks.Demand
	routes []walk
	// threats are the failures that it must survive.
	threats []bool
	// choices are its working routes, each with a backup if it takes one.
	choices [][2]walk
}

const mostSpans = 8

type loads [mostSpans]int

func (l loads) plus(set uint, units int) loads {
	for k := range l {
		l[k] += units * int(set>>k&1)
	}
	return l
}

// cheapest returns the least cost, or +Inf.
func cheapest(p problem) (cost float64, waives bool) {
	b := &bruteForce{problem: p}
	b.listFailures()
	for _, d := range p.network.Demands {
		l, possible := b.lotOf(d)
		if !possible {
			return math.Inf(1), b.waives
		}
		for range d.Units / l.Units {
			b.lots = append(b.lots, l)
		}
	}
	return b.choose(nil), b.waives
}

func (b *bruteForce) listFailures() {
	where := func(node string, is func(networks.Span) bool) {
		f := brokenSet{node: node}
		for k, span := range b.network.Spans {
			if is(span) {
				f.spans |= 1 << k
			}
		}
		b.failures = append(b.failures, f)
	}
	for _, cut := range b.network.Spans {
		where("", func(s networks.Span) bool { return s.ID == cut.ID })
	}
	for _, group := range b.network.RiskGroups {
		where("", func(s networks.Span) bool { return slices.Contains(group.Spans, s.ID) })
	}
	for _, node := range b.network.Nodes {
		if b.options.NodeFailures {
			where(node.ID, func(s networks.Span) bool { return s.From == node.ID || s.To == node.ID })
		}
	}
}

// walks lists the simple routes of a demand within the limits, in the order of ranking.
func (b *bruteForce) walks(d networks.Demand) (found []walk) {
	longest := cmp.Or(b.options.MaxLength, math.Inf(1))
	if d.MaxLatencyMs > 0 {
		longest = min(longest, d.MaxLatencyMs/0.0049+1e-9)
	}
	var extend func(w walk, visited []string)
	extend = func(w walk, visited []string) {
		at := visited[len(visited)-1]
		if at == d.To {
			if w.length <= longest && len(w.spans) <= cmp.Or(b.options.MaxHops, mostSpans) {
				found = append(found, w)
			}
			return
		}
		for k, span := range b.network.Spans {
			next := map[string]string{span.From: span.To, span.To: span.From}[at]
			if next != "" && !slices.Contains(visited, next) {
				extend(walk{append(slices.Clip(w.spans), k), w.set | 1<<k, w.length + span.Length}, append(slices.Clip(visited), next))
			}
		}
	}
	extend(walk{}, []string{d.From})
	slices.SortFunc(found, func(x, y walk) int {
		return cmp.Or(cmp.Compare(x.length, y.length), cmp.Compare(len(x.spans), len(y.spans)), slices.Compare(x.spans, y.spans))
	})
	return found
}

func (b *bruteForce) lotOf(d networks.Demand) (l lot, possible bool) {
	l = lot{Demand: d, routes: b.walks(d)}
	if l.Protection = b.model.ProtectionOf(d); !b.options.Unsplit {
		l.Units = 1
	}
	for _, f := range b.failures {
		threat := l.Protection != networks.Unprotected && f.node != d.From && f.node != d.To
		if threat && !slices.ContainsFunc(l.routes, func(w walk) bool { return w.set&f.spans == 0 }) {
			if threat = false; !b.options.SkipUnprotectable {
				return l, false
			}
		}
		l.threats = append(l.threats, threat)
	}
	count, joint := b.workingRoutes(l.Protection)
	taken, last := 0, 0.0
	for _, w := range l.routes {
		if taken >= count && (!joint || w.length > last) {
			break
		}
		if backups := b.backups(l, w); len(backups) > 0 {
			taken, last = taken+1, w.length
			for _, backup := range backups {
				l.choices = append(l.choices, [2]walk{w, backup})
			}
		}
	}
	b.waives = b.waives || len(l.routes) > 0 && taken == 0 && b.options.SkipUnprotectable
	return l, taken > 0
}

func (b *bruteForce) workingRoutes(protection networks.Protection) (count int, joint bool) {
	always := b.model == design.None || b.model == design.DPP || b.model == design.Reroute
	switch named := b.options.WorkingRoutes; {
	case protection == networks.Dedicated && b.model != design.DPP, named == design.AllRoutes, b.network.HasCandidates(), always && named == 0:
		return math.MaxInt, true
	case always || b.options.Joint:
		return cmp.Or(named, 5), true
	}
	return 1, false
}

func (b *bruteForce) backups(l lot, working walk) []walk {
	if !l.Protection.HasBackup() {
		return []walk{{}}
	}
	return slices.DeleteFunc(slices.Clone(l.routes), func(backup walk) bool {
		for f, failure := range b.failures {
			if l.threats[f] && working.set&failure.spans != 0 && backup.set&failure.spans != 0 {
				return true
			}
		}
		return false
	})
}

func (b *bruteForce) choose(chosen [][2]walk) float64 {
	if len(chosen) == len(b.lots) {
		return b.recover(chosen)
	}
	best := math.Inf(1)
	for _, choice := range b.lots[len(chosen)].choices {
		best = min(best, b.choose(append(chosen, choice)))
	}
	return best
}

// recover goes through the failures, keeping every set of capacities that no other beats on all spans.
func (b *bruteForce) recover(chosen [][2]walk) float64 {
	var intact loads
	for x, l := range b.lots {
		if intact = intact.plus(chosen[x][0].set, l.Units); l.Protection == networks.Dedicated {
			intact = intact.plus(chosen[x][1].set&^chosen[x][0].set, l.Units)
		}
	}
	capacities := []loads{intact}
	for f := range b.failures {
		var next []loads
		for _, during := range b.during(f, intact, chosen) {
			for _, c := range capacities {
				for k := range c {
					c[k] = max(c[k], during[k])
				}
				next = keepLeast(next, c)
			}
		}
		capacities = next
	}
	best := math.Inf(1)
	for _, c := range capacities {
		cost := 0.0
		for k, span := range b.network.Spans {
			cost += priceOf(span, b.options.ModulesOn(span), c[k], span.Installed)
			if span.BuildCost != nil && c[k] > 0 {
				cost += *span.BuildCost
			}
		}
		best = min(best, cost)
	}
	return best
}

// during lists the loads that a failure can lead to.
func (b *bruteForce) during(f int, intact loads, chosen [][2]walk) []loads {
	outcomes := []loads{intact}
	for x, l := range b.lots {
		working, backup := chosen[x][0].set, chosen[x][1].set
		broken, restored := working&b.failures[f].spans != 0, l.Protection == networks.Restored
		moves := restored && b.model == design.Reroute
		ways := []uint{0}
		switch {
		case !l.threats[f] || !broken && !moves:
		case l.Protection == networks.Shared:
			ways = []uint{backup &^ working}
		case restored:
			ways = nil
			for _, w := range l.routes {
				if w.set&b.failures[f].spans == 0 {
					ways = append(ways, w.set)
				}
			}
		}
		var next []loads
		for _, outcome := range outcomes {
			if moves || restored && broken && b.options.StubRelease {
				outcome = outcome.plus(working, -l.Units)
			}
			for _, way := range ways {
				next = keepLeast(next, outcome.plus(way, l.Units))
			}
		}
		outcomes = next
	}
	return outcomes
}

func keepLeast(list []loads, l loads) []loads {
	within := func(a, b loads) bool {
		for k := range a {
			if a[k] > b[k] {
				return false
			}
		}
		return true
	}
	if slices.ContainsFunc(list, func(old loads) bool { return within(old, l) }) {
		return list
	}
	return append(slices.DeleteFunc(list, func(old loads) bool { return within(l, old) }), l)
}

// priceOf is the least that it costs to go from what a span has to what it needs.
func priceOf(span networks.Span, modules []networks.Module, need, has int) float64 {
	switch {
	case span.MaxCapacity != nil && max(need, has) > *span.MaxCapacity:
		return math.Inf(1)
	case has >= need:
		return 0
	case len(modules) == 0:
		return float64(need-has) * span.Cost
	}
	best := math.Inf(1)
	for _, m := range modules {
		best = min(best, m.Cost+priceOf(span, modules, need, has+m.Size))
	}
	return best
}
