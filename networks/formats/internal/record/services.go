package record

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
)

// protectionWords has what operators call each protection, in lower case and without spaces or hyphens.
var protectionWords = map[networks.Protection][]string{
	networks.Unprotected: strings.Fields("none unprotected no 1+0 0+1 noprotection notprotected"),
	networks.Dedicated:   strings.Fields("1+1 dedicated dpp sncp 1plus1 1+1protected 1+1protection 1+1dedicated dedicated1+1 dedicatedprotection"),
	networks.Shared:      strings.Fields("shared sbpp smp 1:n sharedbackup sharedmesh sharedprotection"),
	networks.Restored:    strings.Fields("restored restoration restore restorable reroute rerouted pathrestoration 1+r"),
}

// readProtection also takes a class, which a column of that name may hold.
func (r Record) readProtection(service *networks.Demand) {
	text := r.Name("protection")
	word := strings.NewReplacer(" ", "", "-", "").Replace(strings.TrimLeft(draft.Fold(text), "="))
	for protection, words := range protectionWords {
		if slices.Contains(words, word) {
			service.Protection = protection
			return
		}
	}
	var class networks.Class
	switch {
	case draft.IsBlank(text):
	case class.UnmarshalText([]byte(text)) != nil:
		r.Draft.Errs.Addf(r.Place, "%v", service.Protection.UnmarshalText([]byte(text)))
	case r.Name("class") == "":
		service.Class = class
	}
}

// readService reads what a demand asks for besides its traffic and its class.
func (r Record) readService(service *networks.Demand) {
	r.readProtection(service)
	// Under a planner's own heading, a dash is no name.
	if id := r.Name("id"); !draft.IsBlank(id) || id != "" && r.Columns["id"][0].Heading == "id" {
		service.ID = id
	}
	service.MaxLatencyMs, service.AvailabilityTarget = r.latency(), r.availability()
	switch working, backup := r.route("fixed_working"), r.route("fixed_backup"); {
	case len(working) > 0:
		service.Fixed = &networks.FixedRoutes{Working: working, Backup: backup}
	case len(backup) > 0:
		r.Draft.Errs.Addf(r.Place, "the demand has a fixed_backup but no fixed_working: give both, or neither")
	}
}

var roundTrip = regexp.MustCompile(`(?i)rtt|round.?trip`)

func (r Record) latency() float64 {
	const msInHour = 3.6e6
	q := r.quantity("max_latency_ms")
	if q.unit.Given() {
		q.value, _ = strconv.ParseFloat(strconv.FormatFloat(q.value*msInHour, 'g', 11, 64), 64) // it reads whatever it wrote
	}
	if q.given && roundTrip.MatchString(r.Columns["max_latency_ms"][0].Heading) {
		r.Draft.Notef("halved %q, since latency is counted one way", r.Columns["max_latency_ms"][0].Heading)
		return q.value / 2
	}
	return q.value
}

var nines = regexp.MustCompile(`^(two|three|four|five|six|seven|[2-7])(?:[ -]?nines|[ -]9'?s| ?[x×] ?9'?s?)$`)

// availability reads a percentage, a share such as 0.9999, or "five nines".
func (r Record) availability() float64 {
	text := draft.Fold(r.Name("availability_target"))
	if draft.IsBlank(text) || text == "best effort" {
		return 0
	}
	if strings.Contains(draft.Fold(r.Columns["availability_target"][0].Heading), "nines") && len(text) == 1 {
		text += " nines"
	}
	if words := nines.FindStringSubmatch(text); words != nil {
		count := slices.Index([]string{"two", "three", "four", "five", "six", "seven", "2", "3", "4", "5", "6", "7"}, words[1]) % 6
		text = "99." + strings.Repeat("9", count)
	}
	// A percentage has no thousands, so either mark is a decimal one.
	figures := strings.Trim(strings.Replace(text, ",", ".", 1), "%≥>=' ")
	target, err := parsePlain(figures)
	if err != nil {
		r.Draft.Errs.Addf(r.Place, "the availability target %q is not a percentage: give one such as 99.99", r.Name("availability_target"))
	} else if target > 0 && target < 1 && !strings.Contains(text, "%") {
		r.Draft.Notef("took availability targets below 1 for shares, so 0.999 is 99.9%%")
		target = measure.Tidy(100 * target)
	}
	return target
}

// route reads span ids as RouteText writes them.
func (r Record) route(field string) (ids []string) {
	if text := r.Name(field); json.Unmarshal([]byte(text), &ids) != nil {
		return r.list(field)
	}
	return ids
}
