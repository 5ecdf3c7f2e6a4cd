package services

import (
	"fmt"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

// TargetRows says what each service with an availability target was given.
func TargetRows(d *design.Design) [][]string {
	rows := [][]string{{"Service", "Target", "Protection", "Available, at least"}}
	if d.Targets == nil {
		return rows
	}
	for _, t := range d.Targets.Services {
		rows = append(rows, []string{
			study.DemandName(t.Demand, t.From, t.To), fmt.Sprintf("%.12g%%", t.Target), t.Level, words.Availability(min(1, t.Unavailability+t.ErrorBound)),
		})
	}
	return rows
}

// TargetSentences say that the targets are met, under which mechanism, and at what cost.
func TargetSentences(d *design.Design) []string {
	t := d.Targets
	if t == nil {
		return nil
	}
	met := "Every availability target is met, error bound included"
	if t.Mechanism != "" {
		met += ", under the " + t.Mechanism + " mechanism"
	}
	lines := []string{met + "."}
	switch {
	case t.AddedCost == nil:
	case *t.AddedCost > 0:
		lines = append(lines, "The targets add "+study.Money(d.Network, *t.AddedCost)+" to the cost.")
	case *t.AddedCost < 0:
		lines = append(lines, "The targets save "+study.Money(d.Network, -*t.AddedCost)+", against the cheapest design found without them.")
	default:
		lines = append(lines, "The targets add nothing to the cost.")
	}
	var bare []string
	for _, service := range t.Services {
		var class networks.Class
		isClass := class.UnmarshalText([]byte(service.Level)) == nil
		if service.Level == string(networks.Unprotected) || isClass && d.Model.CutsSurvived(class) == 0 {
			bare = append(bare, study.DemandName(service.Demand, service.From, service.To))
		}
	}
	if len(bare) > 0 {
		lines = append(lines, "Not protected, since the target is met without it: "+words.FirstFew(bare)+".")
	}
	return lines
}
