package reliability

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/spanplan/spanplan/analysis/reliability/internal/markov"
)

// maxSIDNodes keeps a solve to seconds: time grows as the fourth power of the
// number of nodes, and memory as the third.
const maxSIDNodes = 512

// SID is a GMPLS ring whose nodes are susceptible (healthy), infected (the
// control plane is down) or disabled (the data plane is down too). The faulty
// nodes form one arc. Two disabled nodes, or no healthy one, are a disconnection.
// All rates are positive and share one unit of time.
//
// The model is from Optical Switching and Networking 9(1), 2012, pp. 39–51,
// doi:10.1016/j.osn.2011.04.002, and follows its prose where its Table 3 differs.
type SID struct {
	// Nodes is from 3 to 512.
	Nodes int
	// BetaF is the rate at which each node of a healthy ring is infected by itself.
	BetaF float64
	// Beta is the rate at which an infected node infects a healthy neighbour.
	Beta float64
	// Delta and T are the repair rates of an infected and of a disabled node
	// that has a healthy neighbour.
	Delta, T float64
	// C is the rate at which an infected node becomes disabled.
	C float64
	// TR is the rate at which a disconnected ring is wholly restored.
	TR float64
}

// SIDResult is a solved [SID]. A ring is operational with no faulty node,
// moderately infected with fewer than half, and severely with half or more.
type SIDResult struct {
	// States is the size of the chain.
	States int
	// The long-run shares of time, which add up to 1.
	POperational, PModerate, PSevere, PDisc float64
	// MTTFSevere is the mean time from a healthy ring to a severe infection or a
	// disconnection, and MTTFDisc to a disconnection.
	MTTFSevere, MTTFDisc float64
	// MTTRModerate and MTTRSevere are the mean times to a healthy ring, from a
	// random moment spent in the class.
	MTTRModerate, MTTRSevere float64
}

// arc is the faulty nodes: a disabled node or none, between two runs of infected ones.
type arc struct{ shorter, disabled, longer int }

func (a arc) size() int { return a.shorter + a.disabled + a.longer }

// The first two states, to which the Markov solver lets any state lead cheaply.
const (
	healthy = 0
	disc    = 1
)

// Validate reports an impossible or oversized parameter.
func (s SID) Validate() error {
	return cmp.Or(checkRange("nodes", float64(s.Nodes), 3, maxSIDNodes),
		checkPositive("beta_f", s.BetaF), checkPositive("beta", s.Beta), checkPositive("delta", s.Delta),
		checkPositive("c", s.C), checkPositive("t", s.T), checkPositive("t_r", s.TR))
}

// Solve computes the long-run behaviour and the mean times.
func (s SID) Solve(ctx context.Context) (*SIDResult, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	arcs := s.arcs()
	chain := s.chain(arcs)
	moderate := func(i int) bool { return i > disc && 2*arcs[i].size() < s.Nodes }
	severeOrDisc := func(i int) bool { return 2*arcs[i].size() >= s.Nodes }
	severe := func(i int) bool { return i != disc && severeOrDisc(i) }

	pi, err1 := chain.Stationary(ctx)
	toSevere, err2 := chain.MeanTimesTo(ctx, severeOrDisc)
	toDisc, err3 := chain.MeanTimesTo(ctx, markov.Only(disc))
	toHealthy, err4 := chain.MeanTimesTo(ctx, markov.Only(healthy))
	if err := cmp.Or(err1, err2, err3, err4); err != nil {
		return nil, err
	}
	return &SIDResult{
		States:       len(arcs),
		POperational: pi.Probability(markov.Only(healthy)),
		PModerate:    pi.Probability(moderate),
		PSevere:      pi.Probability(severe),
		PDisc:        pi.Probability(markov.Only(disc)),
		MTTFSevere:   toSevere[healthy],
		MTTFDisc:     toDisc[healthy],
		MTTRModerate: pi.MeanWithin(moderate, toHealthy),
		MTTRSevere:   pi.MeanWithin(severe, toHealthy),
	}, nil
}

// RequiredDelta returns the least repair rate of infected nodes at which the
// share of time in a disconnection is at most target, or 0 if any rate will do.
// It ignores s.Delta.
func (s SID) RequiredDelta(ctx context.Context, target float64) (float64, error) {
	s.Delta = s.Beta
	if err := cmp.Or(s.Validate(), checkTarget("target_p_disc", target)); err != nil {
		return 0, err
	}
	arcs := s.arcs()
	least, err := boundary(func(delta float64) (float64, error) {
		s.Delta = delta
		pi, err := s.chain(arcs).Stationary(ctx)
		if err != nil {
			return 0, err
		}
		return math.Log(pi.Probability(markov.Only(disc)) / target), nil
	}, s.Delta, 0.1)
	if math.IsInf(least, 1) {
		return 0, fmt.Errorf("no repair rate up to %g meets the target of %g: relax it", mostPositive, target)
	}
	return least, err
}

// arcs lists the states by size, so that transitions join near numbers. A
// disconnection stands as the arc of the whole ring.
func (s SID) arcs() []arc {
	arcs := []arc{healthy: {}, disc: {longer: s.Nodes}}
	for size := 1; size < s.Nodes; size++ {
		arcs = append(arcs, arc{longer: size})
		for shorter := 0; 2*shorter < size; shorter++ {
			arcs = append(arcs, arc{shorter, 1, size - 1 - shorter})
		}
	}
	return arcs
}

func (s SID) chain(arcs []arc) *markov.Chain {
	number := make(map[arc]int, len(arcs))
	for i, a := range arcs {
		number[a] = i
	}
	c := markov.New(len(arcs))
	c.Add(healthy, number[arc{longer: 1}], float64(s.Nodes)*s.BetaF)
	c.Add(disc, healthy, s.TR)
	for i := disc + 1; i < len(arcs); i++ {
		s.transitions(arcs[i], func(to arc, rate float64) {
			if to.size() == s.Nodes {
				to = arcs[disc]
			}
			c.Add(i, number[arc{min(to.shorter, to.longer), to.disabled, max(to.shorter, to.longer)}], rate)
		})
	}
	return c
}

// transitions calls add for each event that can befall an arc of one node or more.
func (s SID) transitions(a arc, add func(to arc, rate float64)) {
	y, x := a.shorter, a.longer
	if a.disabled == 0 {
		add(arc{longer: x + 1}, 2*s.Beta)
		add(arc{longer: x - 1}, float64(min(x, 2))*s.Delta)
		for j := range x {
			add(arc{j, 1, x - 1 - j}, s.C)
		}
		return
	}
	if x > 0 {
		add(arc{y, 1, x + 1}, s.Beta)
		add(arc{y, 1, x - 1}, s.Delta)
	}
	if y > 0 {
		add(arc{y + 1, 1, x}, s.Beta)
		add(arc{y - 1, 1, x}, s.Delta)
	} else {
		add(arc{longer: x}, s.T)
	}
	add(arc{longer: s.Nodes}, float64(x+y)*s.C)
}
