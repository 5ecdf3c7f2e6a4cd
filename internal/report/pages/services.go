package pages

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/uptime"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// service is all that a page knows of one demand.
type service struct {
	name    string
	network *networks.Network
	units   int
	show    report.Selection
	// target is the availability that it should reach, in percent, or zero.
	target float64
	// Either may be missing. msPerKm turns the distance into a delay.
	uptime   *uptime.Figures
	distance *restorability.Distance
	msPerKm  float64
}

func keyOfFigures(f uptime.Figures) report.ServiceKey {
	return report.ServiceKey{ID: f.ID, From: f.From, To: f.To, Class: f.Class, Protection: f.Protection}
}

func targetOf(doc *uptime.Availability, f uptime.Figures) float64 {
	if doc.SLA == nil {
		return 0
	}
	return max(100*doc.SLA.Availability, f.Target)
}

// services joins what the analyses found of each demand, and tells the explorer.
func (r *Design) services() []service {
	figures := map[report.ServiceKey]*uptime.Figures{}
	if r.uptime != nil {
		for i, f := range r.uptime.Demands {
			figures[keyOfFigures(f)] = &r.uptime.Demands[i]
		}
	}
	name := report.Namer(r.distances, func(d restorability.Distance) report.ServiceKey { return report.KeyOf(d.Demand) })
	all := make([]service, len(r.distances))
	for i := range all {
		d := r.distances[i].Demand
		// A share that is restored first goes by another class. The demand's own class has the worse figures.
		key, priority := report.KeyOf(d), report.KeyOf(d)
		priority.Class = study.ClassName(networks.Platinum, r.Scenario.Priority)
		s := service{
			name: name(key), network: r.built.Network, units: d.Units, uptime: cmp.Or(figures[key], figures[priority]),
			target: max(100*r.SLA, d.AvailabilityTarget), distance: &r.distances[i], msPerKm: r.built.Options.LatencyMs(1),
		}
		s.show = r.explorer.Describe(d, s.facts)
		all[i] = s
	}
	return all
}

func (s service) unavailability() float64 {
	if s.uptime == nil {
		return 0
	}
	return s.uptime.Unavailability
}

func (s service) limitMs() float64 {
	if s.distance == nil {
		return 0
	}
	return s.distance.Demand.MaxLatencyMs
}

// verdict is empty if the service has no target of either kind.
func (s service) verdict() availability.Verdict {
	switch {
	case s.distance != nil && s.distance.TooSlow:
		return availability.Misses
	case s.target > 0 && s.uptime == nil:
		return availability.Undecided
	case s.target > 0:
		return s.uptime.Verdict
	case s.limitMs() > 0:
		return availability.Meets
	}
	return ""
}

var verdictTones = map[availability.Verdict]report.Tone{availability.Meets: report.Good, availability.Undecided: report.Warning, availability.Misses: report.Bad}

func (s service) targetText() string { return fmt.Sprintf("%.12g%%", s.target) }

func (s service) ms(km float64) string { return fmt.Sprintf("%.2f", km*s.msPerKm) }

// facts are for the panel beside the map.
func (s service) facts() []report.Line {
	d := s.distance
	lines := []report.Line{{Text: fmt.Sprintf("%s over %s km, with a delay of %s ms.", study.Traffic(s.network, s.units), words.Significant(d.Working), s.ms(d.Working))}}
	if d.Failure != "" {
		lines = append(lines, report.Line{Text: fmt.Sprintf("At worst %s km and %s ms, when %s fails.", words.Significant(d.Worst), s.ms(d.Worst), d.Failure)})
	}
	if limit := words.Significant(s.limitMs()); d.TooSlow {
		lines = append(lines, report.Line{Text: "That is over its limit of " + limit + " ms.", Tone: report.Bad})
	} else if s.limitMs() > 0 {
		lines = append(lines, report.Line{Text: "That is within its limit of " + limit + " ms.", Tone: report.Good})
	}
	if s.uptime != nil {
		line := report.Line{Text: available(*s.uptime) + " available: down " + downtime(*s.uptime) + " a year.", Tone: verdictTones[s.uptime.Verdict]}
		if s.target > 0 {
			line.Text += " Its target is " + s.targetText() + "."
		}
		lines = append(lines, line)
	}
	return lines
}

// shortfall says why a service does not meet its targets.
func (s service) shortfall() string {
	switch {
	case s.uptime != nil && s.uptime.Verdict == availability.Misses:
		return fmt.Sprintf("%s: %s available, short of %s.", s.name, words.Availability(s.uptime.Unavailability), s.targetText())
	case s.distance != nil && s.distance.TooSlow:
		return fmt.Sprintf("%s: %s ms after a failure, over its %s ms.", s.name, s.ms(s.distance.Worst), words.Significant(s.limitMs()))
	case s.uptime == nil:
		return s.name + ": its availability was not worked out."
	}
	return fmt.Sprintf("%s: too near its %s to tell.", s.name, s.targetText())
}

// worstFirst sorts by verdict, and then by time down.
func worstFirst(services []service) []service {
	rank := map[availability.Verdict]int{availability.Misses: -3, availability.Undecided: -2, availability.Meets: -1}
	return slices.SortedStableFunc(slices.Values(services), func(a, b service) int {
		return cmp.Or(rank[a.verdict()]-rank[b.verdict()], cmp.Compare(b.unavailability(), a.unavailability()))
	})
}

// targetsAnswer judges latency limits too, if the services' distances are known.
func targetsAnswer(services []service, doc *uptime.Availability) report.Answer {
	a, target := report.Answer{Question: "Service targets"}, "target"
	if len(services) > 0 {
		a.Section = servicesTitle
		if services[0].distance == nil {
			a.Question, target = "Availability targets", "availability target"
		}
	}
	counts := map[availability.Verdict]int{}
	var short []report.Line
	for _, s := range worstFirst(services) {
		if counts[s.verdict()]++; s.verdict() == availability.Misses || s.verdict() == availability.Undecided {
			short = append(short, report.Line{Text: s.shortfall(), Tone: verdictTones[s.verdict()], Show: s.show})
		}
	}
	judged, misses, undecided := len(services)-counts[""], counts[availability.Misses], counts[availability.Undecided]
	switch {
	case misses > 0:
		a.Headline, a.Tone = words.Count(misses, "service")+agree(misses, " misses its target", " miss their targets"), report.Bad
	case undecided > 0:
		a.Headline, a.Tone = words.Count(undecided, "service")+agree(undecided, " may miss its target", " may miss their targets"), report.Warning
	case judged > 0:
		a.Headline, a.Tone = "Every "+target+" is met", report.Good
	default:
		a.Headline = "No " + target + "s are set"
	}
	a.Lines = slices.Concat(firstFew(short), andMore(len(short)))
	if meets := counts[availability.Meets]; meets > 0 {
		a.Lines = append(a.Lines, report.Line{Text: words.Count(meets, "service") + agree(meets, " meets its target.", " meet their targets."), Tone: report.Good})
	}
	if doc == nil {
		return a
	}
	if len(short) == 0 {
		worst := slices.MaxFunc(services, func(a, b service) int { return cmp.Compare(a.unavailability(), b.unavailability()) })
		a.Lines = append(a.Lines, report.Line{Text: "On average, traffic is down " + downtime(doc.Overall) + " a year."})
		if worst.unavailability() > 0 {
			a.Lines = append(a.Lines, report.Line{Text: "The worst service, " + worst.name + ", is down " + downtime(*worst.uptime) + " a year.", Show: worst.show})
		}
	}
	assumed := assumedText(doc.Assumptions)
	if doc.Lapse != nil {
		assumed += " It assumes simple rerouting, which restores less than the best would."
	}
	a.Lines = append(a.Lines, report.Line{Text: assumed, Tone: report.Aside})
	return a
}

func assumedText(a uptime.Assumptions) string {
	perfect := []string{"equipment"}
	neverFail := func(without, with int, plural string) {
		if without > 0 && with == 0 {
			perfect = append(perfect, plural)
		} else if without > 0 {
			perfect = append(perfect, words.Number(without)+" of the "+plural)
		}
	}
	neverFail(a.PerfectSites, a.Sites, "sites")
	neverFail(a.IgnoredGroups, a.Groups, "shared ducts")
	repair := words.Significant(a.MTTR) + " hours to repair"
	if a.OwnRates > 0 {
		repair += " a span that gives no time of its own"
	}
	return fmt.Sprintf("Availability assumes %s cuts a year, and %s. Taken never to fail: %s.", words.Significant(a.CutsPerYear), repair, words.Listed(perfect))
}

func serviceBlocks(services []service) []report.Block {
	if len(services) == 0 {
		return nil
	}
	table := &report.Table{Rows: [][]string{{
		"Service", measured(services[0].network, "Traffic"), "km", "ms", "Worst km", "Worst ms", "Limit (ms)", "Available", "Down, min/year", "Target", "Verdict",
	}}}
	for _, s := range worstFirst(services) {
		row := []string{s.name, study.Amount(s.network, s.units), "", "", "", "", "", "", "", "", string(s.verdict())}
		if d := s.distance; d != nil {
			copy(row[2:], []string{words.Significant(d.Working), s.ms(d.Working), words.Significant(d.Worst), s.ms(d.Worst)})
		}
		if s.limitMs() > 0 {
			row[6] = words.Significant(s.limitMs())
		}
		if f := s.uptime; f != nil {
			if row[7], row[8] = words.Availability(f.Unavailability), words.Number(f.Minutes); f.IsLoose() {
				row[7], row[8] = "≤"+row[7], "≥"+row[8]
			}
		}
		if s.target > 0 {
			row[9] = s.targetText()
		}
		table.Rows, table.Show, table.Alarms = append(table.Rows, row), append(table.Show, s.show), append(table.Alarms, s.verdict() == availability.Misses)
	}
	note := "Those with targets come first, and then the least available."
	if services[0].distance != nil {
		note += " Worst is the longest way after any one failure. Click a service to see its routes."
	}
	return []report.Block{{Note: note, Table: table}}
}
