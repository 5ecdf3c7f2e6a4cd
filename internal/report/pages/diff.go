package pages

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/planning/change"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/changes"
	"github.com/spanplan/spanplan/internal/study/promise"
	"github.com/spanplan/spanplan/internal/words"
)

const spansTitle = "Spans"

// Diff is the page on how one design differs from an earlier one.
func Diff(c *changes.Changes, old, now *design.Design) *report.Page {
	table := func(rows [][]string, note string) []report.Block {
		if len(rows) < 2 {
			return nil
		}
		for _, row := range rows[1:] {
			for i := 2; i < len(row); i++ {
				row[i] = strings.Replace(row[i], " > ", " → ", 1)
			}
		}
		return []report.Block{{Note: note, Table: &report.Table{Rows: rows, PrintWhole: true}}}
	}
	note := "An arrow goes from the old figure to the new."
	if _, unit := study.TrafficUnit(now.Network); unit != "" {
		note += " Figures are in " + unit + "."
	}
	facts := c.Facts()
	facts[0][0] = "What"
	return &report.Page{
		Title: title(now.Network), Subtitle: "What changes: " + c.Headline(),
		Answers: []report.Answer{costChangeAnswer(c, old, now), spanChangeAnswer(c, now), serviceChangeAnswer(c, now), survivalChangeAnswer(c, old, now)},
		Sections: filled([]report.Section{
			{Title: "Map", Blocks: []report.Block{{Note: "The new design, and how it differs from the old.", Map: report.NewMarkedMap(now, false, changeMarks(c, old, now))}}},
			{Title: spansTitle, Blocks: table(c.SpanRows(), note)},
			{Title: servicesTitle, Blocks: table(c.ServiceRows(), note)},
			{Title: "Side by side", Blocks: []report.Block{{Table: &report.Table{Rows: facts}}}},
		}),
	}
}

func changeMarks(c *changes.Changes, old, now *design.Design) report.Marks {
	marks := report.Marks{TagMeans: "change in capacity", HighlightMeans: "more or less capacity", AbsentMeans: "removed"}
	for _, i := range study.OrderBy(c.Spans, func(s change.SpanChange) float64 { return -float64(s.Bought) }) {
		s := c.Spans[i]
		switch s.Kind {
		case change.Removed:
			for _, span := range old.Network.Spans {
				if span.ID == s.ID {
					marks.Absent = append(marks.Absent, span)
				}
			}
			continue
		case change.Added:
			marks.New = append(marks.New, s.ID)
		case change.Changed:
			if s.New.Total() != s.Old.Total() {
				marks.Highlighted = append(marks.Highlighted, s.ID)
			}
		}
		if more := s.New.Total() - s.Old.Total(); more > 0 {
			marks.Tags = append(marks.Tags, report.Tag{Span: s.ID, Text: "+" + study.Amount(now.Network, more)})
		} else if more < 0 {
			marks.Tags = append(marks.Tags, report.Tag{Span: s.ID, Text: "−" + study.Amount(now.Network, -more)})
		}
	}
	return marks
}

func costChangeAnswer(c *changes.Changes, old, now *design.Design) report.Answer {
	a := report.Answer{Question: "What it costs", Headline: "The same", Lines: []report.Line{
		{Text: "The old design costs " + study.Money(old.Network, old.TotalCost) + ", and the new " + study.Money(now.Network, now.TotalCost) + "."},
		{Text: "The new design buys " + bought(now) + "."},
	}}
	switch {
	case c.CostChange == nil:
		a.Headline = "The currencies differ"
	case c.Old.Installed != c.New.Installed:
		// The difference of two costs that start from different places is no saving.
		a.Headline = study.Money(now.Network, now.TotalCost) + " for the new design"
		a.Lines = append(a.Lines, report.Line{Text: "They start from different installed capacity, and each cost is that of what the design buys.", Tone: report.Aside})
	case *c.CostChange > 0:
		a.Headline = study.Money(now.Network, *c.CostChange) + " more"
	case *c.CostChange < 0:
		a.Headline = study.Money(now.Network, -*c.CostChange) + " less"
	}
	return a
}

func spanChangeAnswer(c *changes.Changes, now *design.Design) report.Answer {
	a := report.Answer{Question: "What changes for spans", Headline: "No span changes"}
	if len(c.Spans) == 0 {
		return a
	}
	a.Headline, a.Section = words.Count(len(c.Spans), "span")+agree(len(c.Spans), " changes", " change"), spansTitle
	a.Lines = []report.Line{{Text: "Capacity added: " + study.Traffic(now.Network, c.Bought) + "."}}
	if freed := sumOf(c.Spans, func(s change.SpanChange) int { return max(0, s.Old.Total()-s.New.Total()) }); freed > 0 {
		a.Lines = append(a.Lines, report.Line{Text: "Capacity given up: " + study.Traffic(now.Network, freed) + "."})
	}
	for _, kind := range []change.Kind{change.Added, change.Removed} {
		var ids []string
		for _, s := range c.Spans {
			if s.Kind == kind {
				ids = append(ids, s.ID)
			}
		}
		if len(ids) > 0 {
			a.Lines = append(a.Lines, report.Line{Text: fmt.Sprintf("Spans %s: %s.", kind, words.FirstFew(ids))})
		}
	}
	return a
}

func serviceChangeAnswer(c *changes.Changes, now *design.Design) report.Answer {
	a := report.Answer{Question: "What changes for services", Headline: "No service changes"}
	if len(c.Services) == 0 {
		return a
	}
	a.Headline, a.Section = words.Count(len(c.Services), "service")+agree(len(c.Services), " changes", " change"), servicesTitle
	count := func(what string, has func(change.ServiceChange) bool) {
		if n := len(c.Services) - len(slices.DeleteFunc(slices.Clone(c.Services), has)); n > 0 {
			a.Lines = append(a.Lines, report.Line{Text: words.Sentence(what) + ": " + words.Count(n, "service") + "."})
		}
	}
	count("added", func(s change.ServiceChange) bool { return s.Kind == change.Added })
	count("removed", func(s change.ServiceChange) bool { return s.Kind == change.Removed })
	count("more or less traffic", func(s change.ServiceChange) bool { return s.Kind == change.Changed && s.OldUnits != s.NewUnits })
	count("other protection", func(s change.ServiceChange) bool {
		return s.Kind == change.Changed && s.OldProtection != s.NewProtection
	})
	if c.Rerouted > 0 {
		a.Lines = append(a.Lines, report.Line{Text: "Live traffic of " + study.Traffic(now.Network, c.Rerouted) + " moves to other routes.", Tone: report.Warning})
	} else {
		a.Lines = append(a.Lines, report.Line{Text: "No live traffic moves.", Tone: report.Good})
	}
	return a
}

func survivalChangeAnswer(c *changes.Changes, old, now *design.Design) report.Answer {
	a, before, after := survivalAnswer(now), survival(old), survival(now)
	if c.Old.Survives == promise.Broken {
		before = promise.Broken
	}
	if c.New.Survives == promise.Broken {
		a.Headline, a.Tone, after = "It fails the check", report.Bad, promise.Broken
	}
	a.Question, a.Section = "What the new design survives", ""
	a.Lines = []report.Line{{Text: "Before: " + before + "."}, {Text: "After: " + after + "."}}
	if before == after {
		a.Lines = []report.Line{{Text: "That is as before: " + after + "."}}
	}
	return a
}
