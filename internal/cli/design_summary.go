package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/routes"
)

const (
	// R2 may take this long past the time limit, and at most longestR2 in all.
	graceForR2 = time.Second
	longestR2  = 30 * time.Second
	// Up to this many spans, a second mechanism adds no time worth noticing.
	quickR2Spans = 200
	worstShown   = 3
)

// summarise prints one screen on a verified design.
func (a *app) summarise(ctx context.Context, d *design.Design, deadline time.Time, saved []string, solverName string) error {
	measured, err := a.measureR2(ctx, d, deadline, solverName)
	if err != nil {
		return err
	}
	network := d.Network
	a.printPromise(fmt.Sprintf("Verified %s design of %s: %s, %s, %s", d.Model, cmp.Or(network.Name, "the network"),
		count(len(network.Nodes), "node"), count(len(network.Spans), "span"), count(len(network.Demands), "demand")), newPromise(d, d.Unprotected))
	a.printf("\n")
	a.printTable(slices.Concat(costRows(d), cycleRows(d), restorationRows(d, measured)))
	if len(measured) > 0 {
		if worst := measured[0].Worst(worstShown); len(worst) > 0 {
			a.printf("\n")
			a.printTable(worstPairRows(d, worst))
		}
	}
	a.printf("\n")
	if len(saved) > 0 {
		a.printf("Saved %s\n", listed(saved))
	}
	if steps := nextSteps(d, saved); len(steps) > 0 {
		a.printf("Next:\n")
		a.printTable(steps)
	}
	return nil
}

// measureR2 returns the optimal mechanism's R2, and where it is quick a real
// mechanism's too. It returns what it has when time runs out.
func (a *app) measureR2(ctx context.Context, d *design.Design, deadline time.Time, solverName string) ([]*restorability.R2, error) {
	allowed := min(time.Until(deadline)+graceForR2, longestR2)
	if ctx.Err() != nil {
		ctx, allowed = context.WithoutCancel(ctx), graceForR2
	}
	ctx, cancel := context.WithTimeout(ctx, allowed)
	defer cancel()
	options, err := a.checkerOptions(ctx, solverName)
	if err != nil {
		return nil, err
	}
	mechanisms := []restorability.Mechanism{restorability.Optimal}
	if len(d.Spans) <= quickR2Spans && !d.Model.Cyclic() {
		mechanisms = append(mechanisms, restorability.FullyAdaptive)
	}
	var measured []*restorability.R2
	analyzer, err := restorability.NewAnalyzer(ctx, d, options)
	for i := 0; i < len(mechanisms) && err == nil; i++ {
		var r2 *restorability.R2
		if r2, err = analyzer.R2(ctx, mechanisms[i]); err == nil {
			measured = append(measured, r2)
		}
	}
	if ctx.Err() != nil {
		return measured, nil
	}
	return measured, err
}

func costRows(d *design.Design) [][]string {
	cost := fmt.Sprintf("%s = working %s + spare %s", number(d.TotalCost), number(d.WorkingCost), number(d.SpareCost))
	rows := [][]string{{"Total cost", cost}}
	if costIsLength(d) {
		rows = append(rows, []string{"Prices", "none but length: a unit costs the length of its span"})
	}
	if d.Model == design.DFMR {
		rows = append(rows, []string{"Budget", number(d.Options.Budget)}, []string{"Units down", number(d.Objective) + " over all ordered pairs of cuts"})
	}
	var working, spare, bought, modules int
	for _, p := range d.Purchases() {
		working, spare, bought = working+p.Working, spare+p.Spare, bought+p.Units
		for _, m := range p.Modules {
			modules += m.Count
		}
	}
	capacity := fmt.Sprintf("%s working and %s spare units", number(working), number(spare))
	if modules > 0 {
		capacity += "; buy " + count(modules, "module")
	} else if bought != working+spare {
		capacity += "; buy " + count(bought, "unit")
	}
	rows = append(rows, []string{"Capacity", capacity})
	if share := d.Redundancy(); share != nil {
		rows = append(rows, []string{"Redundancy", percent(*share) + " (spare over working, weighted by unit cost)"})
	}
	if rows = append(rows, []string{"Status", statusText(d)}); d.Bound != nil {
		rows = append(rows, []string{"Tolerance", fmt.Sprintf("the bound and the gap hold to a relative %g", tolerance)})
	}
	return rows
}

func costIsLength(d *design.Design) bool {
	return !slices.ContainsFunc(d.Network.Spans, func(s networks.Span) bool {
		return s.Cost != s.Length || len(s.Modules) > 0 && len(d.Options.Modules) == 0
	})
}

// tolerance is the relative error that "optimal" and a bound allow the solver.
const tolerance = 1e-5

func statusText(d *design.Design) string {
	if d.Solver.Version == "" {
		return fmt.Sprintf("read from a %s solution, which proves no bound", d.Solver.Name)
	}
	text := map[design.Status]string{
		design.Optimal: "optimal", design.WithinGap: "search finished",
		design.TimeLimit: "stopped at the time limit", design.Interrupted: "interrupted",
	}[d.Status]
	switch {
	case d.Bound == nil:
		text += ", with no bound yet"
	case d.Status == design.Optimal:
		text += ", gap 0%"
	default:
		text += fmt.Sprintf(", gap %s to the bound %s", percent(*d.Gap), number(*d.Bound))
	}
	return fmt.Sprintf("%s (%s %s, %.2f s)", text, d.Solver.Name, d.Solver.Version, d.Solver.Seconds)
}

func restorationRows(d *design.Design, measured []*restorability.R2) [][]string {
	rows := [][]string{{"R2", "not measured in the time left: 'spanplan check' gives it"}}
	if len(measured) > 0 {
		best := measured[0]
		how := "under optimal restoration"
		if d.Model.Cyclic() {
			how = "under " + reactionName(d, best.Mechanism)
		}
		rows = [][]string{
			{"R1", percent(best.R1) + protectedNote(d)},
			{"R2", fmt.Sprintf("%s %s; worst pair %s", percent(best.Average), how, percent(best.Min))},
		}
		for _, other := range measured[1:] {
			rows = append(rows, []string{"", fmt.Sprintf("%s under %s restoration", percent(other.Average), other.Mechanism)})
		}
	}
	if longest := longestRestoration(d); longest != "" {
		rows = append(rows, []string{"Longest route", longest})
	}
	return rows
}

func longestRestoration(d *design.Design) (text string) {
	g := routes.NewGraph(d.Network)
	greatest := -1.0
	for _, plan := range d.Restoration {
		for _, route := range plan.Routes {
			length := 0.0
			for _, id := range route.Spans {
				k, _ := g.Span(id)
				length += g.Length(k)
			}
			if length > greatest {
				greatest = length
				text = fmt.Sprintf("length %s over %s, to restore %s", number(length), count(len(route.Spans), "span"), plan.Failed)
			}
		}
	}
	return text
}

// nextSteps suggests only what would work, and has not been done.
func nextSteps(d *design.Design, saved []string) [][]string {
	var rows [][]string
	step := func(what, why string) { rows = append(rows, []string{"  " + what, why}) }
	if len(saved) == 0 {
		step("add -o design.json", "to save it for check, restore, availability and report")
		step("add -o purchases.xlsx", "for the list of what to buy")
	} else if i := slices.IndexFunc(saved, isDesignFile); i >= 0 {
		file := saved[i]
		if strings.ContainsAny(file, " '&;()") {
			file = strconv.Quote(file)
		}
		step("spanplan check "+file, "R2 under every mechanism")
		step("spanplan availability "+file, "what each demand can be promised")
		if !slices.ContainsFunc(saved, isHTML) {
			step("spanplan report "+file+" -o report.html", "a map to cut spans on")
		}
	}
	if d.Status == design.TimeLimit {
		step("raise --time-limit", "to narrow the gap")
		return rows
	}
	if newPromise(d, d.Unprotected).protectsNothing() {
		return rows
	}
	if joint, has := map[design.Model]design.Model{design.SCP: design.JCP, design.MSCP: design.MJCP}[d.Model]; has && len(d.WorkingRoutes) > 0 {
		step("try --model "+string(joint), "to choose working routes too, which often costs less")
	}
	if d.Model == design.SCP && survivesTwoCuts(d.Network) {
		step("try --model dfmc", "to survive any two cuts")
	}
	return rows
}

// survivesTwoCuts reports whether no two cuts split the network.
func survivesTwoCuts(n *networks.Network) bool {
	series := routes.NewGraph(n).SeriesClasses()
	slices.Sort(series)
	return series[0] >= 0 && len(slices.Compact(series)) == len(n.Spans)
}
