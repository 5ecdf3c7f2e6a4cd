package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

func (a *app) printCheck(c *checkResult, source string, worst int) {
	a.printVerdict(c, source)
	if len(c.r2) == 0 {
		return
	}
	a.printf("R1: %s%s\n\n", percent(c.verdict.R1), protectedNote(c.design))
	a.printMechanisms(c)
	best := c.r2[len(c.r2)-1]
	pairs := best.Worst(worst)
	if best.Unrestored > 0 {
		a.printf("\nUnder %s, pairs of cuts by the share restored:\n", reactionName(c.design, best.Mechanism))
		a.printTable(histogramRows(best))
		a.printf("Most exposed spans, by R2: %s\n", mostExposed(c.design, best))
	}
	if len(pairs) > 0 {
		a.printf("\n")
		a.printTable(worstPairRows(c.design, pairs))
	}
	a.printPreemption(c)
	if r := c.revenue; r != nil {
		a.printf("\nAgainst all gold: cost saved %s, revenue lost %s of %s, gain %s\n",
			number(r.CostSaved), number(r.Lost()), number(r.EarnedAsGold), number(r.Gain()))
	}
}

func (a *app) printVerdict(c *checkResult, source string) {
	d := c.design
	subject := fmt.Sprintf("%s design of %s", d.Model, cmp.Or(d.Network.Name, source))
	if d.Model == design.Given {
		subject = "the working and spare of " + cmp.Or(d.Network.Name, source)
	}
	if c.verdict.Valid {
		a.printPromise(fmt.Sprintf("Valid: %s, %s, total cost %s", subject, count(len(d.Spans), "span"), number(d.TotalCost)), newPromise(d, c.verdict.Unprotected))
		return
	}
	a.printf("Not valid: %s\n", cmp.Or(d.Network.Name, source))
	for _, problem := range c.verdict.Problems {
		a.printf("  - %s\n", problem)
	}
	if len(c.verdict.Unprotected) > 0 && d.Model == design.Given && !d.Options.SkipUnprotectable {
		a.printf("To accept the failures that split the network, add --skip-unprotectable.\n")
	}
}

// printPromise prints a headline that is true by itself, and then what the design survives.
func (a *app) printPromise(headline string, p *promise) {
	if caveat := p.caveat(); caveat != "" {
		headline += "; " + caveat
	}
	a.printf("%s\n%s\n", headline, strings.Join(p.sentences(), "\n"))
}

func protectedNote(d *design.Design) string {
	if d.Model.ByClass() {
		return " (R1, R2 and units down count platinum and gold)"
	}
	return ""
}

func (a *app) printMechanisms(c *checkResult) {
	classes := slices.DeleteFunc(slices.Clone(c.r2[0].ByClass), func(class restorability.ClassRestorability) bool {
		return c.design.Model.ByClass() && class.Class > networks.Silver
	})
	if len(classes) == 1 && classes[0].Class != networks.Silver {
		classes = nil
	}
	rows := [][]string{{"Mechanism", "R1", "R2", "Worst pair", "Units down"}}
	byClass := [][]string{{"R1 / R2 by class"}}
	for _, class := range classes {
		byClass[0] = append(byClass[0], class.Class.String())
	}
	for _, r2 := range c.r2 {
		rows = append(rows, []string{r2.Mechanism.String(), percent(r2.R1), percent(r2.Average), percent(r2.Min), number(r2.Unrestored)})
		row := []string{r2.Mechanism.String()}
		for _, class := range r2.ByClass[:len(classes)] {
			row = append(row, percent(class.R1)+" / "+percent(class.R2))
		}
		byClass = append(byClass, row)
	}
	a.printTable(rows)
	if c.design.Model.Cyclic() {
		a.printf("A %s cannot adapt, so every mechanism gives the same fixed reaction.\n", cycleNoun(c.design))
	}
	if unproven := c.r2[len(c.r2)-1].Unproven; unproven > 0 {
		a.printf("For %s, optimal is the best routing found, and may be a little low.\n", count(unproven, "pair"))
	}
	if len(classes) > 0 {
		a.printf("\n")
		a.printTable(byClass)
	}
}

func histogramRows(r2 *restorability.R2) [][]string {
	shares, pairs := []string{""}, []string{""}
	for tenths, n := range r2.Histogram {
		label := fmt.Sprintf("%d%%+", 10*tenths)
		if tenths == 10 {
			label = "100%"
		}
		shares, pairs = append(shares, label), append(pairs, number(n))
	}
	return [][]string{shares, pairs}
}

func mostExposed(d *design.Design, r2 *restorability.R2) string {
	order := make([]int, len(r2.PerSpan))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(r2.PerSpan[i], r2.PerSpan[j]) })
	var names []string
	for _, k := range order[:min(3, len(order))] {
		if r2.PerSpan[k] < 1 {
			names = append(names, d.Spans[k].ID+" "+percent(r2.PerSpan[k]))
		}
	}
	return strings.Join(names, ", ")
}

func worstPairRows(d *design.Design, pairs []restorability.Pair) [][]string {
	rows := [][]string{{"Worst pairs", "Units down", "R2"}}
	for _, p := range pairs {
		rows = append(rows, []string{
			spanWithEnds(d, p.First) + ", " + spanWithEnds(d, p.Second),
			number(p.Down) + " of " + number(p.Protected), percent(p.R2()),
		})
	}
	return rows
}

func spanWithEnds(d *design.Design, k int) string {
	span := d.Network.Spans[k]
	if strings.Contains(span.ID, span.From) && strings.Contains(span.ID, span.To) && len(span.From) > 1 {
		return span.ID
	}
	return fmt.Sprintf("%s (%s-%s)", span.ID, span.From, span.To)
}

func (a *app) printPreemption(c *checkResult) {
	if len(c.preemption) == 0 {
		return
	}
	const hops = 3
	rows := [][]string{{"Preemption policy"}, {"Spare alone searched first"}, {"Silver may seize"}}
	for _, class := range c.preemption[0].Classes {
		rows = append(rows, []string{"R1 of " + class.Class.String()}, []string{"  share of its capacity seized"})
	}
	rows = append(rows, []string{"Economy seized per cut"}, []string{fmt.Sprintf("Outages per MTBF, %d-hop economy", hops)})
	yesNo := map[bool]string{true: "yes", false: "no"}
	for n, p := range c.preemption {
		column := []string{fmt.Sprint(n + 1), yesNo[p.Policy.SpareFirst], yesNo[p.Policy.SilverSeizes]}
		for _, class := range p.Classes {
			column = append(column, percent(class.R1), percent(class.Preempted))
		}
		for row, cell := range append(column, percent(p.Seized), number(p.EconomyOutages(hops))) {
			rows[row] = append(rows[row], cell)
		}
	}
	a.printf("\n")
	a.printTable(rows)
}
