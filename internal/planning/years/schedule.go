package years

import (
	"context"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/planning"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// schedule is a plan in the making: a design for some of the years, each found
// at prices of its own, and the purchases that give them all their capacity.
type schedule struct {
	// stages has each year's design, or nil.
	stages []*design.Design
	// need and lots are by span of the network, then by year.
	need [][]int
	lots [][]lot
	// opens has the first year in which each span exists, or never.
	opens []int
	// spent is what has been paid in all by each year.
	spent []float64
}

const never = networks.MaxYears

func (s *search) newSchedule(stages []*design.Design) (*schedule, error) {
	n := s.problem.Network
	c := &schedule{stages: stages, spent: make([]float64, len(stages))}
	capacities := make([]map[string]int, len(stages))
	for year, stage := range stages {
		if stage == nil {
			continue
		}
		capacities[year] = map[string]int{}
		for _, span := range stage.AsBuilt().Spans {
			capacities[year][span.ID] = span.Working + span.Spare
		}
	}
	for k, span := range n.Spans {
		need, opens := make([]int, len(stages)), never
		for year := range slices.Backward(stages) {
			if units, exists := capacities[year][span.ID]; exists {
				need[year], opens = units, year
			}
		}
		lots := s.sizeLots(s.problem.Options.Offer(n, k), need)
		if lots == nil {
			return nil, fmt.Errorf("span %s needs up to %d units, which are too many to schedule in its modules: count traffic in a larger unit", span.ID, slices.Max(need))
		}
		c.need, c.lots, c.opens = append(c.need, need), append(c.lots, lots), append(c.opens, opens)
		spent := 0.0
		for year := range stages {
			if spent += lots[year].cost; year == opens && span.Candidate() {
				spent += *span.BuildCost
			}
			c.spent[year] += spent
		}
	}
	return c, nil
}

// with returns the stages, with one year's replaced.
func (c *schedule) with(year int, stage *design.Design) []*design.Design {
	stages := slices.Clone(c.stages)
	stages[year] = stage
	return stages
}

// networkAt returns a year's network as that year finds it: what was bought
// before is installed, and what was built is there.
func (s *search) networkAt(c *schedule, year int) *networks.Network {
	n := s.networks[year].Clone()
	for k := range n.Spans {
		if c.opens[k] < year {
			n.Spans[k].Installed, n.Spans[k].BuildCost = c.lots[k][year-1].capacity, nil
		}
	}
	return n
}

// designIn puts a year's routes on the capacity that the schedule buys, at its
// true prices. It returns nil unless the checker passes the result.
func (s *search) designIn(ctx context.Context, c *schedule, year int) (*design.Design, error) {
	stage := c.stages[year]
	d := *stage
	d.Network = s.networkAt(c, year)
	d.Network.Demands = stage.Network.Demands
	d.Options.Modules = s.problem.Options.Modules
	d.Status, d.Bound, d.Gap = design.WithinGap, nil, nil // a year's spend is not minimised by itself
	d.Spans, d.Built, d.Witnesses = nil, nil, nil
	working := map[string]int{}
	for _, span := range stage.Spans {
		working[span.ID] = span.Working
	}
	for k, span := range d.Network.Spans {
		entry := design.Span{ID: span.ID}
		if bought := c.lots[k][year]; !span.Candidate() || c.opens[k] == year {
			entry.Working, entry.Spare, entry.Modules = working[span.ID], bought.capacity-working[span.ID], bought.modules
		}
		if span.Candidate() && c.opens[k] == year {
			d.Built = append(d.Built, span.ID)
		}
		d.Spans = append(d.Spans, entry)
	}
	price(&d)
	verdict, err := restorability.Certify(ctx, &d, planning.CheckerOptions(s.settings))
	if err != nil || !verdict.Valid {
		return nil, err
	}
	return &d, nil
}

// price fills in a design's costs from its purchases.
func price(d *design.Design) {
	d.TotalCost, d.WorkingCost, d.BuildCost = 0, 0, 0
	for _, p := range d.Purchases() {
		d.TotalCost += p.Cost
		if p.BuildCost != nil {
			d.BuildCost += *p.BuildCost
			p.Cost -= *p.BuildCost
		}
		if p.Units > 0 {
			d.WorkingCost += p.Cost * float64(max(0, p.Working-p.Installed)) / float64(p.Units)
		}
	}
	d.SpareCost = max(0, d.TotalCost-d.BuildCost-d.WorkingCost)
}
