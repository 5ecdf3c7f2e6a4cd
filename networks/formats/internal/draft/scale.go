package draft

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
)

// roundingSlack keeps a quotient such as 0.3/0.1 from being rounded the wrong way.
const roundingSlack = 1e-12

func roundUp(units float64) float64 { return math.Ceil(units * (1 - roundingSlack)) }

func roundDown(units float64) float64 { return math.Floor(units * (1 + roundingSlack)) }

// clamped keeps a number of units that is out of range so, for validation to refuse.
func clamped(units float64) int { return int(max(-1, min(units, networks.MaxUnits+1))) }

// trafficUnits is what a file says of the units of its demands and capacities.
type trafficUnits struct {
	// demands and spans are the units that the headings state, or Gb/s where they differ.
	demands, spans measure.Unit
}

func (t *trafficUnits) note(field string, unit measure.Unit) {
	stated := &t.spans
	if field == "units" || field == "count" {
		stated = &t.demands
	}
	if stated.Given() && stated.Size != unit.Size {
		unit = measure.Gbps
	}
	*stated = unit
}

// Scale is the traffic that one unit of capacity carries.
type Scale struct {
	// amount counts in the rate, or in the file's own numbers if there is none.
	amount float64
	rate   measure.Unit
	// named says that the user named the rate, and counted that demands are in units already.
	named, counted bool
	// inTraffic says that capacity is counted like the demands, as it is with
	// equipment. The network then has the label for its traffic unit.
	inTraffic bool
	label     string
}

func (s Scale) gbps() float64 { return s.amount * s.rate.Size }

func (s Scale) String() string {
	if !s.rate.Given() {
		return fmt.Sprint(s.amount)
	}
	if s.rate.Name[0] <= '9' { // a traffic unit such as 0.5 Gbit/s
		return fmt.Sprint(measure.Tidy(s.gbps()), " Gb/s")
	}
	return fmt.Sprint(s.amount, " ", s.rate.Name)
}

// NewScale settles what --unit means, given the drafts of the spans and of the
// demands, which may be one. A bare number counts in the unit that the demands
// are headed with. The amount is zero, and the rate empty, where not given.
func NewScale(amount float64, rate measure.Unit, spans, demands *Draft) (Scale, error) {
	ofSpans, ofDemands, word := spans.traffic.spans, demands.traffic.demands, demands.CountedAs
	if spans.inTraffic() {
		return trafficScale(amount, rate, spans, demands)
	}
	s := Scale{amount: cmp.Or(amount, 1), rate: cmp.Or(rate, ofDemands, ofSpans), named: rate.Given()}
	s.counted = word != "" && word != "units" && s.rate.Given()
	switch {
	case s.named || !s.rate.Given():
	case s.rate.Card && (amount == 0 || amount < s.rate.Size && ofDemands.Card):
		s.amount, s.rate = s.gbps(), measure.Gbps
	case s.rate.Card:
		s.rate = measure.Gbps
	case ofDemands.Given() && ofSpans.Given() && !ofSpans.Card && ofSpans.Size != ofDemands.Size:
		if amount != 0 {
			return s, eitherRate(ofSpans, ofDemands, amount)
		}
		if ofSpans.Size < ofDemands.Size {
			s.rate = ofSpans
		}
	case !ofDemands.Given() && amount == 0 && (word != "" || demands.DemandsToCome):
		return s, fmt.Errorf("the spans' capacity is in %s, but the demands are in %s: say what one carries, as in --unit 100G", ofSpans.Name, cmp.Or(word, "units"))
	}
	return s, nil
}

func eitherRate(ofSpans, ofDemands measure.Unit, amount float64) error {
	return fmt.Errorf("the capacity is in %s and the demands in %s, so --unit %v could be either: give it a rate, as in --unit 100G", ofSpans.Name, ofDemands.Name, amount)
}

// trafficScale is NewScale for a network whose capacity counts in its traffic
// unit. One unit is one of those, not a card.
func trafficScale(amount float64, rate measure.Unit, spans, demands *Draft) (Scale, error) {
	plain := func(unit measure.Unit) measure.Unit {
		if unit.Card {
			return measure.Gbps
		}
		return unit
	}
	ofSpans, ofDemands := plain(spans.traffic.spans), plain(demands.traffic.demands)
	s := Scale{amount: cmp.Or(amount, 1), rate: cmp.Or(rate, spans.BareTraffic, ofDemands, ofSpans), named: rate.Given(), inTraffic: true}
	counted := spans.CountedCapacity
	if word := demands.CountedAs; word != "" && word != "units" {
		counted = word
	}
	switch {
	case counted != "" && s.rate.Given():
		return s, fmt.Errorf("%q counts pieces, but the equipment is in %s: say in the heading what one carries, as in \"100G wavelengths\"", counted, s.rate.Name)
	case s.named || spans.BareTraffic.Given() || !ofSpans.Given() || ofSpans.Size == s.rate.Size:
	case amount != 0:
		return s, eitherRate(ofSpans, ofDemands, amount)
	case ofSpans.Size < s.rate.Size:
		s.rate = ofSpans
	}
	switch {
	case spans.trafficUnit != "" && s.bare(spans) == 1:
		s.label = spans.trafficUnit
	case s.rate.Given():
		s.label = trafficLabel(s.gbps())
	case spans.trafficUnit != "":
		s.label = fmt.Sprint(s.amount, " ", spans.trafficUnit)
	}
	return s, nil
}

func trafficLabel(gbps float64) string {
	gbps = measure.Tidy(gbps)
	return cmp.Or(map[float64]string{1e-3: "Mbit/s", 1: "Gbit/s", 1e3: "Tbit/s"}[gbps], strconv.FormatFloat(gbps, 'f', -1, 64)+" Gbit/s")
}

// bare returns what one unit carries in the numbers that a draft has without a unit.
func (s Scale) bare(d *Draft) float64 {
	if d.BareTraffic.Given() && s.rate.Given() {
		return s.gbps() / d.BareTraffic.Size
	}
	return s.amount
}

// flag writes a scale as --unit takes it.
func (s Scale) flag() string {
	text := strconv.FormatFloat(measure.Tidy(s.amount), 'f', -1, 64)
	if s.named {
		text += s.rate.Name
	}
	return text
}
