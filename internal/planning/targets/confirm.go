package targets

import (
	"context"
	"fmt"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Confirm measures a valid design again, under the rates that it records, and
// says which of the targets that it claims to meet it misses.
func Confirm(ctx context.Context, d *design.Design, checker restorability.Options) (problems []string, err error) {
	if d.Targets == nil {
		return nil, nil
	}
	scenario, err := Assumed(d, failures.DefaultScenario())
	if err != nil {
		return nil, err
	}
	scenario.Checker = checker
	result, err := availability.Analyse(ctx, d, scenario, 0)
	if err != nil {
		return nil, err
	}
	// Demands that share an id and ends may differ in level, and a claim is for one level.
	type claim struct {
		serviceKey
		level string
	}
	least := map[claim]float64{}
	for _, r := range result.Demands {
		level := levelIn(d.Model, networks.Demand{Class: r.Class, Protection: r.Protection})
		key, down := claim{keyOf(r.ID, r.From, r.To), level.String()}, r.Unavailability+r.ErrorBound
		if known, seen := least[key]; !seen || down < known {
			least[key] = down
		}
	}
	for _, t := range d.Targets.Services {
		switch down, carried := least[claim{keyOf(t.Demand, t.From, t.To), t.Level}]; {
		case !carried:
			problems = append(problems, fmt.Sprintf("%s has an availability target, but is not carried as %s", nameOf(t.Demand, t.From, t.To), t.Level))
		case down > (1-t.Target/100)*(1+sumsDiffer):
			problems = append(problems, fmt.Sprintf("%s is said to meet %v%%, but only %s%% is assured", nameOf(t.Demand, t.From, t.To), t.Target, percent(down)))
		}
	}
	return problems, nil
}

// sumsDiffer is the relative difference between two sums of the same probabilities.
const sumsDiffer = 1e-9

type serviceKey struct{ id, a, b string }

func keyOf(id, from, to string) serviceKey { return serviceKey{id, min(from, to), max(from, to)} }

func nameOf(id, from, to string) string {
	if id == "" {
		return fmt.Sprintf("the demand from %s to %s", from, to)
	}
	return fmt.Sprintf("%s (%s to %s)", id, from, to)
}
