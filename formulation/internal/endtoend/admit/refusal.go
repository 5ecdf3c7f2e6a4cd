package admit

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/traffic"
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// UnprotectableError names a demand that cannot have its protection, and a
// failure in the way. It wraps the error for a design that does not exist.
type UnprotectableError struct {
	Demand  networks.Demand
	Failure networks.Failure
	// Others is the number of further demands that cannot be protected.
	Others int

	// reason says why, and remedy what to do.
	reason, remedy error
}

func (e *UnprotectableError) Error() string { return e.Unwrap().Error() }

func (e *UnprotectableError) Unwrap() error {
	others := ""
	switch {
	case e.Others == 1:
		others = " One more demand cannot be protected."
	case e.Others > 1:
		others = fmt.Sprintf(" %d more demands cannot be protected.", e.Others)
	}
	return fault.Infeasible("%s cannot be protected: %w.%s\n%w", describe(e.Demand), e.reason, others, e.remedy)
}

// summarise returns the first refusal, which counts the others of its kind.
func summarise(refusals []error) error {
	refusals = slices.DeleteFunc(refusals, func(err error) bool { return err == nil })
	var first *UnprotectableError
	for _, err := range refusals {
		refusal, unprotectable := errors.AsType[*UnprotectableError](err)
		switch {
		case !unprotectable: // skipping failures would not mend it, so it comes first
			return err
		case first == nil:
			first = refusal
		default:
			first.Others++
		}
	}
	if first == nil {
		return nil
	}
	return first
}

func describe(d networks.Demand) string {
	if d.ID != "" {
		return fmt.Sprintf("the demand %s from %s to %s", d.ID, d.From, d.To)
	}
	return fmt.Sprintf("the demand from %s to %s", d.From, d.To)
}

func (s *surveyor) name(f int) string {
	switch failure := s.p.Failures[f]; failure.Kind {
	case networks.NodeLoss:
		return "the loss of site " + failure.ID
	case networks.GroupCut:
		return fmt.Sprintf("a cut of risk group %s (%s)", failure.ID, fault.List(s.p.Graph.SpanIDs(failure.Spans)))
	default:
		return "a cut of span " + failure.ID
	}
}

// limits names what bounds a demand's routes.
func (s *surveyor) limits(d *traffic.Demand) error {
	var formats []string
	var args []any
	if d.Limit.MaxHops > 0 {
		formats, args = append(formats, "%s %d"), append(args, fault.MaxHops, d.Limit.MaxHops)
	}
	switch length := d.Limit.MaxLength; length {
	case 0:
	case s.in.Options.MaxLength:
		formats, args = append(formats, "%s %.10g"), append(args, fault.MaxLength, length)
	default:
		formats, args = append(formats, "its latency limit of %.6g ms (%.6g km)"), append(args, s.in.Options.LatencyMs(length), length)
	}
	return fault.Errorf(strings.Join(formats, " and "), args...)
}

func (s *surveyor) measure(d *traffic.Demand, route routes.Route) string {
	length := s.p.Graph.Length(route...)
	text := fmt.Sprintf("%d spans and a length of %.10g", len(route), length)
	if len(route) == 1 {
		text = fmt.Sprintf("one span and a length of %.10g", length)
	}
	if d.Limit.MaxLength != 0 && d.Limit.MaxLength != s.in.Options.MaxLength {
		text += fmt.Sprintf(" (%.6g ms)", s.in.Options.LatencyMs(length))
	}
	return text
}

// nearest returns the route that comes nearest to a demand's limit in a state, or nil.
func (s *surveyor) nearest(d *traffic.Demand, f int) routes.Route {
	loose := *d
	if loose.Limit = (routes.Limits{MaxHops: d.Limit.MaxHops}); d.Limit.MaxLength > 0 {
		if route := s.avoiding(&loose, f); route != nil {
			return route
		}
	}
	return s.p.Graph.Cheapest(d.From, d.To, func(k int) float64 {
		if slices.Contains(s.p.Failures[f].Spans, k) {
			return math.Inf(1)
		}
		return 1
	})
}

// noRoute refuses a demand that has no route in a state.
func (s *surveyor) noRoute(d *traffic.Demand, stated instance.Demand, f int) error {
	nearest := s.nearest(d, f)
	refusal := &UnprotectableError{Demand: stated.Demand, Failure: s.p.Failures[f]}
	switch {
	case f == traffic.Intact && nearest == nil:
		return fault.Infeasible("no spans join the ends of %s: add a span, or drop the demand", describe(stated.Demand))
	case f == traffic.Intact:
		return fault.Infeasible("%s has no route within %w: the nearest has %s.\nRaise the limit",
			describe(stated.Demand), s.limits(d), s.measure(d, nearest))
	case nearest == nil:
		refusal.reason = fmt.Errorf("%s separates its ends", s.name(f))
		refusal.remedy = fault.Errorf("Add %s to protect every demand against all that it can survive, or run %s for new spans that would help",
			fault.SkipUnprotectable, fault.SuggestSpans)
	default:
		refusal.reason = fmt.Errorf("%s leaves it no route within %w; the nearest has %s", s.name(f), s.limits(d), s.measure(d, nearest))
		refusal.remedy = fault.Errorf("Raise the limit, or add %s to protect every demand against all that it can survive", fault.SkipUnprotectable)
	}
	return refusal
}

// noPair refuses a demand that survives each failure, but not on one backup.
func (s *surveyor) noPair(d *traffic.Demand, stated instance.Demand, f int) error {
	refusal := &UnprotectableError{
		Demand: stated.Demand, Failure: s.p.Failures[f],
		remedy: fault.Errorf("Give it the protection restored, which finds a route for each failure, or add %s to leave it exposed to this one",
			fault.SkipUnprotectable),
	}
	switch {
	case s.pinned(stated) != nil:
		refusal.reason = fmt.Errorf("%s hits both of its fixed routes", s.name(f))
	case stated.Fixed != nil:
		refusal.reason = fmt.Errorf("its fixed working route leaves no backup that also survives %s", s.name(f))
	case d.Limit != routes.Limits{}:
		refusal.reason = fmt.Errorf("no two routes within %w are apart in every failure; %s is in the way", s.limits(d), s.name(f))
	default:
		refusal.reason = fmt.Errorf("no two routes are apart in every failure; %s is in the way", s.name(f))
	}
	return refusal
}

func (s *surveyor) fixedTooLong(d *traffic.Demand, stated instance.Demand, route routes.Route) error {
	return fault.Infeasible("a fixed route of %s has %s, which is not within %w.\nRaise the limit, or let the route change",
		describe(stated.Demand), s.measure(d, route), s.limits(d))
}
