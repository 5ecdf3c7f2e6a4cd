// Package audit is what check finds: the verdict on a design, and its restorability beyond the promise.
package audit

import (
	"context"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/services"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/restorability"
)

// Result is all that check finds. A design too broken to analyse has only a verdict.
type Result struct {
	Design  *design.Design
	Verdict *restorability.Verdict
	R2      []*restorability.R2 // least adaptive first
	// Sites has the loss of each node under the last mechanism of R2, the worst first.
	Sites      []restorability.SiteLoss
	Services   []services.Distance
	Preemption []*restorability.Preemption
	Revenue    *restorability.Revenue
}

// Analyse adds R2 under each mechanism, and preemption, to the verdict. It tells status what it is doing.
func (c *Result) Analyse(ctx context.Context, mechanisms []restorability.Mechanism, o restorability.Options, status func(string)) error {
	defer status("")
	analyzer, err := restorability.NewAnalyzer(ctx, c.Design, o)
	if err != nil {
		if c.Verdict.Valid {
			return err
		}
		return ctx.Err() // the verdict already says what is broken
	}
	for _, m := range mechanisms {
		if !study.Adapts(c.Design.Model) && len(c.R2) > 0 { // one fixed reaction stands for all
			same := *c.R2[0]
			same.Mechanism = m
			c.R2 = append(c.R2, &same)
			continue
		}
		status(fmt.Sprintf("Cutting every pair of spans: %v", m))
		r2, err := analyzer.R2(ctx, m)
		if err != nil {
			return err
		}
		c.R2 = append(c.R2, r2)
	}
	status("Failing every site")
	if c.Sites, err = analyzer.SiteLosses(ctx, mechanisms[len(mechanisms)-1]); err != nil && (c.Verdict.Valid || ctx.Err() != nil) {
		return err
	}
	if c.Verdict.Valid {
		if c.Services, err = services.Distances(ctx, c.Design, o); err != nil {
			return err
		}
	}
	if !c.Design.Model.ByClass() || longestEconomyPath(c.Design) == 0 {
		return nil
	}
	for _, policy := range restorability.Policies() {
		p, err := analyzer.Preemption(ctx, policy)
		if err != nil {
			return err
		}
		c.Preemption = append(c.Preemption, p)
	}
	return nil
}

// WritePairs streams a row for each ordered pair that leaves units down under
// any mechanism.
func (c *Result) WritePairs(w io.Writer) error {
	header := []any{"first", "second", "units"}
	for _, r2 := range c.R2 {
		header = append(header, "down_"+r2.Mechanism.String())
	}
	if slices.ContainsFunc(c.Design.Spans, func(s design.Span) bool { return utf8.RuneCountInString(s.ID) < len(s.ID) }) {
		header[0] = "\uFEFFfirst" // or Excel garbles the names
	}
	rows := [][]any{header}
	for i, first := range c.Design.Spans {
		for j, second := range c.Design.Spans {
			if i == j || !slices.ContainsFunc(c.R2, func(r2 *restorability.R2) bool { return r2.Pair(i, j).Down > 0 }) {
				continue
			}
			row := []any{first.ID, second.ID, c.R2[0].Pair(i, j).Protected}
			for _, r2 := range c.R2 {
				row = append(row, r2.Pair(i, j).Down)
			}
			rows = append(rows, row)
		}
		if err := table.WriteCSV(w, rows); err != nil {
			return err
		}
		rows = rows[:0]
	}
	return nil
}
