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
