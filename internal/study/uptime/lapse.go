package uptime

import (
	"context"
	"fmt"
	"strings"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/restorability"
)

// lapseDocument says that a mechanism loses units in failures that the design promises to survive.
type lapseDocument struct {
	Mechanism restorability.Mechanism   `json:"mechanism"`
	Cuts      int                       `json:"cuts"`
	Groups    int                       `json:"risk_groups"`
	Pairs     int                       `json:"pairs"`
	Worst     []string                  `json:"worst"`
	Units     int                       `json:"worst_units_down"`
	KeptBy    []restorability.Mechanism `json:"kept_by"`
}

// newLapseDocument is nil where the mechanism keeps the promise.
func newLapseDocument(d *design.Design, m restorability.Mechanism, l *restorability.Lapse) *lapseDocument {
	if l == nil {
		return nil
	}
	doc := &lapseDocument{Mechanism: m, Cuts: l.Cuts, Groups: l.Groups, Pairs: l.Pairs, Units: l.Units, KeptBy: l.KeptBy}
	for _, k := range l.Worst {
		doc.Worst = append(doc.Worst, d.Spans[k].ID)
	}
	return doc
}

func findLapse(ctx context.Context, d *design.Design, s failures.Scenario) (*lapseDocument, error) {
	analyzer, err := restorability.NewAnalyzer(ctx, d, s.Checker)
	if err != nil {
		return nil, err
	}
	lapse, err := analyzer.Lapse(ctx, s.Mechanism)
	return newLapseDocument(d, s.Mechanism, lapse), err
}

// Sentences warn of the lapse in a design that they call name. There are none without a lapse.
func (l *lapseDocument) Sentences(name string) []string {
	if l == nil {
		return nil
	}
	var where []string
	for i, n := range []int{l.Cuts, l.Groups, l.Pairs} {
		if n > 0 {
			where = append(where, words.Count(n, []string{"single cut", "risk group", "double cut"}[i]))
		}
	}
	return []string{
		fmt.Sprintf("The %v mechanism loses units in %s that %s promises to survive.", l.Mechanism, strings.Join(where, " and "), name),
		fmt.Sprintf("The worst is %s, with %s down. To keep the promise, use --mechanism %s.", strings.Join(l.Worst, "+"), words.Count(l.Units, "unit"), words.OneOf(words.Names(l.KeptBy))),
	}
}
