package reliability

import (
	"fmt"
	"math"
	"math/bits"
	"testing"
)

func ringResults(g Ring) map[string]RingResult {
	byName := map[string]RingResult{}
	for _, result := range must(g.Solve()) {
		byName[result.Name] = result
	}
	return byName
}

func TestRingReferenceValues(t *testing.T) {
	rings := []Ring{{5, 2, 2, 0.9}, {20, 10, 5, 0.995}, {16, 8, 4, 0.99999}}
	for name, want := range map[string][3]float64{
		"upsr_all":          {0.1461750796, 0.008685877919, 2.399664025e-8},
		"blsr_all":          {0.02748658960, 8.659871382e-5, 4.799292065e-13},
		"pcycle_all":        {0.2846017607, 0.02188917954, 6.438484997e-8},
		"upsr_two":          {0.05149000000, 0.001792758334, 4.799664013e-9},
		"blsr_two":          {0.008090200000, 1.360511818e-5, 7.199382033e-14},
		"pcycle_on":         {0.07190200000, 0.002473520484, 6.599392033e-9},
		"pcycle_straddling": {0.005149000000, 8.963791672e-6, 4.799664013e-14},
	} {
		for i, g := range rings {
			near(t, fmt.Sprint(name, g), ringResults(g)[name].U, want[i])
		}
	}
}

// ringEvents decides each event from the fibres that are down, one bit for
// each span. The working path is spans 0 to Hops−1.
func ringEvents(g Ring, working, spare, straddling uint) map[string]bool {
	count, path := bits.OnesCount, uint(1)<<g.Hops-1
	cut, hit := working&spare, working&path
	oneCutOnly := count(cut) == 1 && working == spare
	return map[string]bool{
		"upsr_all": working == 0 || spare == 0 || oneCutOnly,
		"blsr_all": cut == 0 || oneCutOnly,
		"pcycle_all": count(working)+count(straddling) == 0 ||
			count(working)+count(straddling) == 1 && spare&^working == 0,
		"upsr_two":  hit == 0 || spare&^path == 0,
		"blsr_two":  cut&path == 0 || count(hit) == 1 && spare == hit,
		"pcycle_on": hit == 0 || count(hit) == 1 && spare&^hit == 0,
		// The connection rides the first straddling span.
		"pcycle_straddling": straddling&1 == 0 || spare&path == 0 || spare&^path == 0,
	}
}

func enumerateFibres(g Ring) map[string]float64 {
	success, fibres, ring := map[string]float64{}, 2*g.Nodes+g.Straddlers, uint(1)<<g.Nodes-1
	for down := range uint(1) << fibres {
		failed := float64(bits.OnesCount(down))
		p := math.Pow(1-g.R, failed) * math.Pow(g.R, float64(fibres)-failed)
		for name, succeeds := range ringEvents(g, down&ring, down>>g.Nodes&ring, down>>(2*g.Nodes)) {
			if succeeds {
				success[name] += p
			}
		}
	}
	return success
}

func TestRingFormulasMatchEnumeration(t *testing.T) {
	for n := 3; n <= 6; n++ {
		for l := range min(n*(n-3)/2, 3) + 1 {
			for k := 1; k < n; k++ {
				g := Ring{n, l, k, 0.83}
				want := enumerateFibres(g)
				for name, got := range ringResults(g) {
					if longWay := 2*k > n && (name == "blsr_two" || name == "pcycle_straddling"); got.Applies == longWay {
						t.Errorf("%s of %v: Applies is %v", name, g, got.Applies)
					}
					if got.Applies && (l > 0 || name != "pcycle_straddling") {
						near(t, fmt.Sprint("R ", name, g), got.R, want[name])
						near(t, fmt.Sprint("U ", name, g), got.U, 1-want[name])
					}
				}
			}
		}
	}
}

func TestRingsRankAsPublished(t *testing.T) {
	for n := 4; n <= 30; n++ {
		for k := 1; 2*k <= n; k++ {
			for _, r := range []float64{0.9, 0.99, 0.9999} {
				results := ringResults(Ring{n, 2, k, r})
				u := func(name string) float64 { return results[name].U }
				ranked := u("blsr_all") < u("upsr_all") && u("upsr_all") < u("pcycle_all") &&
					u("pcycle_on") >= max(u("upsr_two"), u("blsr_two")) && u("pcycle_straddling") < u("upsr_two") &&
					u("pcycle_straddling") <= u("blsr_two") && (u("pcycle_straddling") == u("blsr_two")) == (k == 1)
				if !ranked {
					t.Errorf("N=%d, k=%d, r=%v: %v", n, k, r, results)
				}
			}
		}
	}
}

func TestRingsAtTheEndsOfTheRange(t *testing.T) {
	for _, r := range []float64{0, 1} {
		for name, got := range ringResults(Ring{10000, 5, 2, r}) {
			if got.R != r || got.U != 1-r {
				t.Errorf("%s at r = %v: %+v", name, r, got)
			}
		}
	}
	// To first order, U is k(N−k)·q³ and R is r^k + r^(N−k).
	near(t, "U", ringResults(Ring{5, 1, 2, 0.999999999999})["pcycle_straddling"].U, 6e-36)
	near(t, "R", ringResults(Ring{10000, 1, 2, 1e-100})["upsr_two"].R, 1e-200)
}
