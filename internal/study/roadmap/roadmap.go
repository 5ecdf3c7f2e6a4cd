// Package roadmap is what plan finds: what to buy in each year, and what that is worth today.
package roadmap

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/spanplan/spanplan/internal/planning/years"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/promise"
	"github.com/spanplan/spanplan/internal/study/summary"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

// Roadmap is a plan, in the forms that people and scripts read.
type Roadmap struct{ *years.Plan }

// MarshalJSON writes each year's design as its own design file would be.
func (r Roadmap) MarshalJSON() ([]byte, error) {
	type year struct {
		years.Year
		Design json.RawMessage `json:"design"`
	}
	doc := struct {
		*years.Plan
		Currency string `json:"currency,omitempty"`
		Years    []year `json:"years"`
	}{Plan: r.Plan, Currency: r.network().Currency}
	for _, y := range r.Years {
		var file bytes.Buffer
		if err := y.Design.Write(&file); err != nil {
			return nil, err
		}
		doc.Years = append(doc.Years, year{y, file.Bytes()})
	}
	return json.Marshal(doc)
}

func (r Roadmap) network() *networks.Network { return r.Years[0].Design.Network }

// Headline says what the plan costs, and what it survives. Where the years
// differ in that, it speaks of the one that leaves most exposed.
func (r Roadmap) Headline() string {
	var promises []*promise.Promise
	for _, y := range r.Years {
		promises = append(promises, promise.Of(y.Design, y.Design.Unprotected))
	}
	weakest := slices.MaxFunc(promises, func(a, b *promise.Promise) int { return cmp.Compare(a.Exposed(), b.Exposed()) })
	y := r.Years[slices.Index(promises, weakest)]
	subject := fmt.Sprintf("Verified %s plan of %s over %s", y.Design.Model, cmp.Or(y.Design.Network.Name, "the network"), words.Count(len(r.Years), "year"))
	text := weakest.Under(subject, ": ", "present value "+study.Money(y.Design.Network, r.PresentValue))
	if len(r.Years) > 1 && weakest.Caveat() != "" {
		text += fmt.Sprintf("\nThat is in year %d. No other year leaves a larger share exposed.", y.Year)
	}
	return text
}

// Facts gives the totals, the assumptions and what is proven.
func (r Roadmap) Facts() [][]string {
	spend := 0.0
	for _, y := range r.Years {
		spend += y.Spend
	}
	return [][]string{
		{"Present value", fmt.Sprintf("%s, discounted at %.4g%% a year", study.Money(r.network(), r.PresentValue), 100*r.Discount)},
		{"Total spend", study.Money(r.network(), spend)},
		{"Growth", fmt.Sprintf("%.4g%% a year, beyond any forecast of a demand's own", 100*r.Growth)},
		{"Status", summary.ProofText(r.Status, r.Bound, r.Gap) + summary.Among(r.Years[0].Design)},
	}
}

// Table says in words what each year carries, costs and buys.
func (r Roadmap) Table() [][]string {
	rows := [][]string{{"Year", "Traffic", "Spend", "Buy"}}
	for _, y := range r.Years {
		n := y.Design.Network
		rows = append(rows, []string{strconv.Itoa(y.Year), study.Traffic(n, traffic(n)), study.Money(n, y.Spend), summary.Bought(y.Design)})
	}
	return rows
}

// Rows has a row of numbers for each year.
func (r Roadmap) Rows() [][]any {
	rows := [][]any{{"year", "traffic_units", "spend", "present_value", "buy"}}
	for t, y := range r.Years {
		worth := y.Spend / math.Pow(1+r.Discount, float64(t))
		rows = append(rows, []any{y.Year, traffic(y.Design.Network), study.WithoutFloatNoise(y.Spend), study.WithoutFloatNoise(worth), summary.Bought(y.Design)})
	}
	return rows
}

// PurchaseRows has a row for each span that a year buys for.
func (r Roadmap) PurchaseRows() [][]any {
	rows := [][]any{{"year", "span", "from", "to", "buy_units", "buy_items", "build_cost", "buy_cost"}}
	for _, y := range r.Years {
		for _, p := range y.Design.Purchases() {
			if p.Units > 0 || p.BuildCost != nil {
				rows = append(rows, []any{y.Year, p.Span, p.From, p.To, p.Units, summary.Goods(p), study.CellOf(p.BuildCost), study.WithoutFloatNoise(p.Cost)})
			}
		}
	}
	return rows
}

// PortRows has a row for each year, site and item of equipment.
func (r Roadmap) PortRows() [][]any {
	rows := [][]any{{"year", "site", "item", "ports"}}
	for _, y := range r.Years {
		ports := summary.PortRows(y.Design)
		items := ports[0][1 : len(ports[0])-1]
		for _, site := range ports[1:] {
			for i, item := range items {
				rows = append(rows, []any{y.Year, site[0], item, site[1+i]})
			}
		}
	}
	return slices.DeleteFunc(rows, func(row []any) bool { return row[3] == 0 })
}

func traffic(n *networks.Network) (units int) {
	for _, d := range n.Demands {
		units += d.Units
	}
	return units
}
