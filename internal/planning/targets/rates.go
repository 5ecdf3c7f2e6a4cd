package targets

import (
	"cmp"
	"fmt"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
)

const secondsPerHour = 3600

func ratesOf(s failures.Scenario) *design.Rates {
	rates := &design.Rates{
		MTTRHours: s.MTTR, MTBFHours: s.MTBF, NodeMTBFHours: s.NodeMTBF, NodeMTTRHours: s.NodeMTTR,
		RestorationTimeSeconds: s.RestorationTime * secondsPerHour,
	}
	if s.MTBF == 0 {
		rates.KmPerCut = s.LengthPerCut
	}
	return rates
}

// Assumed returns the scenario under which a design met its targets. Whatever
// the design does not record stays as it is in s.
func Assumed(d *design.Design, s failures.Scenario) (failures.Scenario, error) {
	if d.Targets == nil {
		return s, nil
	}
	if r := d.Targets.Rates; r != nil {
		s.MTTR, s.MTBF, s.LengthPerCut = r.MTTRHours, r.MTBFHours, cmp.Or(r.KmPerCut, s.LengthPerCut)
		s.NodeMTBF, s.NodeMTTR = r.NodeMTBFHours, r.NodeMTTRHours
		s.RestorationTime = r.RestorationTimeSeconds / secondsPerHour
	}
	var err error
	if d.Targets.Mechanism != "" {
		err = s.Mechanism.UnmarshalText([]byte(d.Targets.Mechanism))
	}
	if err == nil {
		_, err = s.Events(d.Network)
	}
	if err != nil {
		return s, fmt.Errorf("the design's \"targets\": %w", err)
	}
	return s, nil
}
