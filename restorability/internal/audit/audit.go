package audit

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability/internal/loading"
	"github.com/spanplan/spanplan/routes"
	"github.com/spanplan/spanplan/solver"
)

// Audit is one judgement in progress.
type Audit struct {
	Design  *design.Design
	Loading *loading.Loading
	// Certifying says that the design's plans, and what it leaves unprotected,
	// are to be filled in and not checked.
	Certifying bool
	// Solver may return nil.
	Solver func() solver.Solver
	// Eligible is routes.Graph.Eligible, kept from one audit to the next.
	Eligible func(context.Context, routes.Limits) ([][]routes.Route, error)

	// These are found by the scheme's check, and go into the verdict.
	R1          float64
	Shortfalls  []Shortfall
	Unprotected [][]string
	Unrestored  int

	problems []string
	alike    map[string]int // problems found, by their format
}

// Shortfall is a failure that leaves units down.
type Shortfall struct {
	// Failed has the positions of the spans, in order.
	Failed []int
	// Down[x] units of Failed[x] stay down under the best routing in whole units.
	Down []int
}

// Run judges the design, and returns its problems. The scheme checks the promises.
func (a *Audit) Run(ctx context.Context, t *loading.Topology, scheme func(context.Context, *Audit) error) (problems []string, err error) {
	a.alike = map[string]int{}
	if o := a.Design.Options; o.Routes < 0 || o.MaxHops < 0 || !(o.MaxLength >= 0) {
		return []string{"a route limit in the options is negative"}, nil
	}
	if a.Loading, err = loading.New(t, a.Design, 0, a.Problemf); err != nil {
		return []string{err.Error()}, nil
	}
	a.checkWorking()
	a.checkCapacity()
	a.checkForeignParts()
	if err := scheme(ctx, a); err != nil {
		return nil, err
	}
	a.checkObjective()
	more := 0
	for _, n := range a.alike {
		more += max(0, n-mostAlike)
	}
	if more > 0 {
		a.problems = append(a.problems, fmt.Sprintf("and %d more like these", more))
	}
	return a.problems, nil
}

// checkForeignParts finds what only another scheme would use, and so nothing would verify.
func (a *Audit) checkForeignParts() {
	d, scheme := a.Design, a.Loading.Traits.Scheme
	if len(d.Cycles) > 0 && scheme != design.CycleProtection {
		a.Problemf("the design has cycles, although its model is %s", d.Model)
	}
	if scheme == design.EndToEnd {
		return
	}
	protected := func(w design.WorkingRoute) bool { return w.Protection != "" || len(w.Backup) > 0 }
	if len(d.Rerouting)+len(d.Waivers)+len(d.UnprotectedNodes) > 0 || d.Options.NodeFailures || slices.ContainsFunc(d.WorkingRoutes, protected) {
		a.Problemf("the design has end-to-end protection or node failures, although its model is %s", d.Model)
	}
	if d.Options.Unsplit || d.Options.StubRelease {
		a.Problemf("the design's options have unsplit or stub_release, which its model %s does not take", d.Model)
	}
	// Stated capacities do not claim to give the demands what they ask for.
	for _, demand := range d.Network.Demands {
		if demand.Protection != "" && !a.Loading.Traits.Stated {
			a.Problemf("the demand from %s to %s asks for the protection %s, which the model %s does not give", demand.From, demand.To, demand.Protection, d.Model)
		}
	}
}

// mostAlike is how many problems of one kind are spelt out.
const mostAlike = 5

// Problemf records a problem, unless there are already several like it.
func (a *Audit) Problemf(format string, args ...any) {
	if a.alike[format]++; a.alike[format] <= mostAlike {
		a.problems = append(a.problems, strings.Map(printable, fmt.Sprintf(format, args...)))
	}
}

// printable keeps a design file's text from steering a terminal.
func printable(r rune) rune {
	if unicode.IsControl(r) {
		return unicode.ReplacementChar
	}
	return r
}

// Name gives the spans that exist as "S01 and S07".
func (a *Audit) Name(spans []int) string {
	ids := a.Loading.Graph.SpanIDs(a.Loading.Existing(spans))
	if last := len(ids) - 1; last > 0 {
		return strings.Join(ids[:last], ", ") + " and " + ids[last]
	}
	return strings.Join(ids, "")
}

// Units is a number of protected units, which prints as such.
type Units int

func (n Units) String() string {
	if n == 1 {
		return "1 protected unit"
	}
	return fmt.Sprintf("%d protected units", int(n))
}
