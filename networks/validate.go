package networks

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spanplan/spanplan/networks/textfile"
)

// The limits on a network. They keep memory bounded and sums exact.
const (
	MaxFileBytes  = 64 << 20
	MaxNodes      = 10_000
	MaxSpans      = 20_000
	MaxDemands    = 500_000
	MaxRiskGroups = 20_000
	// MaxGroupMembers limits the spans that all risk groups list together.
	MaxGroupMembers = 100_000
	// MaxGeometryPoints limits the points of all spans' geometries together.
	MaxGeometryPoints = 1_000_000
	// MaxUnits limits any capacity, and the units of all demands together.
	MaxUnits = 1_000_000_000
	// MaxYears limits a forecast or a plan, its first year included.
	MaxYears = 50

	maxModules = 100 // on one span
	maxIDBytes = 4096
	maxAmount  = 1e12 // a length, cost, time or plane coordinate
)

// Locator says where a field of an item came from, such as the "from" of item
// 3 of "spans". Names are those of the network file.
type Locator func(list string, index int, field string) textfile.Place

// Validate reports what makes the network unusable, up to twenty mistakes at a
// time. The other packages require a valid network.
func (n *Network) Validate() error {
	var errs textfile.Errors
	n.ValidateAt(func(string, int, string) textfile.Place { return textfile.Place{} }, &errs)
	return errs.Err()
}

// ValidateAt is Validate for readers: it adds each mistake to errs, at the
// place in the file that locate gives.
func (n *Network) ValidateAt(locate Locator, errs *textfile.Errors) {
	v := validator{Network: n, locate: locate, errs: errs, seen: map[string]map[string]int{}, unknown: map[string]bool{}}
	if !v.checkSize() {
		return
	}
	if strings.ContainsFunc(n.Name+n.TrafficUnit+n.Currency+strings.Join(strings.Fields(n.Source+n.Note), " "), unicode.IsControl) {
		errs.Addf(textfile.Place{}, "the network's name, source, note, traffic unit or currency holds a control character: remove it")
	}
	if !(n.InstalledCost >= 0 && n.InstalledCost <= maxAmount) {
		errs.Addf(textfile.Place{}, "the network's installed_cost is %v: give a number from 0 to %g", n.InstalledCost, maxAmount)
	}
	v.checkNodes()
	v.checkSpans()
	v.checkDemands()
	v.checkRiskGroups()
	v.checkEquipment()
}

type validator struct {
	*Network
	locate  Locator
	errs    *textfile.Errors
	seen    map[string]map[string]int // for each list, the position of each id
	unknown map[string]bool           // nodes already reported

	// The item being checked.
	list, id string
	index    int
	// lostSpan is set once a span names an unknown node, after which demands
	// would seem unreachable for no fault of theirs.
	lostSpan bool
}

func (v *validator) faultf(field, format string, args ...any) {
	if v.errs.Full() {
		return
	}
	subject := strings.ReplaceAll(strings.TrimSuffix(v.list, "s"), "_", " ")
	switch {
	case v.list == "demands":
		subject += fmt.Sprintf(" from %.80q to %.80q", v.Demands[v.index].From, v.Demands[v.index].To)
	case v.id == "":
		subject += fmt.Sprintf(" number %d", v.index+1)
	default:
		subject += fmt.Sprintf(" %.80q", v.id)
	}
	v.errs.Addf(v.locate(v.list, v.index, field), "%s %s", subject, fmt.Sprintf(format, args...))
}

func (v *validator) checkSize() bool {
	fits, members := true, 0
	for _, group := range v.RiskGroups {
		members += len(group.Spans)
	}
	for _, size := range []struct {
		what        string
		count, most int
	}{
		{"nodes", len(v.Nodes), MaxNodes}, {"spans", len(v.Spans), MaxSpans},
		{"demands", len(v.Demands), MaxDemands}, {"risk groups", len(v.RiskGroups), MaxRiskGroups},
		{"spans listed in risk groups", members, MaxGroupMembers},
	} {
		if size.count > size.most {
			v.errs.Addf(textfile.Place{}, "the network is over the limit of %d %s: merge small sites, or split it into regions", size.most, size.what)
			fits = false
		}
	}
	points := 0
	for _, s := range v.Spans {
		points += len(s.Geometry)
	}
	if points > MaxGeometryPoints {
		v.errs.Addf(textfile.Place{}, "the spans' geometries are over the limit of %d points: simplify the lines", MaxGeometryPoints)
		fits = false
	}
	if len(v.Spans) == 0 {
		v.errs.Addf(textfile.Place{}, `the network has no spans: list them, each with "id", "from" and "to"`)
	}
	return fits && len(v.Spans) > 0
}

// begin moves on to an item, and checks its id.
func (v *validator) begin(list string, index int, id string) {
	v.list, v.index, v.id = list, index, id
	if v.seen[list] == nil {
		v.seen[list] = map[string]int{}
	}
	first, repeated := v.seen[list][id]
	switch {
	case strings.TrimSpace(id) == "":
		v.faultf("id", `has no "id": give it one`)
	case !v.checkName("id", id):
	case repeated && !v.errs.Full():
		also := ""
		if place := v.locate(list, first, "id"); place.Line > 0 {
			place.File = ""
			also = " (see also " + place.String() + ")"
		}
		v.faultf("id", "is a duplicate id%s: give each its own", also)
	}
	if !repeated {
		v.seen[list][id] = index
	}
}

// checkName reports whether a name is fit to print.
func (v *validator) checkName(field, name string) bool {
	switch {
	case len(name) > maxIDBytes:
		v.faultf(field, "has its %s over the limit of %d bytes: shorten it", field, maxIDBytes)
	case !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
		v.faultf(field, "has a control character in its %s: remove it", field)
	default:
		return true
	}
	return false
}

func (v *validator) within(field string, x, least, most float64) {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		v.faultf(field, "has %s %v: give a finite number", field, x)
	case x < 0 && least == 0:
		v.faultf(field, "has negative %s %v: give 0 or more", field, x)
	case x < least || x > most:
		v.faultf(field, "has %s %.12g, beyond the limit: give a value from %g to %g, in a larger unit if need be", field, x, least, most)
	}
}

func (v *validator) checkFailureTimes(mtbfHours, mttrHours float64) {
	v.within("mtbf_hours", mtbfHours, 0, maxAmount)
	v.within("mttr_hours", mttrHours, 0, maxAmount)
}

func (v *validator) checkNodes() {
	for i, node := range v.Nodes {
		v.begin("nodes", i, node.ID)
		v.checkPoint("x", "y", node.X, node.Y, maxAmount, maxAmount)
		if lon, lat := math.Abs(valueOr(node.Lon, 360)), math.Abs(valueOr(node.Lat, 0)); lat > 90 && lat <= 180 && lon <= 90 {
			v.faultf("lat", "has lat %v and lon %v, which look swapped: a latitude is from -90 to 90", *node.Lat, *node.Lon)
		} else {
			v.checkPoint("lon", "lat", node.Lon, node.Lat, 360, 90)
		}
		v.checkName("type", node.Type)
		v.checkFailureTimes(node.MTBFHours, node.MTTRHours)
	}
}

func (v *validator) checkPoint(xName, yName string, x, y *float64, xMost, yMost float64) {
	switch {
	case x != nil && y != nil:
		v.within(xName, *x, -xMost, xMost)
		v.within(yName, *y, -yMost, yMost)
	case x != nil || y != nil:
		v.faultf("id", "has only one of %s and %s: give both or neither", xName, yName)
	}
}

// checkEnds reports whether from and to are two different nodes.
func (v *validator) checkEnds(from, to string) bool {
	sound := true
	for _, end := range [][2]string{{"from", from}, {"to", to}} {
		field, id := end[0], end[1]
		if _, known := v.seen["nodes"][id]; known && id != "" {
			continue
		}
		sound = false
		if id == "" {
			v.faultf(field, "has no %q node: give one", field)
		} else if !v.errs.Full() && !v.unknown[id] {
			v.unknown[id] = true
			v.faultf(field, "names the unknown node %.80q: %s", id, textfile.Suggest(id, v.nodeIDs(), "correct it, or add the node and its spans"))
		}
	}
	if sound && from == to {
		v.faultf("to", "starts and ends at the same node, %q: correct one end, or remove it", from)
		return false
	}
	return sound
}

func (v *validator) checkSpans() {
	givesWorking := v.GivesWorking()
	for k, s := range v.Spans {
		v.begin("spans", k, s.ID)
		v.lostSpan = !v.checkEnds(s.From, s.To) || v.lostSpan
		v.within("length", s.Length, 0, maxAmount)
		if math.Float64bits(s.Cost) != math.Float64bits(s.Length) { // else the cost is only the default
			v.within("cost", s.Cost, 0, maxAmount)
		}
		v.within("routing_cost", s.RoutingCost, 0, maxAmount)
		v.checkFailureTimes(s.MTBFHours, s.MTTRHours)
		if givesWorking && s.Working == nil {
			v.faultf("id", "gives no working units, though other spans do: give them on every span, 0 if need be, or on none")
		}
		v.checkCapacity(s)
		v.checkCandidate(s)
		v.checkGeometry(s)
	}
}

func (v *validator) checkCapacity(s Span) {
	units := func(field string, units *int) {
		if units != nil {
			v.within(field, float64(*units), 0, MaxUnits)
		}
	}
	units("working", s.Working)
	units("spare", s.Spare)
	units("installed", &s.Installed)
	units("max_capacity", s.MaxCapacity)
	if s.MaxCapacity != nil && *s.MaxCapacity >= 0 && s.Installed > *s.MaxCapacity {
		v.faultf("installed", "has %d units installed, more than its max_capacity of %d: correct one of them", s.Installed, *s.MaxCapacity)
	}
	if len(s.Modules) > maxModules {
		v.faultf("modules", "is over the limit of %d module sizes: remove some", maxModules)
		return
	}
	if s.OneModule && len(s.Modules) == 0 {
		v.faultf("one_module", "may buy one module, but lists none: list them, or remove one_module")
	}
	sizes := map[int]bool{}
	for _, m := range s.Modules {
		v.within("module size", float64(m.Size), 1, MaxUnits)
		v.within("module cost", m.Cost, 0, maxAmount)
		if sizes[m.Size] {
			v.faultf("modules", "has two modules of size %d: keep the cheaper", m.Size)
		}
		sizes[m.Size] = true
	}
}

func (v *validator) checkDemands() {
	part, total := v.parts(), 0.0
	v.list = "demands"
	for i, d := range v.Demands {
		v.index = i
		if v.checkEnds(d.From, d.To) && !v.lostSpan && !d.Empty() && part[d.From] != part[d.To] {
			v.faultf("to", "is unreachable, since no chain of spans joins the two: add a span, or remove the demand")
		}
		if d.Units < 0 {
			v.faultf("units", "has negative units %d: give 0 or more", d.Units)
		}
		if d.Class < 0 || int(d.Class) >= len(classNames) {
			v.faultf("class", "has the unknown %v: use platinum, gold, silver, bronze or economy", d.Class)
		}
		v.checkService(d)
		before := total
		if total += float64(max(d.Units, 0)); total > MaxUnits && before <= MaxUnits {
			v.faultf("units", "takes the total over the limit of %d units: count traffic in a larger unit", MaxUnits)
		}
	}
}

// parts labels the nodes so that connected ones share a label.
func (n *Network) parts() map[string]int {
	neighbours := map[string][]string{}
	for _, s := range n.Spans {
		neighbours[s.From] = append(neighbours[s.From], s.To)
		neighbours[s.To] = append(neighbours[s.To], s.From)
	}
	part := map[string]int{}
	for i, node := range n.Nodes {
		for queue := []string{node.ID}; len(queue) > 0; queue = queue[1:] {
			if _, labelled := part[queue[0]]; !labelled {
				part[queue[0]] = i
				queue = append(queue, neighbours[queue[0]]...)
			}
		}
	}
	return part
}

func (v *validator) checkRiskGroups() {
	spanIDs := make([]string, len(v.Spans))
	for k, s := range v.Spans {
		spanIDs[k] = s.ID
	}
	for i, group := range v.RiskGroups {
		v.begin("risk_groups", i, group.ID)
		v.checkFailureTimes(group.MTBFHours, group.MTTRHours)
		if len(group.Spans) == 0 {
			v.faultf("spans", "has no spans: list those that fail together, or remove it")
		}
		listed := map[string]bool{}
		for _, id := range group.Spans {
			if v.errs.Full() {
				return
			}
			if _, known := v.seen["spans"][id]; !known {
				v.faultf("spans", "names the unknown span %q: %s", id, textfile.Suggest(id, spanIDs, "use a span's id"))
			} else if listed[id] {
				v.faultf("spans", "lists span %q twice: remove one", id)
			}
			listed[id] = true
		}
	}
}

func (n *Network) nodeIDs() []string {
	ids := make([]string, len(n.Nodes))
	for i, node := range n.Nodes {
		ids[i] = node.ID
	}
	return ids
}
