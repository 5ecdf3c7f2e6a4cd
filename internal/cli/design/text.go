package design

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/planning/candidates"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/audit"
	"github.com/spanplan/spanplan/internal/study/changes"
	"github.com/spanplan/spanplan/internal/study/promise"
	"github.com/spanplan/spanplan/internal/study/services"
	"github.com/spanplan/spanplan/internal/study/summary"
	"github.com/spanplan/spanplan/internal/study/survey"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

const (
	worstShown    = 3
	servicesShown = 8
)

// summarise prints one screen on the design, and more where it buys from a price list or has services.
func (r *delivery) summarise(ctx context.Context) error {
	con, d := r.con, r.design
	measured, err := summary.MeasureR2(ctx, d, r.deadline, r.scenario.Checker)
	if err != nil {
		return err
	}
	subject := fmt.Sprintf("Verified %s design of %s", d.Model, cmp.Or(d.Network.Name, "the network"))
	con.Printf("%s\n\n", promise.Of(d, d.Unprotected).Under(subject, ": ", study.Size(d.AsBuilt().Network)))
	con.PrintTable(slices.Concat(summary.CostRows(d), summary.CycleRows(d), summary.ProtectionRows(d), summary.RestorationRows(d, measured)))
	con.PrintWarning(summary.LongDetour(d))
	con.PrintFirst(summary.OrderRows(d), console.MostRows, "the purchase list has")
	con.PrintFirst(summary.NewSpanRows(d, r.purposes), max(console.MostRows, len(d.Built)), "are not built")
	if err := r.printChanges(ctx); err != nil {
		return err
	}
	con.PrintWarning(services.TargetSentences(d))
	con.PrintFirst(services.TargetRows(d), servicesShown, "the design file has")
	con.PrintFirst(services.DistanceRows(r.distances), servicesShown, "'spanplan check' gives")
	con.PrintWarning(services.TooSlow(r.distances))
	if len(measured) > 0 {
		con.PrintSection(audit.WorstPairRows(d, measured[0].Worst(worstShown)))
	}
	con.Printf("\n")
	if len(r.saved) > 0 {
		con.Printf("Saved %s\n", words.Listed(r.saved))
	}
	if steps := nextSteps(d, r.saved); len(steps) > 0 {
		con.Printf("Next:\n")
		con.PrintCommands(steps)
	}
	return nil
}

func (r *delivery) printChanges(ctx context.Context) error {
	if r.Old == nil {
		return nil
	}
	c, err := changes.Between(context.WithoutCancel(ctx), r.Old, r.design, r.scenario.Checker)
	if err != nil {
		return err
	}
	r.con.Printf("\nSince the old design, %s.\n", c.Headline())
	r.con.PrintFirst(c.ServiceRows(), servicesShown, "'spanplan diff' lists")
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
		file := cmdline.Quote(saved[i])
		step("spanplan check "+file, "a second cut, or the loss of a site")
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
	if len(d.Unprotected) > 0 && len(d.Unprotected[0]) == 1 && d.Options.SkipUnprotectable && candidates.CanPropose(d.Network, d.Model) {
		step("try --candidates 5 --build-cost-per-km X", "for new spans that close the spurs")
	}
	if d.Network.HasCandidates() { // the working routes are chosen already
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
