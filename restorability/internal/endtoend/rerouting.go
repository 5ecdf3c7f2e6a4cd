package endtoend

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/routes"
)

// rerouting is the stored plan for one failure.
type rerouting struct {
	// stored is false for a failure that the design has no plan for.
	stored bool
	routes []recovery
}

// recovery carries units of a service.
type recovery struct {
	service, units int
	route          routes.Route
}

// failureKey is equal for failures of the same spans and node.
type failureKey struct {
	spans string
	node  int
}

const noNode = -1

func keyOf(spans []int, node int) failureKey {
	var text []byte
	for _, k := range slices.Compact(slices.Sorted(slices.Values(spans))) {
		text = binary.AppendUvarint(text, uint64(k))
	}
	return failureKey{string(text), node}
}

// planKey is keyOf for the spans that exist.
func (y *layout) planKey(spans []int, node int) failureKey {
	return keyOf(y.loading.Existing(spans), node)
}

func (y *layout) planFor(f networks.Failure) *rerouting {
	return y.plans[y.planKey(f.Spans, nodeOf(f))]
}

func nodeOf(f networks.Failure) int {
	if node, lost := f.Node(); lost {
		return node
	}
	return noNode
}

// readKey returns the key of a failure as the design file gives it.
func (y *layout) readKey(ids []string, nodeID string) (key failureKey, known bool) {
	g := y.loading.Graph
	spans, err := loading.RouteOf(g, ids)
	node, found := noNode, true
	if nodeID != "" {
		node, found = g.Node(nodeID)
	}
	return y.planKey(spans, node), err == nil && found
}

func (y *layout) readPlans(problemf loading.Problemf) {
	d := y.loading.Design
	y.plans = map[failureKey]*rerouting{}
	seen := map[failureKey]bool{}
	for f := range d.Network.Failures(d.Options.Failures()...) {
		if key := keyOf(f.Spans, nodeOf(f)); !seen[key] {
			seen[key], y.failures = true, append(y.failures, f)
			y.plans[y.planKey(f.Spans, nodeOf(f))] = new(rerouting)
		}
	}
	for _, stored := range d.Rerouting {
		key, known := y.readKey(stored.Spans, stored.Node)
		plan := y.plans[key]
		if !known || plan == nil || plan.stored {
			problemf("the rerouting for %v is a repeat, or for no failure that the design must survive", stored.Spans)
			continue
		}
		plan.stored = true
		failed, _ := loading.RouteOf(y.loading.Graph, stored.Spans)
		for _, r := range stored.Routes {
			name := serviceName{r.Demand, r.From, r.To}
			if read, err := y.readRecovery(name, r, failed); err != nil {
				problemf("in the rerouting for %v, the route %v of %v %v", stored.Spans, r.Spans, name, err)
			} else {
				plan.routes = append(plan.routes, read)
			}
		}
	}
}

func (y *layout) readRecovery(name serviceName, r design.Recovery, failed []int) (recovery, error) {
	s, reversed, found := y.find(name)
	if !found {
		return recovery{}, errors.New("replaces no working route")
	}
	route, err := y.readRoute(&y.services[s], r.Spans, reversed)
	switch {
	case err != nil:
	case !loading.Countable(r.Units):
		err = fmt.Errorf("cannot carry %d units", r.Units)
	case route.Crosses(failed...):
		err = errors.New("crosses a failed span")
	}
	return recovery{s, r.Units, route}, err
}

// withoutUnbuilt takes the candidates that are not built out of the failures of
// some plans. Of failures that then agree, the first keeps its plan.
func withoutUnbuilt(l *loading.Loading, plans []design.Rerouting) (kept []design.Rerouting) {
	seen := map[string]bool{}
	for _, plan := range plans {
		if spans, err := loading.RouteOf(l.Graph, plan.Spans); err == nil {
			plan.Spans = l.Graph.SpanIDs(l.Existing(spans))
		}
		if key := fmt.Sprintf("%q %q", plan.Spans, plan.Node); !seen[key] && len(plan.Spans) > 0 {
			seen[key], kept = true, append(kept, plan)
		}
	}
	return kept
}
