package report

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/internal/parallel"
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
	// losses is the most services down, over all pairs with routes. Each takes time to find.
	losses int
	// risks is the most entries in the risk fields of a type of maintenance.
	risks int
	// services is the most that a reader can follow, and serviceHops the most spans on all their working routes.
	services, serviceHops int
}

var pageLimits = limits{pairs: 400_000, routeBytes: 1 << 20, losses: 1_000_000, risks: 100_000, services: mostRows, serviceHops: 100_000}

// batch is how many failures are worked out at once, on all cores, before they are stored in order.
const batch = 32

// Mechanism is a way of restoring, as the page names and explains it.
type Mechanism struct {
	ID          restorability.Mechanism `json:"id"`
	Name        string                  `json:"name"`
	Description string                  `json:"description"`
}

// failures is all that the page knows of one mechanism. assets/data.js reads it.
type failures struct {
	Mechanism
	// Outcomes is keyed by the spans' positions, in the order of failure, by g and a risk
	// group's, or by n and a node's.
	Outcomes map[string]json.RawMessage `json:"outcomes"`
	// Pairs[i] lists each j that is not independent of i, as the step from the
	// last such j and then the units down. It is nil if there are too many.
	Pairs [][]int `json:"pairs"`
	// Beside has, for a span, the key of an outcome in which it fails first and
	// independently. Optimal may split the same flow into other routes then.
	Beside map[int]string `json:"beside"`

	// lossy marks the spans whose cut alone leaves units down.
	lossy []bool
}

// outcome is a restorability.Outcome, in arrays to save room.
type outcome struct {
	// Failed is given for a risk group or a site.
	Failed []int                      `json:"failed,omitempty"`
	Down   []restorability.ClassUnits `json:"down"`
	// Paths has, for each failed span, its paths' class, units and route number.
	Paths    [][][3]int `json:"paths"`
	Seized   [][2]int   `json:"seized,omitempty"`
	Severed  []int      `json:"severed,omitempty"`
	Unproven bool       `json:"unproven,omitempty"`
	Losses   *losses    `json:"losses,omitempty"`
	// Moves has, for one failure in a design that recovers by demand, a service, its units and their route.
	Moves [][3]int `json:"moves,omitempty"`
}

// routeTable holds each route once, as its length and then its spans.
type routeTable struct {
	rows    []json.RawMessage
	numbers map[string]int
}

// AddMechanism embeds a mechanism's reaction to each single cut, risk group and lost site.
func (e *Explorer) AddMechanism(ctx context.Context, m Mechanism) error {
	f := &failures{Mechanism: m, Outcomes: map[string]json.RawMessage{}, Beside: map[int]string{}, lossy: make([]bool, len(e.data.Spans))}
	all := slices.Collect(e.drawing.design.Network.Failures(networks.SpanCut, networks.GroupCut, networks.NodeLoss))
	if _, err := e.embed(ctx, f, len(all), never, func(i int) []networks.Failure { return all[i : i+1] }); err != nil {
		return err
	}
	e.data.Mechanisms = append(e.data.Mechanisms, f)
	return nil
}

// AddPairs embeds the pairs of cuts under a mechanism that was added before. Where
// routes do not all fit, it takes those of the pairs that leave most down, and
// returns how many ordered pairs that is. What it embeds before an error is sound.
func (e *Explorer) AddPairs(ctx context.Context, r2 *restorability.R2) (routed int, complete bool, err error) {
	f := e.data.Mechanisms[slices.IndexFunc(e.data.Mechanisms, func(f *failures) bool { return f.ID == r2.Mechanism })]
	pairs, err := e.interacting(ctx, f, r2)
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
	bytes, losses := e.bytes+e.limits.routeBytes, e.losses+e.limits.losses
	full := func() bool { return e.bytes > bytes || e.losses > losses }
	routed, err = e.embed(ctx, f, len(pairs), full, func(i int) []networks.Failure { return cuts(pairs[i].First, pairs[i].Second) })
	return routed, complete && routed == len(pairs), err
}

func cuts(spans ...int) (failures []networks.Failure) {
	for _, k := range spans {
		failures = append(failures, networks.Failure{Kind: networks.SpanCut, Index: k, Spans: []int{k}})
	}
	return failures
}

// interacting lists the ordered pairs that are not independent. It stops once
// there are too many.
func (e *Explorer) interacting(ctx context.Context, f *failures, r2 *restorability.R2) (pairs []restorability.Pair, err error) {
	for i := 0; i < len(e.data.Spans) && len(pairs) <= e.limits.pairs && ctx.Err() == nil; i++ {
		for j := range e.data.Spans {
			if i != j && !e.independent(f, i, j) {
				pairs = append(pairs, r2.Pair(i, j))
			}
		}
	}
	return pairs, ctx.Err()
}

// independent says that the page can put a pair together from its two cuts. It cannot where
// economy is seized, since two cuts may seize more together than apart, or where both
// leave units down, since they may be the same units.
func (e *Explorer) independent(f *failures, i, j int) bool {
	return i != j && !e.seizes && (!f.lossy[i] || !f.lossy[j]) && e.analyzer.Independent(f.ID, i, j)
}

func (e *Explorer) embedBeside(ctx context.Context, f *failures) error {
	if f.ID != restorability.Optimal {
		return nil
	}
	var pairs [][]int
	for i := range e.data.Spans {
		for j := range e.data.Spans {
			if e.independent(f, i, j) {
				pairs, f.Beside[i] = append(pairs, []int{i, j}), commaList([]int{i, j})
				break
			}
		}
	}
	_, err := e.embed(ctx, f, len(pairs), never, func(i int) []networks.Failure { return cuts(pairs[i]...) })
	return err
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

func never() bool { return false }

// embed stores the outcomes of n cases in order, until the page is full, and counts them.
func (e *Explorer) embed(ctx context.Context, f *failures, n int, full func() bool, caseAt func(int) []networks.Failure) (stored int, err error) {
	for stored < n {
		results := make([]*restorability.Aftermath, min(batch, n-stored))
		err := parallel.Do(ctx, len(results), func(ctx context.Context) func(int) error {
			r := e.analyzer.NewRestorer()
			return func(i int) (err error) {
				failed, explain := caseAt(stored+i), r.Losses
				if len(failed) == 1 && e.data.ByDemand {
					explain = r.Explain
				}
				results[i], err = explain(ctx, f.ID, failed...)
				return err
			}
		})
		if err != nil {
			return stored, err
		}
		for _, after := range results {
			if full() {
				return stored, nil
			}
			if err := e.store(f, caseAt(stored), after); err != nil {
				return stored, err
			}
			stored++
		}
	}
	return stored, nil
}

func (e *Explorer) store(f *failures, failed []networks.Failure, after *restorability.Aftermath) error {
	out, alone := after.Outcome, len(failed) == 1
	o := outcome{
		Down: out.Down, Paths: [][][3]int{}, Unproven: out.Unproven,
		Losses: e.lossesOf(after.Demands, alone), Moves: e.movesOf(after.Recoveries),
	}
	if o.Losses != nil {
		o.Severed = e.analyzer.Graph().Severed(out.Failed...)
	}
	key := commaList(out.Failed)
	switch first := failed[0]; {
	case first.Kind == networks.GroupCut:
		key, o.Failed = "g"+strconv.Itoa(first.Index), out.Failed
	case first.Kind == networks.NodeLoss:
		key, o.Failed = "n"+strconv.Itoa(first.Index), out.Failed
	case alone:
		f.lossy[first.Index] = o.Losses != nil
	}
	for _, k := range out.Failed {
		o.Paths = append(o.Paths, e.pathsOf(k, out.Paths))
	}
	for _, s := range out.Seized {
		o.Seized = append(o.Seized, [2]int{s.Span, s.Units})
	}
	text, err := json.Marshal(o)
	f.Outcomes[key] = text
	e.bytes, e.losses = e.bytes+len(text), e.losses+len(after.Demands)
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
