package reliability

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/spanplan/spanplan/analysis/reliability/internal/markov"
)

// DRDA is a double ring with dual attachment: K nodes and 2K links, which form
// two p-cycles and fail and are repaired independently. At most four links are
// ever down, and two on each cycle count as a disconnection.
//
// The model is from P. M. Santiago del Río et al., "A reliability analysis of
// Double-Ring topologies with Dual Attachment using p-cycles for optical metro
// networks", Computer Networks.
type DRDA struct {
	// K is at least 4. The topology itself needs a multiple of 4; the chain does not.
	K int
	// MTBFDays and MTTRDays are the mean times to failure and to repair of one link.
	MTBFDays, MTTRDays float64
	// Variant is Described if empty.
	Variant Variant
}

// Variant names a reading of the DRDA paper.
type Variant string

const (
	// Described is the chain that the paper describes.
	Described Variant = "described"
	// PaperNumbers is a chain fitted to the paper's printed results. It lets two
	// links fail in one step, so it is for comparison only, never for planning.
	PaperNumbers Variant = "paper-numbers"
)

// DRDAState is a number of failed links on each of the two cycles.
type DRDAState struct {
	// Failed has the larger number first.
	Failed [2]int
	// BackupNeed is in units of one link's working capacity. It is +Inf in a disconnection.
	BackupNeed  float64
	Probability float64
}

// drdaStates begins with the fault-free state and ends with the disconnection.
var drdaStates = [...]DRDAState{
	{Failed: [2]int{0, 0}, BackupNeed: 0},
	{Failed: [2]int{1, 0}, BackupNeed: 0.5},
	{Failed: [2]int{1, 1}, BackupNeed: 1},
	{Failed: [2]int{2, 0}, BackupNeed: 1},
	{Failed: [2]int{3, 0}, BackupNeed: 1.5},
	{Failed: [2]int{4, 0}, BackupNeed: 2},
	{Failed: [2]int{2, 1}, BackupNeed: 3},
	{Failed: [2]int{3, 1}, BackupNeed: 4},
	{Failed: [2]int{2, 2}, BackupNeed: math.Inf(1)},
}

const (
	disconnected = len(drdaStates) - 1
	mostFailed   = 4
)

// DRDAResult is a solved [DRDA].
type DRDAResult struct {
	// MTTD is the mean time in days from no failure to a disconnection.
	MTTD float64
	// Unavailability is the long-run share of time in a disconnection.
	Unavailability float64
	// States are in order of backup need.
	States []DRDAState

	chain *markov.Chain
}

// Validate reports an impossible or oversized parameter.
func (d DRDA) Validate() error {
	if d.Variant != "" && d.Variant != Described && d.Variant != PaperNumbers {
		return fmt.Errorf("variant is %q: give %s or %s", d.Variant, Described, PaperNumbers)
	}
	return cmp.Or(checkRange("k", float64(d.K), 4, 1e6), checkPositive("mtbf_days", d.MTBFDays), checkPositive("mttr_days", d.MTTRDays))
}

// Solve computes the long-run behaviour.
func (d DRDA) Solve(ctx context.Context) (*DRDAResult, error) {
	if err := d.Validate(); err != nil {
		return nil, err
	}
	r := &DRDAResult{chain: d.chain()}
	pi, err := r.chain.Stationary(ctx)
	if err != nil {
		return nil, err
	}
	times, err := r.chain.MeanTimesTo(ctx, markov.Only(disconnected))
	if err != nil {
		return nil, err
	}
	for i, state := range drdaStates {
		state.Probability = pi.Probability(markov.Only(i))
		r.States = append(r.States, state)
	}
	r.MTTD, r.Unavailability = times[0], r.States[disconnected].Probability
	return r, nil
}

// BeyondCutoff returns the share of time for which five or more of the links
// would really be down. The chain ignores this, and misleads unless it is small.
// It is NaN for impossible parameters.
func (d DRDA) BeyondCutoff() float64 {
	if d.K < 4 || !(d.MTBFDays > 0 && d.MTTRDays > 0) || math.IsInf(d.MTBFDays, 1) {
		return math.NaN()
	}
	// The tail of the binomial distribution.
	return mathext.RegIncBeta(mostFailed+1, float64(2*d.K-mostFailed), 1/(1+d.MTBFDays/d.MTTRDays))
}

func (d DRDA) chain() *markov.Chain {
	number := map[[2]int]int{}
	for i, state := range drdaStates {
		number[state.Failed] = i
	}
	c := markov.New(len(drdaStates))
	for i, state := range drdaStates {
		to := func(m, n int, rate float64) {
			if j, exists := number[[2]int{max(m, n), min(m, n)}]; exists {
				c.Add(i, j, rate)
			}
		}
		m, n := state.Failed[0], state.Failed[1]
		if d.Variant == PaperNumbers && m == 1 && n == 0 {
			to(2, 1, float64(2*(d.K-1))/d.MTBFDays)
		} else {
			to(m+1, n, float64(d.K-m)/d.MTBFDays)
		}
		to(m, n+1, float64(d.K-n)/d.MTBFDays)
		to(m-1, n, float64(m)/d.MTTRDays)
		to(m, n-1, float64(n)/d.MTTRDays)
	}
	return c
}

// Survival returns the probabilities that a ring with no failure has not, and
// has, been disconnected within a number of days. Each is accurate when small.
func (r *DRDAResult) Survival(days float64) (survival, disconnection float64, err error) {
	if err := checkRange("t_days", days, 0, mostPositive); err != nil {
		return 0, 0, err
	}
	disconnection, survival = r.chain.ReachedBy(0, markov.Only(disconnected), days)
	return survival, disconnection, nil
}

// Saturation returns the share of time for which the need for backup capacity
// is above backup, in units of one link's working capacity.
func (r *DRDAResult) Saturation(backup float64) (float64, error) {
	if err := checkRange("backup", backup, 0, mostPositive); err != nil {
		return 0, err
	}
	total := 0.0
	for _, state := range r.States {
		if state.BackupNeed > backup {
			total += state.Probability
		}
	}
	return min(total, 1), nil
}

// DRDATarget is what a ring must achieve. A nil field asks for nothing.
type DRDATarget struct {
	// MTTD is the least mean time to disconnection, in days.
	MTTD *float64
	// Unavailability is the greatest allowed.
	Unavailability *float64
	// Survival is the least probability of no disconnection within Days.
	Survival *float64
	Days     float64
	// Saturation is the greatest allowed with Backup capacity.
	Saturation *float64
	Backup     float64
}

// LongestRepair returns the MTTR in days up to which every target is met, or
// +Inf if they always are. It ignores d.MTTRDays.
func (d DRDA) LongestRepair(ctx context.Context, target DRDATarget) (float64, error) {
	d.MTTRDays = 1
	if err := cmp.Or(d.Validate(), target.validate()); err != nil {
		return 0, err
	}
	// With very slow repair the chain lingers at its cut-off and seems to improve
	// again, so the search starts well short of that and takes small steps.
	start := max(d.MTBFDays/float64(100*d.K), leastPositive)
	longest, err := boundary(func(mttr float64) (float64, error) {
		d.MTTRDays = mttr
		r, err := d.Solve(ctx)
		if err != nil {
			return 0, err
		}
		return target.excess(r)
	}, start, 1.2)
	if err == nil && longest == 0 {
		err = fmt.Errorf("no repair time of %g days or more meets the target: relax it", leastPositive)
	}
	return longest, err
}

func (t DRDATarget) validate() error {
	if t.MTTD == nil && t.Unavailability == nil && t.Survival == nil && t.Saturation == nil {
		return errors.New("there is no target: give one for MTTD, unavailability, survival or saturation")
	}
	given := func(check func(string, float64) error, name string, value *float64) error {
		if value == nil {
			return nil
		}
		return check(name, *value)
	}
	return cmp.Or(
		given(checkPositive, "target_mttd", t.MTTD),
		given(checkTarget, "target_unavailability", t.Unavailability),
		given(checkTarget, "target_survival", t.Survival),
		given(checkTarget, "target_saturation", t.Saturation),
	)
}

// excess is the logarithm of the largest factor by which a target is missed.
func (t DRDATarget) excess(r *DRDAResult) (float64, error) {
	worst := 0.0
	if t.MTTD != nil {
		worst = *t.MTTD / r.MTTD
	}
	if t.Unavailability != nil {
		worst = max(worst, r.Unavailability / *t.Unavailability)
	}
	if t.Survival != nil {
		survival, disconnection, err := r.Survival(t.Days)
		if err != nil {
			return 0, err
		}
		// Odds keep their digits whether the target is near 0 or near 1.
		worst = max(worst, disconnection/survival*(*t.Survival/(1-*t.Survival)))
	}
	if t.Saturation != nil {
		saturation, err := r.Saturation(t.Backup)
		if err != nil {
			return 0, err
		}
		worst = max(worst, saturation / *t.Saturation)
	}
	return math.Log(worst), nil
}
