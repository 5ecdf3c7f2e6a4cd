// Package changes is what diff finds: how a design differs from an earlier one.
package changes

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/planning/change"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/promise"
	"github.com/spanplan/spanplan/internal/study/summary"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Changes is the document that "diff --json" prints.
type Changes struct {
	Old side `json:"old"`
	New side `json:"new"`
	// CostChange is the new total cost less the old. It is nil if their currencies differ.
	CostChange *float64 `json:"cost_change"`
	*change.Diff
	// Bought is the capacity that the new design has beyond the old, and Rerouted
	// the traffic that both carry on different working routes, in units.
	Bought   int `json:"bought_units"`
	Rerouted int `json:"rerouted_units"`
}

type side struct {
	Model     design.Model  `json:"model"`
	TotalCost float64       `json:"total_cost"`
	Currency  string        `json:"currency,omitempty"`
	Installed int           `json:"installed_units"`
	Buys      []design.Item `json:"buy_equipment,omitempty"`
	Survives  string        `json:"survives"`
	design    *design.Design
}

// Between compares two verified designs.
func Between(ctx context.Context, old, now *design.Design, o restorability.Options) (*Changes, error) {
	diff, err := change.Compare(old, now)
	before, oldErr := sideOf(ctx, old, o)
	after, newErr := sideOf(ctx, now, o)
	if err := cmp.Or(err, oldErr, newErr); err != nil {
		return nil, err
	}
	c := &Changes{Old: before, New: after, Diff: diff}
	if before.Currency == after.Currency {
		c.CostChange = new(study.WithoutFloatNoise(now.TotalCost - old.TotalCost))
	}
	for _, span := range diff.Spans {
		c.Bought += span.Bought
	}
	for _, service := range diff.Services {
		c.Rerouted += service.Rerouted
	}
	return c, nil
}

func sideOf(ctx context.Context, d *design.Design, o restorability.Options) (side, error) {
	survives, err := promise.Verified(ctx, d, o)
	s := side{d.Model, d.TotalCost, d.Network.Currency, 0, summary.ItemsBought(d.Purchases()...), survives, d}
	for _, p := range d.Purchases() {
		s.Installed += p.Installed
	}
	return s, err
}

func (c *Changes) network() *networks.Network { return c.New.design.Network }

// Headline counts the changes.
func (c *Changes) Headline() string {
	if len(c.Spans)+len(c.Services) == 0 {
		return "no span or service differs"
	}
	return fmt.Sprintf("%s and %s differ; %s of capacity added, %s rerouted", words.Count(len(c.Spans), "span"),
		words.Count(len(c.Services), "service"), study.Traffic(c.network(), c.Bought), study.Traffic(c.network(), c.Rerouted))
}

// Facts puts the two designs side by side.
func (c *Changes) Facts() [][]string {
	rows := [][]string{{""}, {"Model"}, {"Total cost"}, {"Buys"}, {"Survives"}}
	for i, s := range []side{c.Old, c.New} {
		for row, cell := range []string{[]string{"Old", "New"}[i], string(s.Model), study.Money(s.design.Network, s.TotalCost), summary.Bought(s.design), s.Survives} {
			rows[row] = append(rows[row], cell)
		}
	}
	return rows
}

// Sentences give the change in cost, where that has a meaning.
func (c *Changes) Sentences() []string {
	switch {
	case c.CostChange == nil:
		return []string{"The costs are in different currencies."}
	case c.Old.Installed != c.New.Installed:
		return []string{"The costs do not compare: each is for what a design buys, and they start from different installed capacity."}
	case *c.CostChange > 0:
		return []string{"The new design costs " + study.Money(c.network(), *c.CostChange) + " more."}
	case *c.CostChange < 0:
		return []string{"The new design costs " + study.Money(c.network(), -*c.CostChange) + " less."}
	}
	return []string{"The cost is the same."}
}

// SpanRows says in words how each span differs.
func (c *Changes) SpanRows() [][]string {
	n := c.network()
	rows := [][]string{{"Span", "Change", "Working", "Spare", "Added"}}
	for _, s := range c.Spans {
		rows = append(rows, []string{
			fmt.Sprintf("%s (%s-%s)", s.ID, s.From, s.To), kindText(s.Kind, s.OldID),
			fromTo(study.Amount(n, s.Old.Working), study.Amount(n, s.New.Working)), fromTo(study.Amount(n, s.Old.Spare), study.Amount(n, s.New.Spare)), study.Amount(n, s.Bought),
		})
	}
	return rows
}

// ServiceRows says in words how each service differs.
func (c *Changes) ServiceRows() [][]string {
	n := c.network()
	rows := [][]string{{"Service", "Change", "Traffic", "Rerouted", "Protection"}}
	for _, s := range c.Services {
		protection := cmp.Or(s.NewProtection, s.OldProtection)
		if s.Kind == change.Changed && s.OldProtection != s.NewProtection { // a model that protects all alike stands for its protection
			protection = fromTo(cmp.Or(s.OldProtection, string(c.Old.Model)), cmp.Or(s.NewProtection, string(c.New.Model)))
		}
		rows = append(rows, []string{
			study.DemandName(s.ID, s.From, s.To), kindText(s.Kind, s.OldID), fromTo(study.Amount(n, s.OldUnits), study.Amount(n, s.NewUnits)),
			study.Amount(n, s.Rerouted), protection,
		})
	}
	return rows
}

func kindText(kind change.Kind, oldID string) string {
	if oldID != "" {
		return "was " + oldID
	}
	return string(kind)
}

func fromTo(old, now string) string {
	if old == now {
		return now
	}
	return old + " > " + now
}

// Rows has a row of numbers for each span and service that differs.
func (c *Changes) Rows() [][]any {
	rows := [][]any{{"what", "id", "from", "to", "change", "old_units", "new_units", "bought_units", "rerouted_units", "old_protection", "new_protection"}}
	for _, s := range c.Spans {
		rows = append(rows, []any{"span", s.ID, s.From, s.To, string(s.Kind), s.Old.Total(), s.New.Total(), s.Bought, nil, nil, nil})
	}
	for _, s := range c.Services {
		rows = append(rows, []any{"service", s.ID, s.From, s.To, string(s.Kind), s.OldUnits, s.NewUnits, nil, s.Rerouted, s.OldProtection, s.NewProtection})
	}
	return rows
}
