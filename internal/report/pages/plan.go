package pages

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/planning/years"
	"github.com/spanplan/spanplan/internal/plot"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/promise"
	"github.com/spanplan/spanplan/internal/study/roadmap"
	"github.com/spanplan/spanplan/internal/study/summary"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

const (
	yearsTitle = "Years"
	yearTitle  = "One year"
)

// Plan is the page on a plan over several years.
func Plan(r roadmap.Roadmap) *report.Page {
	first, last := r.Years[0], r.Years[len(r.Years)-1]
	n := first.Design.Network
	now := buyAnswer(first.Design)
	now.Question, now.Section = "What to buy first", yearTitle
	now.Lines = slices.Insert(now.Lines, 0, report.Line{Text: "For " + study.Money(n, first.Spend) + ", in " + yearName(first) + "."})
	weakest := r.Years[study.OrderBy(r.Years, func(y years.Year) float64 { return -promise.Of(y.Design, y.Design.Unprotected).Exposed() })[0]]
	varies := slices.ContainsFunc(r.Years, func(y years.Year) bool { return survival(y.Design) != survival(weakest.Design) })
	survives := survivalAnswer(weakest.Design)
	if survives.Section = ""; varies {
		survives.Question += " at worst, in " + yearName(weakest)
	}
	p := &report.Page{
		Title: title(n), Subtitle: fmt.Sprintf("A plan for %s, from %s to %s of traffic", words.Count(len(r.Years), "year"), study.Amount(n, traffic(first)), study.Traffic(n, traffic(last))),
		Answers: []report.Answer{planCostAnswer(r), now, laterAnswer(r), survives}, Choice: report.Choice{Label: "Show"},
	}
	if judge(p, weakest.Design); varies && (p.Partial || p.Failed) {
		p.Verdict += " in " + yearName(weakest)
	}

	var chosen []report.Block
	for _, y := range r.Years {
		p.Choice.Options = append(p.Choice.Options, report.Option{Value: strconv.Itoa(y.Year), Name: yearName(y)})
		overview := report.Block{
			Title: "What to buy in " + yearName(y), Map: report.NewMap(y.Design, false),
			Note: fmt.Sprintf("%s, for %s. The network then survives %s.", words.Sentence(bought(y.Design)), study.Money(n, y.Spend), survival(y.Design)),
		}
		for _, block := range append([]report.Block{overview}, purchaseBlocks(y.Design, nil)...) {
			block.When = strconv.Itoa(y.Year)
			chosen = append(chosen, block)
		}
	}
	p.Sections = []report.Section{{Title: yearsTitle, Blocks: yearsBlocks(r)}, {Title: yearTitle, Blocks: chosen}}
	return p
}

// bought says in a few words all that a design buys and builds.
func bought(d *design.Design) string {
	kinds := goods(d.Network, d.Purchases()...)
	if len(d.Built) > 0 {
		kinds = append(kinds, agree(len(d.Built), "the new span ", "the new spans ")+words.FirstFew(d.Built))
	}
	if len(kinds) == 0 {
		return "nothing"
	}
	return words.Listed(kinds)
}

// yearName tells a calendar year from one that counts from 0.
func yearName(y years.Year) string {
	if y.Design.Network.FirstYear == 0 && y.Year < 1000 {
		return "year " + strconv.Itoa(y.Year)
	}
	return strconv.Itoa(y.Year)
}

func traffic(y years.Year) int {
	return sumOf(y.Design.Network.Demands, func(d networks.Demand) int { return d.Units })
}

func spend(some []years.Year) float64 {
	return sumOf(some, func(y years.Year) float64 { return y.Spend })
}

func planCostAnswer(r roadmap.Roadmap) report.Answer {
	first := r.Years[0].Design
	a := report.Answer{Question: "What it costs", Headline: roughly(first.Network, r.PresentValue) + " in today's money", Section: yearsTitle, Lines: []report.Line{
		{Text: fmt.Sprintf("That is %s over %s, discounted at %.4g%% a year.", roughly(first.Network, spend(r.Years)), words.Count(len(r.Years), "year"), 100*r.Discount)},
		proofLine("plan", r.Status, r.Gap, summary.Among(first)),
	}}
	if r.Discount == 0 {
		a.Headline, a.Lines[0].Text = roughly(first.Network, r.PresentValue)+" over "+words.Count(len(r.Years), "year"), "Later years are not discounted."
	}
	if summary.CostIsLength(first) {
		a.Lines = append(a.Lines, report.Line{Text: noPrices, Tone: report.Aside})
	}
	return a
}

func laterAnswer(r roadmap.Roadmap) report.Answer {
	n := r.Years[0].Design.Network
	later := slices.DeleteFunc(slices.Clone(r.Years[1:]), func(y years.Year) bool { return y.Spend == 0 })
	a := report.Answer{Question: "What to spend later", Headline: "Nothing", Section: yearsTitle}
	if len(later) > 0 {
		a.Headline = roughly(n, spend(later))
	}
	for _, y := range firstFew(later) {
		a.Lines = append(a.Lines, report.Line{Text: fmt.Sprintf("%s: %s, for %s.", words.Sentence(yearName(y)), bought(y.Design), roughly(n, y.Spend))})
	}
	a.Lines = append(a.Lines, andMore(len(later))...)
	return a
}

func yearsBlocks(r roadmap.Roadmap) []report.Block {
	n := r.Years[0].Design.Network
	chart := plot.Chart{Title: "Spend by year", Height: 260, X: plot.Axis{Label: "Year"}, Y: plot.Axis{Label: priced(n, "Spend")}, Series: []plot.Series{{Kind: plot.Bars}}}
	table := &report.Table{
		Rows: [][]string{{"Year", measured(n, "Traffic"), priced(n, "Spend"), "Buy"}}, Total: []string{"Total", "", words.Number(spend(r.Years)), ""}, PrintWhole: true,
	}
	for t, y := range r.Years {
		chart.X.Categories = append(chart.X.Categories, strconv.Itoa(y.Year))
		chart.Series[0].Points = append(chart.Series[0].Points, plot.Point{X: float64(t), Y: y.Spend, Label: study.Money(n, y.Spend)})
		table.Rows = append(table.Rows, []string{strconv.Itoa(y.Year), study.Amount(n, traffic(y)), words.Number(y.Spend), bought(y.Design)})
	}
	return []report.Block{{Title: "Year by year", Half: true, Table: table}, chartBlock(chart), {Title: "Assumptions and proof", Facts: r.Facts()}}
}
