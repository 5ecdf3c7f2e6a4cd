package cli

import (
	"fmt"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability"
)

// cycleNoun is what a design's cycles are called.
func cycleNoun(d *design.Design) string {
	if d.Model == design.Ring {
		return "ring"
	}
	return "p-cycle"
}

// reactionName names a mechanism, or what a design of cycles does in its place.
func reactionName(d *design.Design, m restorability.Mechanism) string {
	if d.Model.Cyclic() {
		return "the " + cycleNoun(d) + "s' fixed reaction"
	}
	return m.String()
}

// cycleRows sums up a design's cycles, if it has any.
func cycleRows(d *design.Design) [][]string {
	if len(d.Cycles) == 0 {
		return nil
	}
	copies, fewest, most := 0, len(d.Cycles[0].Spans), 0
	for _, c := range d.Cycles {
		copies, fewest, most = copies+c.Copies, min(fewest, len(c.Spans)), max(most, len(c.Spans))
	}
	spans := count(most, "span")
	if fewest < most {
		spans = fmt.Sprintf("%d to %s", fewest, spans)
	}
	return [][]string{{"Cycles", fmt.Sprintf("%s of %s, with %s", count(copies, cycleNoun(d)), count(len(d.Cycles), "kind"), spans)}}
}
