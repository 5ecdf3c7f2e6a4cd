package targets

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
)

// OutOfReach says which targets no level of protection meets. It wraps
// formulation.ErrInfeasible.
type OutOfReach struct {
	Misses []Miss
	// Refusal is why there was no design with a higher level for them all, if there was none.
	Refusal error
}

// Miss is a demand that cannot have its target.
type Miss struct {
	Demand networks.Demand
	// Down is the least share of time for which it was down in any design, error
	// bound included. If Alone is set, it is the least that any design could give.
	Down float64
	// Alone has the events that each cut it off, if they put the target out of reach.
	Alone []failures.Event
	// Together has the likeliest two events that cut it off otherwise, if any do.
	Together []failures.Event
}

// mostNamed keeps the message to a screen.
const mostNamed = 5

func (e *OutOfReach) Error() string {
	lines := []string{"found no design that meets every availability target:"}
	if len(e.Misses[0].Alone) > 0 { // only this is a proof: the search for levels is heuristic
		lines[0] = fmt.Sprintf("%v that meets every availability target:", formulation.ErrInfeasible)
	}
	for _, miss := range e.Misses[:min(len(e.Misses), mostNamed)] {
		lines = append(lines, "  "+miss.String())
	}
	if more := len(e.Misses) - mostNamed; more > 0 {
		lines = append(lines, fmt.Sprintf("%d more services miss their targets too.", more))
	}
	if e.Refusal != nil {
		lines = append(lines, fmt.Sprintf("With more protection for all of those, %v.", e.Refusal))
	}
	return strings.Join(lines, "\n") + "\nLower those targets, repair faster, or add spans that give another way round"
}

func (e *OutOfReach) Unwrap() error { return cmp.Or(e.Refusal, formulation.ErrInfeasible) }

func (m Miss) String() string {
	text := fmt.Sprintf("%s needs %v%%, but ", nameOf(m.Demand.ID, m.Demand.From, m.Demand.To), m.Demand.AvailabilityTarget)
	if len(m.Alone) > 0 {
		return text + fmt.Sprintf("can have at most %s%%: it is cut off by %s.", percent(m.Down), list(m.Alone, "or"))
	}
	text += fmt.Sprintf("the best found is %s%%", percent(m.Down))
	if len(m.Together) > 0 {
		text += fmt.Sprintf(": it is cut off by %s together", list(m.Together, "and"))
	}
	return text + "."
}

func list(events []failures.Event, conjunction string) string {
	var names []string
	for _, e := range events[:min(len(events), mostNamed)] {
		switch {
		case e.Site:
			names = append(names, "the loss of site "+e.ID)
		case e.Group:
			names = append(names, "a cut of duct "+e.ID)
		default:
			names = append(names, "a cut of span "+e.ID)
		}
	}
	if more := len(events) - mostNamed; more > 0 {
		names = append(names, fmt.Sprintf("%d more", more))
	}
	return strings.Join(names, " "+conjunction+" ")
}

// percent writes the availability that goes with a share of time down, rounded
// down, and to two digits beyond its nines.
func percent(down float64) string {
	if down <= 0 {
		return "100"
	}
	digits := min(max(int(math.Ceil(-math.Log10(down)))-1, 1), 10)
	scale := math.Pow10(digits)
	return strconv.FormatFloat(math.Floor((1-down)*100*scale+1e-6)/scale, 'f', digits, 64)
}
