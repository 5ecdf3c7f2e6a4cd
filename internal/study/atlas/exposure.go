package atlas

import (
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// exposure is what a design does not promise to restore, by span.
type exposure struct {
	// units are the working units that the cut of that span alone may take down.
	units map[string]int
	// together has the failures of several spans that are left out.
	together map[string][][]string
}

func exposureOf(d *design.Design) exposure {
	e := exposure{units: map[string]int{}, together: map[string][][]string{}}
	type waived struct{ demand, from, to, span string }
	isWaived := map[waived]bool{}
	for _, waiver := range d.Waivers {
		if waiver.Node == "" && len(waiver.Spans) == 1 {
			isWaived[waived{waiver.Demand, waiver.From, waiver.To, waiver.Spans[0]}] = true
		} else if waiver.Node == "" {
			e.addTogether(waiver.Spans)
		}
	}
	for _, route := range d.WorkingRoutes {
		bare := route.Protection == networks.Unprotected || route.Protection == "" && d.Model.CutsSurvived(route.Class) == 0
		for _, id := range route.Spans {
			if bare || isWaived[waived{route.Demand, route.From, route.To, id}] {
				e.units[id] += route.Units
			}
		}
	}
	bridges := map[string]bool{}
	for _, failure := range d.Unprotected {
		if len(failure) == 1 {
			bridges[failure[0]] = true
		} else {
			e.addTogether(failure)
		}
	}
	for _, span := range d.Spans {
		if bridges[span.ID] {
			e.units[span.ID] = span.Working
		}
	}
	return e
}

func (e exposure) addTogether(failure []string) {
	for _, id := range failure {
		e.together[id] = append(e.together[id], failure)
	}
}

// partners lists the spans that, failing with this one, make a failure that is left out. It is nil for none.
func (e exposure) partners(id string) any {
	const mostListed = 10 // each span of a long ring has hundreds
	var texts []string
	for _, failure := range e.together[id] {
		if len(texts) == mostListed {
			texts = append(texts, "and more")
			break
		}
		if text := strings.Join(slices.DeleteFunc(slices.Clone(failure), func(other string) bool { return other == id }), " + "); !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	if texts == nil {
		return nil
	}
	return strings.Join(texts, "; ")
}
