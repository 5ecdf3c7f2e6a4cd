package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// mostLosses keeps a failure's list of services to what a panel can show.
const mostLosses = 40

// serviceData is a demand. Only those that a reader can follow have Working routes.
type serviceData struct {
	Name  string `json:"name"`
	Units int    `json:"units"`
	Class int    `json:"grade"`
	From  int    `json:"from"`
	To    int    `json:"to"`
	// Working has, for each route, its units and its number.
	Working [][2]int `json:"working,omitempty"`
	Facts   []Line   `json:"facts,omitempty"`
}

// serviceTable numbers the entries of data.Services. The first ones can be followed.
type serviceTable struct {
	traffic  *restorability.Traffic
	numbers  map[ServiceKey]int
	name     func(ServiceKey) string
	followed int
}

// losses are the services that a failure leaves down, each unit counted once.
type losses struct {
	// Through and Ending count the units down that do not, and that do, end at a failed site.
	Through int `json:"through"`
	Ending  int `json:"ending"`
	// Services has a service's number, its units down, and 1 if it ends at a failed site.
	Services [][3]int `json:"services"`
	// More counts those that Services leaves out.
	More int `json:"more,omitempty"`
}

// addServices embeds the working routes of as many demands as fit: named ones first, and then the largest.
func (e *Explorer) addServices() error {
	t, err := e.analyzer.Traffic()
	if err != nil {
		return err
	}
	e.services = serviceTable{traffic: t, numbers: map[ServiceKey]int{}, name: Namer(t.Demands, KeyOf)}
	e.data.Services = []serviceData{}
	hops := make([]int, len(t.Demands))
	for _, route := range t.Routes {
		hops[route.Demand] += len(route.Spans)
	}
	room := e.limits.serviceHops
	for _, n := range study.OrderBy(t.Demands, func(d networks.Demand) float64 {
		if d.ID != "" || d.AvailabilityTarget > 0 || d.MaxLatencyMs > 0 {
			return math.Inf(-1)
		}
		return -float64(d.Units)
	}) {
		if room -= hops[n]; room < 0 || e.services.followed == e.limits.services {
			break
		}
		e.services.followed = e.serviceNumber(t.Demands[n]) + 1
	}
	for _, route := range t.Routes {
		s, ok := e.followed(t.Demands[route.Demand])
		if !ok {
			continue
		}
		// Units that differ only in their backup share a working route.
		working, number := &e.data.Services[s].Working, e.routeNumber(route.Spans)
		if at := slices.IndexFunc(*working, func(w [2]int) bool { return w[1] == number }); at >= 0 {
			(*working)[at][0] += route.Units
		} else {
			*working = append(*working, [2]int{route.Units, number})
		}
	}
	return nil
}

// Followed counts the services that a reader can follow on the map, and all that there are.
func (e *Explorer) Followed() (some, all int) {
	return e.services.followed, len(e.services.traffic.Demands)
}

// Describe gives the panel some facts on one of the analyzer's demands, and returns its
// selection. That is empty if the page does not hold the demand's routes.
func (e *Explorer) Describe(d networks.Demand, facts func() []Line) Selection {
	s, ok := e.followed(d)
	if !ok {
		return ""
	}
	e.data.Services[s].Facts = facts()
	return Selection("service," + commaList([]int{s}))
}

func (e *Explorer) followed(d networks.Demand) (number int, ok bool) {
	number, ok = e.services.numbers[KeyOf(d)]
	return number, ok && number < e.services.followed
}

func (e *Explorer) serviceNumber(d networks.Demand) int {
	number, known := e.services.numbers[KeyOf(d)]
	if !known {
		s := serviceData{Name: e.services.name(KeyOf(d)), Units: d.Units, Class: int(d.Class)}
		s.From, _ = e.drawing.graph.Node(d.From)
		s.To, _ = e.drawing.graph.Node(d.To)
		number = len(e.data.Services)
		e.services.numbers[KeyOf(d)], e.data.Services = number, append(e.data.Services, s)
	}
	return number
}

// lossesOf is nil if nothing is down. It puts first the services that a better design could
// save. For a failure that comes alone, it leaves out no service that a reader can follow.
func (e *Explorer) lossesOf(down []restorability.DemandLoss, alone bool) *losses {
	if len(down) == 0 {
		return nil
	}
	ending := func(i int) int {
		if down[i].AtSite {
			return 1
		}
		return 0
	}
	order := make([]int, len(down))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(ending(i)-ending(j), down[j].Units-down[i].Units, i-j) })
	l := &losses{}
	for rank, i := range order {
		loss := &down[i]
		if loss.AtSite {
			l.Ending += loss.Units
		} else {
			l.Through += loss.Units
		}
		listed := rank < mostLosses
		if !listed && alone {
			_, listed = e.followed(loss.Demand)
		}
		if listed {
			l.Services = append(l.Services, [3]int{e.serviceNumber(loss.Demand), loss.Units, ending(i)})
		}
	}
	l.More = len(down) - len(l.Services)
	return l
}

func (e *Explorer) movesOf(recoveries []restorability.Recovery) (moves [][3]int) {
	t := e.services.traffic
	for _, r := range recoveries {
		if s, ok := e.followed(t.Demands[t.Routes[r.Route].Demand]); ok {
			moves = append(moves, [3]int{s, int(math.Round(r.Units)), e.routeNumber(r.Spans)})
		}
	}
	return moves
}
