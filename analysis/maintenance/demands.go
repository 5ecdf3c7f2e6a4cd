package maintenance

import (
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Down names the demands that each of some failures would leave down during a
// job. Unlike a Field, it counts every class, and each unit once. It leaves
// out the economy units that restoration seizes on other spans.
func (p *Planner) Down(job Job, failures ...networks.Failure) ([][]restorability.DemandLoss, error) {
	return p.down([]Job{job}, failures)
}

func (p *Planner) down(jobs []Job, failures []networks.Failure) ([][]restorability.DemandLoss, error) {
	window, err := p.open(jobs)
	losses := make([][]restorability.DemandLoss, len(failures))
	for n := 0; n < len(failures) && err == nil; n++ {
		losses[n], err = window.Down(failures[n])
	}
	return losses, err
}

// SiteRisk is the effect of losing one node during work.
type SiteRisk struct {
	Node int
	// Down demand units stay down, apart from those that end at the node. Added
	// is the part of them that its loss would not cause without the work.
	Down, Added int
}

// SiteRisks lists the nodes whose loss a job makes worse, the most added first.
func (p *Planner) SiteRisks(job Job) (risks []SiteRisk, err error) {
	sites := slices.Collect(p.design.Network.Failures(networks.NodeLoss))
	usual, err := p.down(nil, sites)
	if err != nil {
		return nil, err
	}
	during, err := p.Down(job, sites...)
	if err != nil {
		return nil, err
	}
	for node := range sites {
		if down, alone := avoidable(during[node]), avoidable(usual[node]); down > alone {
			risks = append(risks, SiteRisk{node, down, down - alone})
		}
	}
	slices.SortStableFunc(risks, func(a, b SiteRisk) int { return b.Added - a.Added })
	return risks, nil
}

func avoidable(losses []restorability.DemandLoss) (units int) {
	for _, loss := range losses {
		if !loss.AtSite {
			units += loss.Units
		}
	}
	return units
}
