package restorability

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability/internal/reroute"
)

// meshAudit checks the promises of a design that relies on span restoration.
type meshAudit struct {
	*audit
	setting     reroute.Setting
	plans       [][]reroute.Path // the best routing of each single cut
	unprotected [][]int
}

// finding is a failure that leaves units down, or that took the solver.
type finding struct {
	Shortfall
	proven  bool
	witness []reroute.Path
}

func (a *audit) checkMesh(ctx context.Context) error {
	m := &meshAudit{audit: a, setting: reroute.Setting{Graph: a.graph, Capacity: a.usable, Eligible: a.eligible, Solver: a.solver}}
	if a.certifying {
		a.design.Witnesses = nil
	} else {
		m.setting.Witnesses = readWitnesses(m.setting.NewRouter(), a.design, a.problemf)
	}
	for _, check := range []func(context.Context) error{m.checkSingles, m.checkRiskGroups, m.checkPairs} {
		if err := check(ctx); err != nil {
			return err
		}
	}
	a.checkUnprotected(m.unprotected)
	return nil
}

// examine routes a failure, and appends a finding if there is anything to note.
func examine(ctx context.Context, findings []finding, r *reroute.Router, failed, want []int) ([]finding, *reroute.Routing, error) {
	routing, err := r.Route(ctx, failed, want)
	if err != nil || slices.Equal(routing.Restored, want) && !routing.BySolver {
		return findings, routing, err
	}
	f := finding{Shortfall: Shortfall{slices.Clone(failed), slices.Clone(want)}, proven: routing.Proven}
	for x, units := range routing.Restored {
		f.Down[x] -= units
	}
	if routing.BySolver && len(failed) > 1 {
		f.witness = reroute.Clone(routing.Paths)
	}
	return append(findings, f), routing, nil
}

func (m *meshAudit) checkSingles(ctx context.Context) error {
	want := m.promised(1)
	stored, faulty := make([][]reroute.Path, len(want)), make([]bool, len(want))
	if !m.certifying {
		stored, faulty = readPlans(m.setting.NewRouter(), m.design, m.problemf)
	}
	findings, err := m.planSingles(ctx, stored, want)
	if err != nil {
		return err
	}
	protected, restored := 0, 0
	for k, units := range want {
		best, planned := reroute.Units(m.plans[k], k), reroute.Units(stored[k], k)
		protected, restored = protected+units, restored+min(best, units)
		if !m.certifying && m.model != design.Given && !faulty[k] && planned != units && best >= units {
			m.problemf("the restoration plan for span %s restores %d units, but %d are protected", m.design.Spans[k].ID, planned, units)
		}
	}
	m.R1 = share(restored, protected)
	for _, f := range findings {
		m.record(f, m.graph.Severed(f.Failed...), true)
	}
	if m.certifying {
		m.design.Restoration = restorationsOf(m.graph, slices.Concat(m.plans...))
	}
	return nil
}

// planSingles keeps each stored plan that is complete, and routes the other spans.
func (m *meshAudit) planSingles(ctx context.Context, stored [][]reroute.Path, want []int) ([]finding, error) {
	m.plans = slices.Clone(stored)
	m.setting.Start = make([][]reroute.Path, len(want))
	findings := make([][]finding, len(want))
	type worker struct {
		router *reroute.Router
		pool   *sparePool
	}
	newWorker := func() worker { return worker{m.setting.NewRouter(), newSparePool(m.graph, m.usable)} }
	err := inParallel(ctx, len(want), newWorker, func(w worker, k int) (err error) {
		if reroute.Units(stored[k], k) >= want[k] {
			return nil
		}
		if m.eligible == nil {
			m.setting.Start[k] = shortestFirst(w.pool, k, want[k])
		}
		var routing *reroute.Routing
		if findings[k], routing, err = examine(ctx, nil, w.router, []int{k}, want[k:k+1]); err == nil {
			m.plans[k] = reroute.Clone(routing.Paths)
		}
		return err
	})
	m.setting.Start = m.plans
	return slices.Concat(findings...), err
}

// share is part over whole, or 1 where there is nothing to share.
func share(part, whole int) float64 {
	if whole == 0 {
		return 1
	}
	return float64(part) / float64(whole)
}

func (m *meshAudit) checkRiskGroups(ctx context.Context) error {
	groups, promised := m.riskGroups(), m.promised(1)
	findings := make([][]finding, len(groups))
	err := inParallel(ctx, len(groups), m.setting.NewRouter, func(r *reroute.Router, n int) (err error) {
		var want []int
		for _, k := range groups[n] {
			want = append(want, promised[k])
		}
		findings[n], _, err = examine(ctx, nil, r, groups[n], want)
		return err
	})
	for _, f := range slices.Concat(findings...) {
		m.record(f, m.graph.Severed(f.Failed...), true)
	}
	return err
}

// riskGroups lists the distinct groups of two or more spans.
func (t *topology) riskGroups() [][]int {
	var groups [][]int
	for _, group := range t.network.RiskGroups {
		spans, _ := routeOf(t.graph, nil, group.Spans) // the network is valid
		slices.Sort(spans)
		if spans = slices.Compact(spans); len(spans) > 1 {
			groups = append(groups, spans)
		}
	}
	return sortedSets(groups)
}

// sortedSets orders sorted sets of spans, smallest first, and drops repeats.
func sortedSets(sets [][]int) [][]int {
	slices.SortFunc(sets, func(a, b []int) int {
		if len(a) != len(b) {
			return len(a) - len(b)
		}
		return slices.Compare(a, b)
	})
	return slices.CompactFunc(sets, slices.Equal)
}

func (m *meshAudit) checkPairs(ctx context.Context) error {
	dfmr := m.model == design.DFMR
	want := m.promised(2)
	if dfmr {
		want = m.promised(1)
	}
	if !slices.ContainsFunc(want, func(units int) bool { return units > 0 }) {
		return nil
	}
	// A DFMR objective that is met without the solver needs no proof of being the least.
	setting := m.setting
	if dfmr && !m.certifying {
		setting.Solver = nil
	}
	findings, err := m.examinePairs(ctx, setting, want)
	if err == nil && setting.Solver == nil && float64(unrestored(findings)) != m.design.Objective &&
		slices.ContainsFunc(findings, func(f finding) bool { return !f.proven }) {
		findings, err = m.examinePairs(ctx, m.setting, want)
	}
	if err != nil {
		return err
	}
	for _, f := range findings {
		m.recordPair(f, !dfmr)
	}
	if dfmr {
		m.Unrestored = unrestored(findings)
	}
	return nil
}

// unrestored sums the units down over both orders of each pair.
func unrestored(findings []finding) int {
	sum := 0
	for _, f := range findings {
		sum += 2 * (f.Down[0] + f.Down[1])
	}
	return sum
}

func (m *meshAudit) examinePairs(ctx context.Context, setting reroute.Setting, want []int) ([]finding, error) {
	footprints := make([]reroute.Footprint, len(want))
	complete := make([]bool, len(want))
	for k, plan := range m.plans {
		footprints[k] = reroute.NewFootprint(k, reroute.AppendFirst(nil, plan, k, want[k]), m.usable)
		complete[k] = reroute.Units(plan, k) >= want[k]
	}
	rows, series := make([][]finding, len(want)), m.series()
	err := inParallel(ctx, len(want), setting.NewRouter, func(r *reroute.Router, i int) (err error) {
		for j := i + 1; j < len(want) && err == nil; j++ {
			if complete[i] && complete[j] && footprints[i].Fits(footprints[j], m.usable) {
				continue
			}
			if series[i] >= 0 && series[i] == series[j] { // no route is left for either
				if want[i]+want[j] > 0 {
					rows[i] = append(rows[i], finding{Shortfall: Shortfall{[]int{i, j}, []int{want[i], want[j]}}, proven: true})
				}
			} else if err = ctx.Err(); err == nil {
				rows[i], _, err = examine(ctx, rows[i], r, []int{i, j}, []int{want[i], want[j]})
			}
		}
		return err
	})
	return slices.Concat(rows...), err
}

func (m *meshAudit) recordPair(f finding, promised bool) {
	series := m.series()
	if i, j := f.Failed[0], f.Failed[1]; series[i] >= 0 && series[i] == series[j] {
		m.record(f, f.Failed, promised)
		return
	}
	// A bridge is noted as a single cut, and not again with every other span.
	for x, k := range f.Failed {
		if series[k] < 0 && promised {
			f.Down[x] = 0
		}
	}
	m.record(f, nil, promised)
}

// record notes a finding, given those failed spans whose ends are disconnected.
func (m *meshAudit) record(f finding, severed []int, promised bool) {
	if f.witness != nil && m.certifying {
		m.design.Witnesses = append(m.design.Witnesses, design.Witness{
			Failed: m.graph.SpanIDs(f.Failed), Restoration: restorationsOf(m.graph, f.witness),
		})
	}
	cutOff, short := 0, 0
	for x, k := range f.Failed {
		if !slices.Contains(severed, k) {
			short += f.Down[x]
			continue
		}
		cutOff += f.Down[x]
		if promised && m.design.Options.SkipUnprotectable {
			f.Down[x] = 0
		}
	}
	if cutOff > 0 {
		m.unprotected = append(m.unprotected, f.Failed)
	}
	if slices.Max(f.Down) == 0 {
		return
	}
	m.Shortfalls = append(m.Shortfalls, f.Shortfall)
	switch name := (failureName{m.audit, f.Failed}); {
	case !promised:
	case cutOff > 0 && !m.design.Options.SkipUnprotectable:
		m.problemf("cutting %v splits the network, so no spare can restore %v", name, unitCount(cutOff))
	case f.proven:
		m.problemf("cutting %v leaves %v down", name, unitCount(short))
	default:
		m.problemf("cutting %v leaves %v down under the best routing found; a solver may find a better one", name, unitCount(short))
	}
}

// failureName prints failed spans as "S01 and S07".
type failureName struct {
	*audit
	failed []int
}

func (n failureName) String() string {
	ids := n.graph.SpanIDs(n.failed)
	if last := len(ids) - 1; last > 0 {
		return strings.Join(ids[:last], ", ") + " and " + ids[last]
	}
	return strings.Join(ids, "")
}

type unitCount int

func (n unitCount) String() string {
	if n == 1 {
		return "1 protected unit"
	}
	return fmt.Sprintf("%d protected units", int(n))
}

// checkUnprotected compares the design's list with the failures that sever
// protected units, or fills it in.
func (a *audit) checkUnprotected(actual [][]int) {
	actual = sortedSets(actual)
	for _, failed := range actual {
		a.Unprotected = append(a.Unprotected, a.graph.SpanIDs(failed))
	}
	if a.certifying {
		a.design.Unprotected = append([][]string{}, a.Unprotected...)
	}
	if a.certifying || a.model == design.Given {
		return
	}
	unlisted := map[string]bool{}
	for _, failed := range actual {
		unlisted[reroute.Key(failed)] = true
	}
	for _, ids := range a.design.Unprotected {
		failed, err := routeOf(a.graph, nil, ids)
		if err != nil || !unlisted[reroute.Key(failed)] {
			a.problemf("%v is listed as unprotected, but is a repeat or severs no units promised to survive it", ids)
		}
		delete(unlisted, reroute.Key(failed))
	}
	for _, failed := range actual {
		if unlisted[reroute.Key(failed)] {
			a.problemf("cutting %v splits the network, but is not listed as unprotected", failureName{a, failed})
		}
	}
}
