package reliability

import (
	"fmt"
	"strings"
	"testing"
)

func referenceSID(nodes int, beta, delta, t float64) SID {
	return SID{Nodes: nodes, BetaF: 0.001, Beta: beta, Delta: delta, C: 1, T: t, TR: 0.01}
}

func compareSID(t *testing.T, s SID, want [8]float64) *SIDResult {
	t.Helper()
	r := must(s.Solve(t.Context()))
	for i, got := range []float64{r.POperational, r.PModerate, r.PSevere, r.PDisc, r.MTTFSevere, r.MTTFDisc, r.MTTRModerate, r.MTTRSevere} {
		near(t, fmt.Sprintf("output %d of %+v", i, s), got, want[i])
	}
	return r
}

func TestSIDReferenceValues(t *testing.T) {
	for s, want := range map[SID][8]float64{
		referenceSID(8, 1, 5, 0.5):     {0.9831915450, 0.004691006768, 9.163246245e-6, 0.01210828499, 6036.903716, 8158.807925, 2.784131456, 49.65121229},
		referenceSID(8, 1, 400, 50):    {0.9999795773, 2.040035181e-5, 3.138212547e-13, 2.237258203e-8, 2.117611617e9, 4.469756671e9, 0.002902838371, 0.03263082448},
		referenceSID(32, 20, 100, 0.5): {0.9982209599, 0.001358703382, 1.039053451e-14, 4.203367014e-4, 237804.4708, 237804.5172, 1.451420053, 44.54888349},
	} {
		if got, states := compareSID(t, s, want).States, map[int]int{8: 25, 32: 289}[s.Nodes]; got != states {
			t.Errorf("%d nodes have %d states, want %d", s.Nodes, got, states)
		}
	}
}

func TestRequiredDelta(t *testing.T) {
	for s, want := range map[SID]float64{
		referenceSID(8, 1, 0, 0.5):  55.00282006,
		referenceSID(8, 20, 0, 0.5): 9.203831370,
		referenceSID(32, 1, 0, 0.5): 86.90784382,
	} {
		near(t, fmt.Sprint("δ/β of ", s), must(s.RequiredDelta(t.Context(), 1e-5))/s.Beta, want)
	}
	// The first infection alone takes 125 on average, and a restoration 100.
	near(t, "δ for a target that is always met", must(referenceSID(8, 1, 0, 0.5).RequiredDelta(t.Context(), 0.5)), 0)
	if got, err := referenceSID(8, 1, 0, 0.5).RequiredDelta(t.Context(), 1e-200); err == nil {
		t.Errorf("an unreachable target gave %v", got)
	}
}

// nodeMoves is the model with a letter, S, I or D, for each node. The empty ring is a disconnection.
func (s SID) nodeMoves(ring string, add func(string, float64)) {
	if ring == "" {
		add(strings.Repeat("S", s.Nodes), s.TR)
	}
	for i, node := range ring {
		become := func(letter string, rate float64) {
			next := ring[:i] + letter + ring[i+1:]
			if strings.Count(next, "D") == 2 || !strings.Contains(next, "S") {
				next = ""
			}
			add(next, rate)
		}
		neighbours := string([]byte{ring[(i+1)%s.Nodes], ring[(i+s.Nodes-1)%s.Nodes]})
		switch {
		case strings.Count(ring, "S") == s.Nodes:
			become("I", s.BetaF)
		case node == 'S' && strings.Contains(neighbours, "I"):
			become("I", s.Beta*float64(strings.Count(neighbours, "I")))
		case node == 'I':
			become("D", s.C)
		}
		if node != 'S' && strings.Contains(neighbours, "S") {
			become("S", map[rune]float64{'I': s.Delta, 'D': s.T}[node])
		}
	}
}

func TestSIDMatchesANodeByNodeChain(t *testing.T) {
	const operational, moderate, severe, disconnection = 0, 1, 2, 3
	for n := 3; n <= 7; n++ {
		s := SID{Nodes: n, BetaF: 0.03, Beta: 1.7, Delta: 2.3, C: 0.4, T: 0.9, TR: 0.11}
		chain, rings := explore(strings.Repeat("S", n), s.nodeMoves)
		class := func(i int) int {
			switch faulty := n - strings.Count(rings[i], "S"); {
			case rings[i] == "":
				return disconnection
			case 2*faulty >= n:
				return severe
			default:
				return min(faulty, moderate)
			}
		}
		var p, repair [4]float64
		toHealthy := chain.timesTo(func(i int) bool { return class(i) == operational })
		for i, probability := range chain.stationary() {
			p[class(i)] += probability
			repair[class(i)] += probability * toHealthy[i]
		}
		compareSID(t, s, [8]float64{
			p[operational], p[moderate], p[severe], p[disconnection],
			chain.timesTo(func(i int) bool { return class(i) >= severe })[0],
			chain.timesTo(func(i int) bool { return class(i) == disconnection })[0],
			repair[moderate] / p[moderate], repair[severe] / p[severe],
		})
	}
}

// Here a severe infection is rarer than a float64 can say.
func TestLargeSIDRingWithFastRepair(t *testing.T) {
	s := referenceSID(128, 1, 1e13, 0.5)
	r := must(s.Solve(t.Context()))
	near(t, "p_severe", r.PSevere, 0)
	near(t, "p_disc against its limit", r.PDisc, 128*s.BetaF/s.TR*2*s.Beta*s.C*s.C/1e39)
	near(t, "p_disc against mttf_disc", r.PDisc, 1/(1+s.TR*r.MTTFDisc))
	// A moderate infection is one node, disabled for c/t as long as it is infected.
	near(t, "mttr_moderate", r.MTTRModerate, 2./3/s.T)
	s.Delta *= 100
	near(t, "mttr_severe, in proportion to 1/δ,", r.MTTRSevere, 100*must(s.Solve(t.Context())).MTTRSevere)
}

func BenchmarkSID(b *testing.B) {
	for _, nodes := range []int{32, 128, 512} {
		b.Run(fmt.Sprint(nodes), func(b *testing.B) {
			for b.Loop() {
				must(referenceSID(nodes, 20, 100, 0.5).Solve(b.Context()))
			}
		})
	}
}
