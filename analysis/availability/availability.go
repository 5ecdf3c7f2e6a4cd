// Package availability gives the share of time for which each demand of a
// design is down, by going through every state with one or two failures.
//
// The states have their exact probabilities, and those left out can only add
// time down. So the true unavailability lies between the figure given and that
// figure plus its error bound. The method follows chapter 3 of Clouqueur's thesis (2004).
package availability

import (
	"context"
	"math"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/internal/outage"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Result is the availability of a design.
type Result struct {
	Routing failures.Routing
	Events  []failures.Event
	// Mean is over all units.
	Mean Figures
	// Classes has the classes that are present, best first.
	Classes []Class
	// Demands has one entry for each id, pair of nodes, class and protection.
	Demands []Demand
	// Links has the quick estimate for each span that carries units and can be cut.
	Links []Link
	// Omitted is the probability of the states left out: three events or more.
	Omitted float64
	// Singles, Duals and Restoring add up to the mean unavailability. They are
	// its parts in states of one event, of two, and while cuts are being restored.
	Singles, Duals, Restoring float64
	// WorstSingles and WorstPairs have the failures that lose most traffic, worst first.
	WorstSingles, WorstPairs []Failure
	// Lapse is nil unless the scenario's mechanism loses units in a failure that
	// the design promises to survive. The figures include that loss.
	Lapse *restorability.Lapse
}

// Figures describe some units of traffic, on average.
type Figures struct {
	Units int
	// Unavailability is the share of time for which a unit is down.
	Unavailability float64
	// ErrorBound is the most that the states left out can add to it.
	ErrorBound float64
	// OutagesPerYear counts the outages that last until a repair, and not the
	// interruptions that restoration ends.
	OutagesPerYear float64
	// ChanceOfOutage and ChanceOfTwoOutages are of at least so many in a year.
	ChanceOfOutage, ChanceOfTwoOutages float64
}

// Class is the figures of one class.
type Class struct {
	Class networks.Class
	Figures
}

// Demand is the figures of one demand.
type Demand struct {
	From, To string
	Class    networks.Class
	// Hops is the mean over its units.
	Hops float64
	Figures
	// ID is empty unless the demand has one.
	ID string
	// Target is its availability target in percent, or zero.
	Target float64
	// Protection is set in end-to-end designs, and in no others.
	Protection networks.Protection
}

// Failure is a state of one event or two, in either order.
type Failure struct {
	// Events has positions in Result.Events.
	Events      []int
	Probability float64
	// UnitsDown is the mean number of demand units that are down in it.
	UnitsDown float64
}

// Loss is the traffic that the failure is expected to lose, in unit-hours a year.
func (f Failure) Loss() float64 { return f.Probability * f.UnitsDown * failures.Year }

// Nines is −log₁₀ of the unavailability: 5 for an availability of 99.999%.
func (f Figures) Nines() float64 { return -math.Log10(f.Unavailability) }

// MinutesPerYear is the expected time for which a unit is down.
func (f Figures) MinutesPerYear() float64 { return f.Unavailability * failures.Year * 60 }

// Loss is the expected loss of traffic, in unit-hours a year.
func (f Figures) Loss() float64 { return float64(f.Units) * f.Unavailability * failures.Year }

// Verdict says whether units keep to an availability that was promised.
type Verdict string

// The verdicts.
const (
	Meets     Verdict = "meets"     // even if they are down in every state left out
	Misses    Verdict = "misses"    // even if they are up in all of those
	Undecided Verdict = "undecided" // the promise lies within the error bound
)

// Judge compares the figures with a promised availability, such as 0.99999.
func (f Figures) Judge(promised float64) Verdict {
	switch allowed := 1 - promised; {
	case f.Unavailability > allowed:
		return Misses
	case f.Unavailability+f.ErrorBound > allowed:
		return Undecided
	}
	return Meets
}

// Analyse works out the availability of a design, on all cores, and keeps a
// number of the worst failures. It does not verify the design.
func Analyse(ctx context.Context, d *design.Design, s failures.Scenario, worst int) (*Result, error) {
	model, err := outage.NewModel(ctx, d, s)
	if err != nil {
		return nil, err
	}
	e := newEnumeration(model, s.RestorationTime, max(worst, 0))
	total, err := e.run(ctx)
	if err != nil {
		return nil, err
	}
	r := &Result{
		Routing: failures.Routing(model.Traffic.Routing), Events: model.Events, Omitted: e.atLeast[3], Links: e.links(total),
		Singles: total.inStatesOf[1] / float64(model.Traffic.Units), Duals: total.inStatesOf[2] / float64(model.Traffic.Units),
		WorstSingles: total.worst[1], WorstPairs: total.worst[2],
	}
	r.summarise(model, total, e.errorBounds())
	if r.Lapse, err = model.Analyzer.Lapse(ctx, s.Mechanism); err != nil {
		return nil, err
	}
	return r, nil
}

// summarise averages the paths' figures by demand, by class and over all.
func (r *Result) summarise(m *outage.Model, total *tally, bounds []float64) {
	var classes [networks.Economy + 1]Figures
	for _, demand := range m.Traffic.Demands {
		r.Demands = append(r.Demands, Demand{
			From: demand.From, To: demand.To, Class: demand.Class,
			ID: demand.ID, Target: demand.AvailabilityTarget, Protection: demand.Protection,
		})
	}
	for p, path := range m.Traffic.Routes {
		sums, demand := total.paths[p], &r.Demands[path.Demand]
		outages := sums.recoveries * failures.Year
		whileUp := outages / max(1-sums.down, math.SmallestNonzeroFloat32)
		figures := Figures{path.Units, min(1, sums.down+sums.restoring), bounds[p], outages, poissonTail(whileUp, 1), poissonTail(whileUp, 2)}
		demand.include(figures)
		demand.Hops += (float64(len(path.Spans)) - demand.Hops) * float64(path.Units) / float64(demand.Units)
		classes[demand.Class].include(figures)
		r.Mean.include(figures)
		r.Restoring += sums.restoring * float64(path.Units) / float64(m.Traffic.Units)
	}
	for _, class := range networks.Classes() {
		if classes[class].Units > 0 {
			r.Classes = append(r.Classes, Class{class, classes[class]})
		}
	}
}

// include takes more units into the mean.
func (f *Figures) include(more Figures) {
	f.Units += more.Units
	weight := float64(more.Units) / float64(f.Units)
	f.Unavailability += weight * (more.Unavailability - f.Unavailability)
	f.ErrorBound += weight * (more.ErrorBound - f.ErrorBound)
	f.OutagesPerYear += weight * (more.OutagesPerYear - f.OutagesPerYear)
	f.ChanceOfOutage += weight * (more.ChanceOfOutage - f.ChanceOfOutage)
	f.ChanceOfTwoOutages += weight * (more.ChanceOfTwoOutages - f.ChanceOfTwoOutages)
}
