package benchmarks

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// ErrNothingToCompare says that two sets of results have no case, or no configuration, in common.
var ErrNothingToCompare = errors.New("there is nothing to compare: both sides need a case of the same name, and a configuration")

// DefaultTolerance is the usual rise in gap that [Compare] lets pass.
const DefaultTolerance = 0.002

// CompareOptions say what to compare, and how strictly.
type CompareOptions struct {
	// Old and New each choose configurations by parts of their names, such as
	// "baseline" or "highs/whole". Empty chooses all.
	Old, New string
	// Cases, if not nil, keeps those whose names match.
	Cases *regexp.Regexp
	// Tolerance is the amount by which a gap may rise.
	Tolerance float64
	// Shift is that of the mean times, in seconds.
	Shift float64
}

// Comparison is what changed between two sets of results.
type Comparison struct {
	Pairs []Pair `json:"pairs"`
	// Regressions is empty when the new results pass.
	Regressions []Regression `json:"regressions"`
	// Notes point out what was left out, or makes times hard to compare.
	Notes []string `json:"notes"`
}

// Pair compares two configurations on the cases that both ran.
type Pair struct {
	OldConfig string  `json:"old_config"`
	NewConfig string  `json:"new_config"`
	Old       Summary `json:"old"`
	New       Summary `json:"new"`
	// Speedup and CPUSpeedup are geometric means over the SpeedupCases that have one.
	Speedup      *float64 `json:"speedup"`
	CPUSpeedup   *float64 `json:"cpu_speedup"`
	SpeedupCases int      `json:"speedup_cases"`
	// WorseDesigns counts the cases whose objective rose by more than the tolerance.
	WorseDesigns int      `json:"worse_designs"`
	Cases        []Change `json:"cases"`

	before, after []Record
}

// Series returns the records that were compared, for plots.
func (c *Comparison) Series() []Series {
	var series []Series
	for _, p := range c.Pairs {
		for _, s := range []Series{{"old: " + p.OldConfig, p.before}, {"new: " + p.NewConfig, p.after}} {
			if !slices.ContainsFunc(series, func(other Series) bool { return other.Name == s.Name }) {
				series = append(series, s)
			}
		}
	}
	return series
}

// Compare holds new results against old ones, which may be the same. It pairs
// configurations of the same name or, if one side has only one, that one with
// each of the other's.
//
// Being slower is no regression. A solve counts as lost, or a gap as worse,
// only against what the old run had achieved by half its time limit.
func Compare(older, newer *Results, o CompareOptions) (*Comparison, error) {
	olds, oldErr := older.choose(o.Old, o.Cases)
	news, newErr := newer.choose(o.New, o.Cases)
	if err := cmp.Or(oldErr, newErr); err != nil {
		return nil, err
	}
	c := &Comparison{Regressions: failures(newer, news, o.Cases), Pairs: []Pair{}, Notes: []string{}}
	for _, pair := range pairUp(olds, news, older == newer) {
		c.addPair(pair[0], pair[1], o)
	}
	if len(c.Pairs) == 0 && len(c.Regressions) == 0 {
		return nil, ErrNothingToCompare
	}
	c.noteDifferences(older, newer, olds, news)
	return c, nil
}

func (r *Results) choose(parts string, cases *regexp.Regexp) ([]Series, error) {
	var names []string
	var chosen []Series
	for _, s := range r.Series() {
		names = append(names, s.Name)
		lacks := func(part string) bool { return part != "" && !slices.Contains(strings.Split(s.Name, "/"), part) }
		if !slices.ContainsFunc(strings.Split(parts, "/"), lacks) {
			s.Records = filter(s.Records, func(r Record) bool { return cases == nil || cases.MatchString(r.Case) })
			chosen = append(chosen, s)
		}
	}
	if len(chosen) == 0 {
		return nil, fmt.Errorf("%s has no configuration %q: choose from %s", r.name(), parts, strings.Join(names, ", "))
	}
	return chosen, nil
}

func pairUp(olds, news []Series, sameResults bool) (pairs [][2]Series) {
	var namesakes [][2]Series
	for _, a := range olds {
		for _, b := range news {
			if a.Name == b.Name {
				namesakes = append(namesakes, [2]Series{a, b})
			} else if len(olds) == 1 || len(news) == 1 {
				pairs = append(pairs, [2]Series{a, b})
			}
		}
	}
	if len(namesakes) > 0 && !sameResults {
		return namesakes
	}
	return pairs
}

func (c *Comparison) addPair(older, newer Series, o CompareOptions) {
	p := Pair{OldConfig: older.Name, NewConfig: newer.Name}
	oldNames, before := older.byCase()
	newNames, after := newer.byCase()
	for _, name := range filter(newNames, func(name string) bool { return before[name] != nil }) {
		if kind, detail := regression(before[name], after[name], o.Tolerance); kind != "" {
			c.Regressions = append(c.Regressions, Regression{kind, name, newer.Name, detail})
		}
		change := newChange(before[name], after[name])
		if change.ObjectiveChange != nil && *change.ObjectiveChange > o.Tolerance {
			p.WorseDesigns++
		}
		p.Cases = append(p.Cases, change)
		p.before = append(p.before, before[name]...)
		p.after = append(p.after, after[name]...)
	}
	if shared := len(p.Cases); shared < max(len(oldNames), len(newNames)) {
		c.note("cases that only one side ran are left out: %d old and %d new", len(oldNames)-shared, len(newNames)-shared)
	}
	if len(p.Cases) > 0 {
		p.summarise(o.Shift)
		c.Pairs = append(c.Pairs, p)
	}
}

func (p *Pair) summarise(shift float64) {
	p.Old, p.New = Summarise(p.before, shift), Summarise(p.after, shift)
	timed := filter(p.Cases, func(c Change) bool { return c.Speedup != nil })
	if p.SpeedupCases = len(timed); len(timed) > 0 {
		p.Speedup = new(shiftedMean(timed, func(c Change) float64 { return *c.Speedup }, 0))
		p.CPUSpeedup = new(shiftedMean(timed, func(c Change) float64 { return *c.CPUSpeedup }, 0))
	}
}

func (c *Comparison) note(format string, args ...any) {
	c.Notes = distinct(append(c.Notes, fmt.Sprintf(format, args...)))
}

func (c *Comparison) noteDifferences(older, newer *Results, olds, news []Series) {
	if a, b := older.Machines(), newer.Machines(); !slices.Equal(a, b) {
		c.note("the machines differ: %s against %s", strings.Join(a, "; "), strings.Join(b, "; "))
	}
	for _, p := range c.Pairs {
		for _, change := range p.Cases {
			if change.Old.TimeLimitSeconds != change.New.TimeLimitSeconds {
				c.note("the time limits differ")
			}
			if !change.SameProblem {
				c.note("where flags or files make the two problems differ, a lost solve or a worse gap is no regression")
			}
		}
	}
	for _, s := range slices.Concat(olds, news) {
		if !slices.ContainsFunc(c.Pairs, func(p Pair) bool { return p.OldConfig == s.Name || p.NewConfig == s.Name }) {
			c.note("%s has nothing to be compared with", s.Name)
		}
	}
}

// Change compares the runs of one case, over all their seeds.
type Change struct {
	Case string     `json:"case"`
	Old  CaseResult `json:"old"`
	New  CaseResult `json:"new"`
	// SameProblem is false when flags or files differ in a way that can move the optimum.
	SameProblem bool `json:"same_problem"`
	// Speedup is the old time over the new, and understates the change if the slower
	// side timed out. It is nil if a run failed, if the faster side timed out too,
	// or if different flags made one side infeasible.
	Speedup    *float64 `json:"speedup"`
	CPUSpeedup *float64 `json:"cpu_speedup"`
	// ObjectiveChange is the new objective over the old, less one.
	ObjectiveChange *float64 `json:"objective_change"`
}

// CaseResult sums up the runs of one case.
type CaseResult struct {
	Summary
	// Status is "mixed" when it depends on the seed.
	Status Status `json:"status"`
	// Objective is the mean over the runs that gave a design.
	Objective        *float64 `json:"objective"`
	Published        *float64 `json:"published,omitempty"`
	TimeLimitSeconds float64  `json:"time_limit_seconds"`
}

func newCaseResult(records []Record) CaseResult {
	first := records[0]
	r := CaseResult{Summary: Summarise(records, 0), Status: first.Status, Published: first.Published, TimeLimitSeconds: first.TimeLimitSeconds}
	if slices.ContainsFunc(records, func(r Record) bool { return r.Status != first.Status }) {
		r.Status = "mixed"
	}
	if designs := filter(records, func(r Record) bool { return r.Objective != nil }); len(designs) > 0 {
		r.Objective = new(mean(designs, func(r Record) float64 { return *r.Objective }))
	}
	return r
}

func newChange(before, after []Record) Change {
	c := Change{Case: after[0].Case, Old: newCaseResult(before), New: newCaseResult(after), SameProblem: before[0].identity == after[0].identity}
	if a, b := c.Old.Objective, c.New.Objective; a != nil && b != nil && *a > 0 {
		c.ObjectiveChange = new(*b / *a - 1)
	}
	speedup, faster := typicalSeconds(before, Record.chargedSeconds)/typicalSeconds(after, Record.chargedSeconds), c.New
	if speedup < 1 {
		faster = c.Old
	}
	if c.Old.Failed+c.New.Failed == 0 && faster.Solved > 0 && timedAlike(before, after) {
		cpu := func(r Record) float64 { return r.CPUSeconds }
		c.Speedup, c.CPUSpeedup = &speedup, new(typicalSeconds(before, cpu)/typicalSeconds(after, cpu))
	}
	return c
}

// timedAlike is false when a variant makes a case infeasible: saying so is no quick solve.
func timedAlike(a, b []Record) bool {
	return a[0].identity == b[0].identity || (a[0].Status == Infeasible) == (b[0].Status == Infeasible)
}
