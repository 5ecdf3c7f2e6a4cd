package reliability

import (
	"fmt"
	"math"
	"math/bits"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func survivalOf(r *DRDAResult, days float64) float64 {
	survival, _, err := r.Survival(days)
	return must(survival, err)
}

func TestDRDAReferenceValues(t *testing.T) {
	survival := func(r *DRDAResult) float64 { return survivalOf(r, 360) }
	saturation := func(b float64) func(*DRDAResult) float64 {
		return func(r *DRDAResult) float64 { return must(r.Saturation(b)) }
	}
	unavailability := func(r *DRDAResult) float64 { return r.Unavailability }
	mttd := func(r *DRDAResult) float64 { return r.MTTD }
	for _, c := range []struct {
		k                       int
		mtbf, mttr              float64
		output                  func(*DRDAResult) float64
		described, paperNumbers float64 // computed independently
		digits, published       string  // as the paper prints it
	}{
		{8, 15, 1, survival, 0.001156270560, 1.595801965e-10, "%.3e", "1.596e-10"},
		{8, 30, 1, survival, 0.4706652670, 0.01089295765, "%.3f", "0.011"},
		{8, 90, 1, survival, 0.9861342972, 0.7961680200, "%.3f", "0.796"},
		{8, 180, 1, survival, 0.9990340919, 0.9700431346, "%.3f", "0.970"},
		{8, 60, 0.25, saturation(1), 3.841519991e-5, 0.001282861737, "%.2e", "1.28e-03"},
		{8, 60, 0.25, saturation(4), 2.210946757e-7, 9.172759280e-6, "%.2e", "9.17e-06"},
		{8, 60, 0.25, unavailability, 2.210946757e-7, 9.172759280e-6, "%.2e", "9.17e-06"},
		{8, 60, 0.5, mttd, 38526.75590, 1803.677959, "", ""},
		{8, 60, 1, mttd, 5614.771044, 502.4521133, "", ""},
		{32, 60, 0.5, mttd, 197.8781112, 33.57486682, "", ""},
	} {
		d := DRDA{K: c.k, MTBFDays: c.mtbf, MTTRDays: c.mttr}
		near(t, fmt.Sprint(d), c.output(must(d.Solve(t.Context()))), c.described)
		d.Variant = PaperNumbers
		got := c.output(must(d.Solve(t.Context())))
		near(t, fmt.Sprint(d), got, c.paperNumbers)
		if c.published != "" && fmt.Sprintf(c.digits, got) != c.published {
			t.Errorf("%v gives %v, and the paper %s", d, got, c.published)
		}
	}
}

func TestDRDAChanceOfFiveFailures(t *testing.T) {
	for mttr, want := range map[float64]string{0.5: "1.6e-07", 1: "4.4e-06", 7: "2.0e-02"} {
		if got := fmt.Sprintf("%.1e", DRDA{K: 8, MTBFDays: 60, MTTRDays: mttr}.BeyondCutoff()); got != want {
			t.Errorf("MTTR %v: got %s, want %s", mttr, got, want)
		}
	}
}

// The unlumped state has one bit for each link, set while it is down.
func TestDRDAMatchesALinkByLinkChain(t *testing.T) {
	const mtbf, mttr, days = 10.0, 0.7, 25.0
	for k := 4; k <= 5; k++ {
		chain, states := explore(uint(0), func(down uint, add func(uint, float64)) {
			for link := range 2 * k {
				if down>>link&1 == 1 {
					add(down&^(1<<link), 1/mttr)
				} else if bits.OnesCount(down) < 4 {
					add(down|1<<link, 1/mtbf)
				}
			}
		})
		failed := func(i int) [2]int {
			m, n := bits.OnesCount(states[i]>>k), bits.OnesCount(states[i]&(1<<k-1))
			return [2]int{max(m, n), min(m, n)}
		}
		isOutage := func(i int) bool { return failed(i) == [2]int{2, 2} }

		r, lumped := must(DRDA{K: k, MTBFDays: mtbf, MTTRDays: mttr}.Solve(t.Context())), map[[2]int]float64{}
		for i, p := range chain.stationary() {
			lumped[failed(i)] += p
		}
		for _, state := range r.States {
			near(t, fmt.Sprint("π", state.Failed), state.Probability, lumped[state.Failed])
		}
		near(t, "MTTD", r.MTTD, chain.timesTo(isOutage)[0])

		var scaled, after mat.Dense
		scaled.Apply(func(i, _ int, rate float64) float64 {
			if isOutage(i) {
				return 0
			}
			return rate * days
		}, chain.generator)
		after.Exp(&scaled)
		survival := 0.0
		for i := range states {
			if !isOutage(i) {
				survival += after.At(0, i)
			}
		}
		near(t, "survival", survivalOf(r, days), survival)
	}
}

// With ρ = MTTR/MTBF tiny, π(2:2) is C(k,2)²·ρ⁴.
func TestDRDAIsAccurateFarBelowMachineEpsilon(t *testing.T) {
	near(t, "unavailability", must(DRDA{K: 8, MTBFDays: 1e10, MTTRDays: 0.01}.Solve(t.Context())).Unavailability, 28*28*1e-48)
}

// Each target is a reference value, so the answer is the MTTR that gave it.
func TestLongestRepair(t *testing.T) {
	for _, c := range []struct {
		mtbf   float64
		target DRDATarget
		want   float64
	}{
		{60, DRDATarget{MTTD: new(5614.771044)}, 1},
		{60, DRDATarget{Unavailability: new(2.210946757e-7)}, 0.25},
		{60, DRDATarget{Saturation: new(3.841519991e-5), Backup: 1}, 0.25},
		{30, DRDATarget{Survival: new(0.4706652670), Days: 360}, 1},
		{60, DRDATarget{MTTD: new(38526.75590), Unavailability: new(1e-3)}, 0.5},
		{60, DRDATarget{Unavailability: new(0.9)}, math.Inf(1)},
		{60, DRDATarget{Survival: new(0.5)}, math.Inf(1)},
	} {
		near(t, "the longest repair", must(DRDA{K: 8, MTBFDays: c.mtbf}.LongestRepair(t.Context(), c.target)), c.want)
	}
	for _, target := range []DRDATarget{{}, {Unavailability: new(1e-200)}} {
		if got, err := (DRDA{K: 8, MTBFDays: 60}).LongestRepair(t.Context(), target); err == nil {
			t.Errorf("an absent or unreachable target gave %v", got)
		}
	}
}
