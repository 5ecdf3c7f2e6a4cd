package report

import (
	"cmp"
	"slices"

	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/restorability"
)

// mostDemands keeps a failure's list of demands to what a panel can show.
const mostDemands = 40

// losses are the demands that a failure leaves down, each unit counted once.
type losses struct {
	// Through and Ending count the units down that do not, and that do, end at a failed site.
	Through int `json:"through"`
	Ending  int `json:"ending"`
	// Worst has a demand's number, its units down, all its units, and 1 if it ends at a failed site.
	Worst [][4]int `json:"worst"`
	// More counts the demands that Worst leaves out.
	More int `json:"more,omitempty"`
}

// lossesOf is nil if nothing is down. It puts first the demands that a better design could save.
func (e *Explorer) lossesOf(down []restorability.DemandLoss) *losses {
	if len(down) == 0 {
		return nil
	}
	l := &losses{More: max(len(down)-mostDemands, 0)}
	for _, loss := range down {
		name, ending := study.DemandName(loss.Demand.ID, loss.Demand.From, loss.Demand.To), 0
		if len(e.data.Classes) > 1 {
			name += ", " + loss.Demand.Class.String()
		}
		if _, known := e.demands[name]; !known {
			e.demands[name], e.data.Demands = len(e.data.Demands), append(e.data.Demands, name)
		}
		if loss.AtSite {
			l.Ending, ending = l.Ending+loss.Units, 1
		} else {
			l.Through += loss.Units
		}
		l.Worst = append(l.Worst, [4]int{e.demands[name], loss.Units, loss.Demand.Units, ending})
	}
	slices.SortStableFunc(l.Worst, func(a, b [4]int) int { return cmp.Or(a[3]-b[3], b[1]-a[1]) })
	l.Worst = l.Worst[:len(l.Worst)-l.More]
	return l
}
