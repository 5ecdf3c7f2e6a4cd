package design

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/audit"
	"github.com/spanplan/spanplan/internal/study/promise"
	"github.com/spanplan/spanplan/internal/study/summary"
	"github.com/spanplan/spanplan/internal/study/survey"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

const worstShown = 3

// summarise prints one screen on a verified design.
func summarise(ctx context.Context, con *console.Console, d *design.Design, deadline time.Time, saved []string, solverName string) error {
	options, err := solving.CheckerOptions(ctx, con, solverName)
	if err != nil {
		return err
	}
	measured, err := summary.MeasureR2(ctx, d, deadline, options)
	if err != nil {
		return err
	}
	network := d.Network
	headline := fmt.Sprintf("Verified %s design of %s: %s, %s, %s", d.Model, cmp.Or(network.Name, "the network"),
		words.Count(len(network.Nodes), "node"), words.Count(len(network.Spans), "span"), words.Count(len(network.Demands), "demand"))
	con.Printf("%s\n", promise.Of(d, d.Unprotected).Under(headline))
	con.Printf("\n")
	con.PrintTable(slices.Concat(summary.CostRows(d), summary.CycleRows(d), summary.ProtectionRows(d), summary.RestorationRows(d, measured)))
	if len(measured) > 0 {
		if worst := measured[0].Worst(worstShown); len(worst) > 0 {
			con.Printf("\n")
			con.PrintTable(audit.WorstPairRows(d, worst))
		}
	}
	con.Printf("\n")
	if len(saved) > 0 {
		con.Printf("Saved %s\n", words.Listed(saved))
	}
	if steps := nextSteps(d, saved); len(steps) > 0 {
		con.Printf("Next:\n")
		con.PrintTable(steps)
	}
	return nil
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
		step("spanplan check "+file, "what a second cut, or the loss of a site, would do")
		step("spanplan availability "+file, "what each demand can be promised")
		if !slices.ContainsFunc(saved, output.IsHTML) {
			step("spanplan report "+file+" -o report.html", "a map to cut spans on")
		}
	}
	if d.Status == design.TimeLimit {
		step("raise --time-limit", "to narrow the gap")
		return rows
	}
	if promise.Of(d, d.Unprotected).ProtectsNothing() {
		return rows
	}
	if joint := d.Model.Traits().JointModel; joint != "" && len(d.WorkingRoutes) > 0 {
		step("try --model "+string(joint), "to choose working routes too, which often costs less")
	}
	if traits := d.Model.Traits(); traits.Routing == design.EitherRouting && !d.Options.Joint {
		step("try --joint", "to choose working routes too, which often costs less")
	}
	if study.ByDemand(d.Model) && !d.Options.NodeFailures && (d.Options.SkipUnprotectable || len(survey.SplittingNodes(d.Network)) == 0) {
		step("try --failures nodes", "to survive the loss of a site too")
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
