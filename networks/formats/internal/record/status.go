package record

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// The words of a status column, as table.Heading spells them.
var (
	inService = strings.Fields("active inservice is live lit dark operational operating existing installed built asbuilt up ok inuse connected " +
		"production commissioned enabled available current owned leased yes y true")
	planned = strings.Fields("planned plan planning proposed future underconstruction construction inbuild build indesign design designed " +
		"provisioning ordered onorder pending candidate offered offer option staged staging forecast")
	retired = strings.Fields("retired decommissioned decommissioning decom decommed deprovisioning deprovisioned removed abandoned cancelled canceled " +
		"disconnected ceased terminated inactive offline outofservice oos notinservice deleted disabled obsolete closed expired no n false")
)

// A status may go on after its word, as "Planned Q3 2027" does.
var (
	plannedPhrase = regexp.MustCompile(`^(planned|proposed|future|underconstruction|inplanning|tobebuilt|not(yet)?(built|installed|commissioned|live|active|operational))`)
	retiredPhrase = regexp.MustCompile(`^(retired|decommissioned|abandoned|removed|cancell?ed|ceased)`)
	// onlyWorks is what may be planned for a span that is in service.
	onlyWorks = regexp.MustCompile(`maint|outage|upgrade|decom|retire|remov`)
)

func isPlanned(word string) bool {
	return slices.Contains(planned, word) || plannedPhrase.MatchString(word) && !onlyWorks.MatchString(word)
}

func isRetired(word string) bool {
	return slices.Contains(retired, word) || retiredPhrase.MatchString(word)
}

func (r Record) status() (text, word string) {
	text = r.Name("status")
	word = table.Heading(text)
	if r.Columns.Has("status") && !strings.Contains(table.Heading(r.Columns["status"][0].Heading), "stat") { // a column such as "Active"
		word = strings.NewReplacer("0", "no", "1", "yes").Replace(word)
	}
	return text, word
}

func (r Record) label() string { return draft.Label(r.Name("id"), r.Name("from"), r.Name("to")) }

// AddLink adds the record as a link, unless its status says that it is not in
// service. One that is planned and has a build cost is a candidate.
func (r Record) AddLink() {
	d := r.Draft
	text, word := r.status()
	priced := !draft.IsBlank(r.Name("build_cost")) || !draft.IsBlank(r.Name("build_cost_per_km"))
	if isRetired(word) || isPlanned(word) && !priced && !r.Offers && d.BuildCostPerKm == nil {
		d.Listf(r.label(), "left out the spans whose status is %q", text)
		d.LeftOut[r.Name("id")] = true
		return
	}
	link := r.Link()
	switch {
	case r.Offers && !priced:
		d.Errs.Addf(r.Place, "the offer has no build cost: give one, or remove the row")
	case r.Offers:
		link.TwoWay, link.Offered = true, true
	case isPlanned(word) && !priced:
		link.BuildCost, link.BuildCostPerKm = new(0.0), *d.BuildCostPerKm
		d.Listf(r.label(), "made candidates, at --build-cost-per-km, of the spans whose status is %q", text)
	case slices.Contains(inService, word) && link.Candidate() && word != "available":
		link.BuildCost, link.BuildCostPerKm = nil, 0
		d.Listf(r.label(), "ignored the build cost of these spans, since they are in service")
	case word != "" && !draft.IsBlank(text) && !slices.Contains(inService, word) && !link.Candidate():
		d.Listf(text, "took these statuses to mean that a span is in service")
	}
	d.AddLink(link)
}

// AddDemand adds the record as a demand, unless it has ended. Traffic that is
// only planned is what a network is designed for.
func (r Record) AddDemand() {
	switch text, word := r.status(); {
	case isRetired(word):
		r.Draft.Listf(r.label(), "left out the demands whose status is %q", text)
		return
	case word != "" && !draft.IsBlank(text) && !slices.Contains(inService, word):
		r.Draft.Listf(text, "kept the demands with these statuses")
	}
	r.Draft.AddDemand(r.Demand())
}

// IsOutOfService reports whether a status says that something is planned or retired.
func IsOutOfService(status string) bool {
	word := table.Heading(status)
	return isPlanned(word) || isRetired(word)
}
