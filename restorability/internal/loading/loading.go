package loading

import (
	"fmt"
	"slices"
	"sync"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// Problemf is told of each fault that is found in a design.
type Problemf func(format string, args ...any)

// Ignoref is the Problemf of a reader that only wants the sound parts.
func Ignoref(string, ...any) {}

// Loading is what a design puts on each span.
type Loading struct {
	Design   *design.Design
	Traits   design.Traits
	Topology *Topology
	Graph    *routes.Graph
	// Routed is what the sound working routes put on each span. Working is the
	// same where that accounts for the span's working units, and else all gold.
	Routed, Working []ClassUnits
	// Usable is the Spare, and the working units that restoration may seize.
	Spare, Usable []int
	// Classes has those present that are ever restored, best first.
	Classes []networks.Class
	// Prioritised says that the platinum units are gold ones that are served first.
	Prioritised bool
	// Unbuilt marks the candidate spans that the design does not build. They keep
	// their positions, and since they have no capacity, nothing is routed over them.
	Unbuilt []bool
	// Traffic is worked out at the first call, since many questions need none.
	Traffic func() (*Traffic, error)
}

// New reads a design, with a share of its units prioritised as by prioritise.
// It reports faulty working routes, and fails if it is senseless to look further.
func New(t *Topology, given *design.Design, priority float64, problemf Problemf) (*Loading, error) {
	if err := checkShape(given); err != nil {
		return nil, err
	}
	d, err := prioritise(given, priority)
	if err != nil {
		return nil, err
	}
	l := &Loading{Design: d, Traits: d.Model.Traits(), Topology: t, Graph: t.Graph, Prioritised: priority > 0, Routed: make([]ClassUnits, len(d.Spans))}
	l.Traffic = sync.OnceValues(func() (*Traffic, error) { return trafficOf(given, d, t.Graph, priority) })
	for n, route := range soundRoutes(t.Graph, d.WorkingRoutes, problemf) {
		class, units := d.WorkingRoutes[n].Class, d.WorkingRoutes[n].Units
		for _, k := range route {
			l.Routed[k][class] += units
		}
	}
	for k, span := range d.Spans {
		l.Unbuilt = append(l.Unbuilt, d.Network.Spans[k].Candidate() && !slices.Contains(d.Built, span.ID))
		working, usable := l.Routed[k], span.Spare
		if working.Total() != span.Working {
			working = ClassUnits{networks.Gold: span.Working}
		}
		if l.Traits.Preemptive {
			usable += working[networks.Economy]
		}
		l.Working, l.Spare, l.Usable = append(l.Working, working), append(l.Spare, span.Spare), append(l.Usable, usable)
	}
	for _, class := range networks.Classes() {
		if l.Restores(class) && l.UnitsOf(class) > 0 {
			l.Classes = append(l.Classes, class)
		}
	}
	return l, nil
}

func checkShape(d *design.Design) error {
	if d.Model.Traits().Scheme == "" || d.Model == design.TCMF {
		return fmt.Errorf("the model %q is unknown", d.Model)
	}
	if len(d.Spans) != len(d.Network.Spans) {
		return fmt.Errorf("the design has %d spans, but its network has %d", len(d.Spans), len(d.Network.Spans))
	}
	for k, span := range d.Spans {
		if id := d.Network.Spans[k].ID; span.ID != id {
			return fmt.Errorf("span %d of the design is %q, but in its network it is %q", k+1, span.ID, id)
		}
		if !Countable(span.Working) || !Countable(span.Spare) {
			return fmt.Errorf("span %s has %d working and %d spare units: each must be from 0 to %d", span.ID, span.Working, span.Spare, int(MostUnits))
		}
	}
	return nil
}

// Existing returns those of the spans that exist, and so can fail.
func (l *Loading) Existing(spans []int) []int {
	unbuilt := func(k int) bool { return l.Unbuilt[k] }
	if !slices.ContainsFunc(spans, unbuilt) {
		return spans
	}
	return slices.DeleteFunc(slices.Clone(spans), unbuilt)
}

// Restores reports whether restoration is tried for a class. It is for all,
// except bronze and economy in the models that protect by class.
func (l *Loading) Restores(class networks.Class) bool {
	return !l.Traits.ByClass || class != networks.Bronze && class != networks.Economy
}

// UnitsOf sums a class's working units over the spans.
func (l *Loading) UnitsOf(class networks.Class) (sum int) {
	for _, units := range l.Working {
		sum += units[class]
	}
	return sum
}

// Surviving counts those of the units that must survive one cut, or two.
func (l *Loading) Surviving(cuts int, units ClassUnits) int {
	switch {
	case cuts > 1 && l.Traits.Pairs != design.PairsSurvived:
		return 0
	case !l.Traits.ByClass:
		return units.Total()
	case cuts == 1:
		return units[networks.Platinum] + units[networks.Gold]
	case l.Prioritised:
		return 0
	}
	return units[networks.Platinum]
}

// Promised gives the units on each span that must survive one cut, or two.
func (l *Loading) Promised(cuts int) []int {
	promised := make([]int, len(l.Working))
	for k, units := range l.Working {
		promised[k] = l.Surviving(cuts, units)
	}
	return promised
}
