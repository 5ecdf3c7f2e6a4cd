package check

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/audit"
	"github.com/spanplan/spanplan/internal/study/promise"
	"github.com/spanplan/spanplan/internal/study/services"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

func printCheck(con *console.Console, c *audit.Result, source string, worst int) {
	printVerdict(con, c, source)
	if len(c.R2) == 0 {
		return
	}
	con.Printf("R1: %s%s\n\n", words.Percent(c.Verdict.R1), cmp.Or(unprotectedNote(c.Design), study.ProtectedNote(c.Design)))
	printMechanisms(con, c)
	best := c.R2[len(c.R2)-1]
	pairs := best.Worst(worst)
	if best.Unrestored > 0 {
		con.Printf("\nUnder %s, pairs of cuts by the share restored:\n", study.ReactionName(c.Design, best.Mechanism))
		con.PrintTable(audit.HistogramRows(best))
		con.Printf("Most exposed spans, by R2: %s\n", audit.MostExposed(c.Design, best))
	}
	if len(pairs) > 0 {
		con.Printf("\n")
		con.PrintTable(audit.WorstPairRows(c.Design, pairs))
	}
	printSites(con, c, worst)
	con.PrintSome(services.DistanceRows(c.Services))
	con.PrintWarning(services.TooSlow(c.Services))
	con.PrintWarning(study.UnitNote(c.Design.Network))
	printPreemption(con, c)
	if r := c.Revenue; r != nil {
		con.Printf("\nAgainst all gold: cost saved %s, revenue lost %s of %s, gain %s\n",
			words.Number(r.CostSaved), words.Number(r.Lost()), words.Number(r.EarnedAsGold), words.Number(r.Gain()))
	}
}

func printSites(con *console.Console, c *audit.Result, worst int) {
	harmful := slices.DeleteFunc(slices.Clone(c.Sites), func(s restorability.SiteLoss) bool { return s.Down == 0 })
	if len(harmful) == 0 && len(c.Sites) > 0 {
		con.Printf("\nThe loss of any one site takes down only the traffic that ends there.\n")
	}
	con.PrintSection(audit.SiteRows("Worst site failures", c.Design, harmful[:min(worst, len(harmful))]))
}

// unprotectedNote tells the verdict's R1 from the mechanisms', where they count different units.
func unprotectedNote(d *design.Design) string {
	if !study.PartlyProtected(d) {
		return ""
	}
	return " of the units that have a protection; the table counts the others too"
}

func printVerdict(con *console.Console, c *audit.Result, source string) {
	d := c.Design
	subject := fmt.Sprintf("%s design of %s", d.Model, cmp.Or(d.Network.Name, source))
	if d.Model.Traits().Stated {
		subject = "the working and spare of " + cmp.Or(d.Network.Name, source)
	}
	if c.Verdict.Valid {
		details := fmt.Sprintf("%s, total cost %s", words.Count(len(d.AsBuilt().Spans), "span"), study.Money(d.Network, d.TotalCost))
		con.Printf("%s\n", promise.Of(d, c.Verdict.Unprotected).Under("Valid: "+subject, ", ", details))
		return
	}
	con.Printf("Not valid: %s\n", cmp.Or(d.Network.Name, source))
	for _, problem := range c.Verdict.Problems {
		con.Printf("  - %s\n", problem)
	}
	if len(c.Verdict.Unprotected) > 0 && d.Model.Traits().Stated && !d.Options.SkipUnprotectable {
		con.Printf("To accept the failures that split the network, add --skip-unprotectable.\n")
	}
}

func printMechanisms(con *console.Console, c *audit.Result) {
	classes := slices.DeleteFunc(slices.Clone(c.R2[0].ByClass), func(class restorability.ClassRestorability) bool {
		return c.Design.Model.ByClass() && class.Class > networks.Silver
	})
	if len(classes) == 1 && classes[0].Class != networks.Silver {
		classes = nil
	}
	rows := [][]string{{"Mechanism", "R1", "R2", "Worst pair", "Units down"}}
	byClass := [][]string{{"R1 / R2 by class"}}
	for _, class := range classes {
		byClass[0] = append(byClass[0], class.Class.String())
	}
	for _, r2 := range c.R2 {
		rows = append(rows, []string{r2.Mechanism.String(), words.Percent(r2.R1), words.Percent(r2.Average), words.Percent(r2.Min), words.Number(r2.Unrestored)})
		row := []string{r2.Mechanism.String()}
		for _, class := range r2.ByClass[:len(classes)] {
			row = append(row, words.Percent(class.R1)+" / "+words.Percent(class.R2))
		}
		byClass = append(byClass, row)
	}
	if study.Adapts(c.Design.Model) {
		con.PrintTable(rows)
	} else {
		rows[1][0] = "any"
		con.PrintTable(rows[:2])
		classes = nil
		con.Printf("%s\nSo every mechanism gives the same fixed reaction.\n", study.Reaction(c.Design))
	}
	if unproven := c.R2[len(c.R2)-1].Unproven; unproven > 0 {
		con.Printf("For %s, optimal is the best routing found, and may be a little low.\n", words.Count(unproven, "pair"))
	}
	if len(classes) > 0 {
		con.Printf("\n")
		con.PrintTable(byClass)
	}
}

func printPreemption(con *console.Console, c *audit.Result) {
	if len(c.Preemption) == 0 {
		return
	}
	const hops = 3
	rows := [][]string{{"Preemption policy"}, {"Spare alone searched first"}, {"Silver may seize"}}
	for _, class := range c.Preemption[0].Classes {
		rows = append(rows, []string{"R1 of " + class.Class.String()}, []string{"  share of its capacity seized"})
	}
	rows = append(rows, []string{"Economy seized per cut"}, []string{fmt.Sprintf("Outages per MTBF, %d-hop economy", hops)})
	yesNo := map[bool]string{true: "yes", false: "no"}
	for n, p := range c.Preemption {
		column := []string{fmt.Sprint(n + 1), yesNo[p.Policy.SpareFirst], yesNo[p.Policy.SilverSeizes]}
		for _, class := range p.Classes {
			column = append(column, words.Percent(class.R1), words.Percent(class.Preempted))
		}
		for row, cell := range append(column, words.Percent(p.Seized), words.Number(p.EconomyOutages(hops))) {
			rows[row] = append(rows[row], cell)
		}
	}
	con.Printf("\n")
	con.PrintTable(rows)
}
