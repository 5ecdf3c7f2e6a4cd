package report

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/routes"
)

// limits keep a page small. Each mechanism, and each type of maintenance, has them to itself.
type limits struct {
	// pairs is the most ordered pairs of cuts that affect each other for which
	// the units down are held.
	pairs int
	// routeBytes is the room for the routes of pairs, before compression.
	routeBytes int
	// risks is the most entries in the risk fields of a type of maintenance.
	risks int
}

var pageLimits = limits{pairs: 400_000, routeBytes: 3 << 20, risks: 100_000}

// Mechanism is a way of restoring, as the page names and explains it.
type Mechanism struct {
	ID          restorability.Mechanism `json:"id"`
	Name        string                  `json:"name"`
	Description string                  `json:"description"`
}

// failures is all that the page knows of one mechanism. assets/data.js reads it.
type failures struct {
	Mechanism
	// Outcomes is keyed by the spans' positions, in the order of failure, or by n and a node's.
	Outcomes map[string]json.RawMessage `json:"outcomes"`
	// Pairs[i] lists each j that is not independent of i, as the step from the
	// last such j and then the units down. It is nil if there are too many.
	Pairs [][]int `json:"pairs"`
	// Beside has, for a span, the key of an outcome in which it fails first and
	// independently. Optimal may split the same flow into other routes then.
	Beside map[int]string `json:"beside"`
}

// outcome is a restorability.Outcome, in arrays to save room.
type outcome struct {
	Down []restorability.ClassUnits `json:"down"`
	// Paths has, for each failed span, its paths' class, units and route number.
	Paths    [][][3]int `json:"paths"`
	Seized   [][2]int   `json:"seized,omitempty"`
	Severed  []int      `json:"severed,omitempty"`
	Unproven bool       `json:"unproven,omitempty"`
	Losses   *losses    `json:"losses,omitempty"`
}

// routeTable holds each route once, as its length and then its spans.
type routeTable struct {
	rows    []json.RawMessage
	numbers map[string]int
}

// AddMechanism embeds a mechanism's reaction to each single cut, risk group and lost site.
func (e *Explorer) AddMechanism(ctx context.Context, m Mechanism) error {
	f := &failures{Mechanism: m, Outcomes: map[string]json.RawMessage{}, Beside: map[int]string{}}
	var all [][]int
	for k := range e.data.Spans {
		all = append(all, []int{k})
	}
	for _, group := range e.data.RiskGroups {
		all = append(all, group.Spans)
	}
	for _, failed := range all {
		if err := e.embed(ctx, f, failed...); err != nil {
			return err
		}
	}
	for site := range e.drawing.design.Network.Failures(networks.NodeLoss) {
		after, err := e.restorer.Explain(ctx, m.ID, site)
		if err == nil {
			err = e.store(f, "n"+strconv.Itoa(site.Index), after.Outcome, after.Demands)
		}
		if err != nil {
			return err
		}
	}
	e.data.Mechanisms = append(e.data.Mechanisms, f)
	return nil
}

// AddPairs embeds the pairs of cuts under a mechanism that was added before. Where
// routes do not all fit, it takes those of the pairs that leave most down, and
// returns how many ordered pairs that is. What it embeds before an error is sound.
func (e *Explorer) AddPairs(ctx context.Context, r2 *restorability.R2) (routed int, complete bool, err error) {
	f := e.data.Mechanisms[slices.IndexFunc(e.data.Mechanisms, func(f *failures) bool { return f.ID == r2.Mechanism })]
	pairs, err := e.interacting(ctx, r2)
	if err != nil {
		return 0, false, err
	}
	if complete = len(pairs) <= e.limits.pairs; complete {
		if err := e.embedBeside(ctx, f); err != nil {
			return 0, false, err
		}
		f.Pairs = pairRows(len(e.data.Spans), pairs)
		slices.SortStableFunc(pairs, func(a, b restorability.Pair) int { return b.Down - a.Down })
	} else {
		pairs = r2.Worst(e.limits.pairs / 100)
	}
	full := e.bytes + e.limits.routeBytes
	for _, p := range pairs {
		if e.bytes > full {
			return routed, false, nil
		}
		if err := e.embed(ctx, f, p.First, p.Second); err != nil {
			return routed, false, err
		}
		routed++
	}
	return routed, complete, nil
}

// interacting lists the ordered pairs that are not independent. It stops once
// there are too many.
func (e *Explorer) interacting(ctx context.Context, r2 *restorability.R2) (pairs []restorability.Pair, err error) {
	for i := 0; i < len(e.data.Spans) && len(pairs) <= e.limits.pairs && ctx.Err() == nil; i++ {
		for j := range e.data.Spans {
			if i != j && !e.independent(r2.Mechanism, i, j) {
				pairs = append(pairs, r2.Pair(i, j))
			}
		}
	}
	return pairs, ctx.Err()
}

// independent is never true where economy is seized, since two cuts may seize
// more together than apart.
func (e *Explorer) independent(m restorability.Mechanism, i, j int) bool {
	return i != j && !e.drawing.design.Model.Seizes(networks.Economy) && e.analyzer.Independent(m, i, j)
}

func (e *Explorer) embedBeside(ctx context.Context, f *failures) error {
	if f.ID != restorability.Optimal {
		return nil
	}
	for i := range e.data.Spans {
		for j := range e.data.Spans {
			if !e.independent(f.ID, i, j) {
				continue
			}
			if err := e.embed(ctx, f, i, j); err != nil {
				return err
			}
			f.Beside[i] = commaList([]int{i, j})
			break
		}
	}
	return nil
}

func pairRows(spans int, pairs []restorability.Pair) [][]int {
	rows, last := make([][]int, spans), make([]int, spans)
	for i := range rows {
		rows[i] = []int{}
	}
	for _, p := range pairs {
		rows[p.First] = append(rows[p.First], p.Second-last[p.First], p.Down)
		last[p.First] = p.Second
	}
	return rows
}

func (e *Explorer) embed(ctx context.Context, f *failures, failed ...int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	out, err := e.restorer.Restore(ctx, f.ID, failed...)
	if err != nil {
		return err
	}
	if len(out.Seized) == 0 && !slices.ContainsFunc(out.Down, func(units restorability.ClassUnits) bool { return units.Total() > 0 }) {
		return e.store(f, commaList(failed), out, nil)
	}
	cuts := make([]networks.Failure, len(failed))
	for x, k := range failed {
		cuts[x] = networks.Failure{Kind: networks.SpanCut, Index: k, Spans: []int{k}}
	}
	after, err := e.restorer.Explain(ctx, f.ID, cuts...)
	if err != nil {
		return err
	}
	return e.store(f, commaList(failed), after.Outcome, after.Demands)
}

func (e *Explorer) store(f *failures, key string, out *restorability.Outcome, down []restorability.DemandLoss) error {
	o := outcome{Down: out.Down, Paths: [][][3]int{}, Severed: e.analyzer.Graph().Severed(out.Failed...), Unproven: out.Unproven, Losses: e.lossesOf(down)}
	for _, k := range out.Failed {
		o.Paths = append(o.Paths, e.pathsOf(k, out.Paths))
	}
	for _, s := range out.Seized {
		o.Seized = append(o.Seized, [2]int{s.Span, s.Units})
	}
	text, err := json.Marshal(o)
	f.Outcomes[key] = text
	e.bytes += len(text)
	return err
}

// pathsOf merges a span's paths of one class and route.
func (e *Explorer) pathsOf(span int, paths []restorability.Path) [][3]int {
	merged := [][3]int{}
	for _, p := range paths {
		if p.Span != span {
			continue
		}
		class, route := int(p.Class), e.routeNumber(p.Route)
		if at := slices.IndexFunc(merged, func(q [3]int) bool { return q[0] == class && q[2] == route }); at >= 0 {
			merged[at][1] += p.Units
		} else {
			merged = append(merged, [3]int{class, p.Units, route})
		}
	}
	return merged
}

func (e *Explorer) routeNumber(route routes.Route) int {
	spans := commaList(route)
	number, known := e.routes.numbers[spans]
	if !known {
		row := fmt.Appendf(nil, "[%.10g,%s]", e.analyzer.Graph().Length(route...), spans)
		number = len(e.routes.rows)
		e.routes.rows, e.routes.numbers[spans] = append(e.routes.rows, row), number
		e.bytes += len(row)
	}
	return number
}

func commaList(numbers []int) string {
	texts := make([]string, len(numbers))
	for i, n := range numbers {
		texts[i] = strconv.Itoa(n)
	}
	return strings.Join(texts, ",")
}
