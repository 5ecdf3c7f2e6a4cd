package audit

import (
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study/services"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// The document that "check --json" prints.
type (
	checkDocument struct {
		Valid            bool                  `json:"valid"`
		Problems         []string              `json:"problems"`
		Model            design.Model          `json:"model"`
		R1               float64               `json:"r1"`
		R2               map[string]r2Document `json:"r2"`
		Unprotected      [][]string            `json:"unprotected"`
		UnprotectedNodes []string              `json:"unprotected_nodes,omitempty"`
		Sites            []siteDocument        `json:"worst_nodes"`
		Services         []services.Distance   `json:"services,omitempty"`
		Preemption       []policyDocument      `json:"preemption,omitempty"`
		Revenue          *revenueDocument      `json:"revenue,omitempty"`
	}
	r2Document struct {
		Average    float64           `json:"average"`
		Min        float64           `json:"min"`
		Unrestored int               `json:"unrestored"`
		R1         float64           `json:"r1"`
		Unproven   int               `json:"unproven_pairs,omitempty"`
		Histogram  [11]int           `json:"histogram"`
		Worst      []cutPairDocument `json:"worst"`
		Classes    []classR2Document `json:"classes"`
		Spans      []spanR2Document  `json:"spans"`
	}
	cutPairDocument struct {
		Failed     [2]string `json:"failed"`
		Units      int       `json:"units"`
		Unrestored int       `json:"unrestored"`
		R2         float64   `json:"r2"`
	}
	classR2Document struct {
		Class   networks.Class `json:"class"`
		Working int            `json:"working"`
		R1      float64        `json:"r1"`
		R2      float64        `json:"r2"`
	}
	spanR2Document struct {
		ID string  `json:"id"`
		R2 float64 `json:"r2"`
	}
	policyDocument struct {
		Policy         int                   `json:"policy"`
		SpareFirst     bool                  `json:"spare_first"`
		SilverSeizes   bool                  `json:"silver_seizes"`
		Classes        []classPolicyDocument `json:"classes"`
		EconomySeized  float64               `json:"economy_seized"`
		EconomyOutages []float64             `json:"economy_outages_by_hops"`
	}
	classPolicyDocument struct {
		Class     networks.Class `json:"class"`
		R1        float64        `json:"r1"`
		Preempted float64        `json:"preempted"`
	}
	revenueDocument struct {
		Earned       float64 `json:"earned"`
		EarnedAsGold float64 `json:"earned_as_gold"`
		Lost         float64 `json:"lost"`
		CostSaved    float64 `json:"cost_saved"`
		Gain         float64 `json:"gain"`
	}
)

// Document is what "check --json" prints, with so many of the worst pairs.
func (c *Result) Document(worst int) checkDocument {
	doc := checkDocument{
		Valid: c.Verdict.Valid, Problems: append([]string{}, c.Verdict.Problems...), Model: c.Design.Model,
		R1: c.Verdict.R1, R2: map[string]r2Document{}, Unprotected: append([][]string{}, c.Verdict.Unprotected...),
	}
	doc.UnprotectedNodes, doc.Services, doc.Sites = c.Design.UnprotectedNodes, c.Services, []siteDocument{}
	for _, s := range c.Sites[:min(worst, len(c.Sites))] {
		doc.Sites = append(doc.Sites, siteDocument{c.Design.Network.Nodes[s.Node].ID, s.Down, s.Transit, s.Ending})
	}
	for _, r2 := range c.R2 {
		doc.R2[r2.Mechanism.String()] = newR2Document(c.Design, r2, worst)
	}
	for n, p := range c.Preemption {
		policy := policyDocument{
			Policy: n + 1, SpareFirst: p.Policy.SpareFirst, SilverSeizes: p.Policy.SilverSeizes,
			Classes: []classPolicyDocument{}, EconomySeized: p.Seized, EconomyOutages: []float64{},
		}
		for _, class := range p.Classes {
			policy.Classes = append(policy.Classes, classPolicyDocument(class))
		}
		for hops := range longestEconomyPath(c.Design) {
			policy.EconomyOutages = append(policy.EconomyOutages, p.EconomyOutages(hops+1))
		}
		doc.Preemption = append(doc.Preemption, policy)
	}
	if r := c.Revenue; r != nil {
		doc.Revenue = &revenueDocument{r.Earned, r.EarnedAsGold, r.Lost(), r.CostSaved, r.Gain()}
	}
	return doc
}

func newR2Document(d *design.Design, r2 *restorability.R2, worst int) r2Document {
	doc := r2Document{
		Average: r2.Average, Min: r2.Min, Unrestored: r2.Unrestored, R1: r2.R1, Unproven: r2.Unproven, Histogram: r2.Histogram,
		Worst: []cutPairDocument{}, Classes: []classR2Document{}, Spans: []spanR2Document{},
	}
	for _, p := range r2.Worst(worst) {
		doc.Worst = append(doc.Worst, cutPairDocument{[2]string{d.Spans[p.First].ID, d.Spans[p.Second].ID}, p.Protected, p.Down, p.R2()})
	}
	for _, class := range r2.ByClass {
		doc.Classes = append(doc.Classes, classR2Document(class))
	}
	for k, share := range r2.PerSpan {
		doc.Spans = append(doc.Spans, spanR2Document{d.Spans[k].ID, share})
	}
	return doc
}

func longestEconomyPath(d *design.Design) (hops int) {
	for _, route := range d.WorkingRoutes {
		if route.Class == networks.Economy {
			hops = max(hops, len(route.Spans))
		}
	}
	return hops
}
