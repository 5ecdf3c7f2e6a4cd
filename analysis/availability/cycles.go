package availability

import (
	"cmp"
	"fmt"

	"github.com/spanplan/spanplan/analysis/reliability"
)

// CycleDomain is one p-cycle, and a path with some spans under its protection.
// Its closed forms count the sequences of two cuts that bring the path down, as
// in chapter 7 of Clouqueur's thesis (2004), so they hold while U is small.
type CycleDomain struct {
	// Spans lie on the cycle, and each carries a working unit.
	Spans, Straddlers int
	// Hops is the number of the path's spans that the cycle protects.
	Hops int
	// U is the unavailability of each span.
	U float64
	// OneSide and BothSides are the chances that a straddler uses one side of
	// the cycle, and both. A fully loaded cycle has BothSides 1.
	OneSide, BothSides float64
	// Crossing is the share of pairs of straddlers whose ends alternate round the cycle.
	Crossing float64
}

// CycleUnavailability is a path's unavailability within a CycleDomain.
type CycleUnavailability struct {
	// Formula is the closed form that follows the thesis.
	Formula float64
	// Counted weighs each sequence once, by what the cycle does in it. It
	// differs from Formula only where both cuts lie on the path.
	Counted float64
}

// Validate reports an impossible parameter, as a *reliability.ParameterError.
func (c CycleDomain) Validate() error {
	const largest = 10_000
	within := func(name string, value, least, most float64) error {
		if value >= least && value <= most {
			return nil
		}
		return &reliability.ParameterError{Name: name, Value: value, Want: fmt.Sprintf("a number from %.15g to %.15g", least, most)}
	}
	err := cmp.Or(
		within("spans", float64(c.Spans), 2, largest), within("straddlers", float64(c.Straddlers), 0, largest),
		within("hops", float64(c.Hops), 1, float64(c.Spans-1)), within("u", c.U, 0, 1),
		within("one_side", c.OneSide, 0, 1), within("both_sides", c.BothSides, 0, 1), within("crossing", c.Crossing, 0, 1))
	if err == nil && c.OneSide+c.BothSides > 1+1e-12 {
		return &reliability.ParameterError{Name: "one_side", Value: c.OneSide, Want: "a chance that adds up to at most 1 with that of both sides"}
	}
	return err
}

// OnCycle is for a path whose n spans lie on a cycle of C spans and S straddlers.
// Such a span is lost with any other span of the cycle, and after any straddler in use.
//
//	Formula = n·(C − 1 + (p1 + p2)·S/2)·U²
//	Counted = Formula − n·(n − 1)/2·U²
func (c CycleDomain) OnCycle() CycleUnavailability {
	n := float64(c.Hops)
	perSpan := float64(c.Spans-1) + (c.OneSide+c.BothSides)*float64(c.Straddlers)/2
	return CycleUnavailability{Formula: n * perSpan * c.U * c.U, Counted: n * (perSpan - (n-1)/2) * c.U * c.U}
}

// Straddling is for a path whose n spans are straddlers, and reports false if
// the cycle has fewer. Such a span is lost after any span of the cycle, before
// one on its own side, and after a straddler whose sides overlap its own, which
// has the chance q.
//
//	Formula = n·(3C/4 + q·((S − 1)/2 − (n − 1)/4))·U²
//	Counted = n·(3C/4 + q·(S − 1)/2)·U²
//	q = p2 + p1·(K + 3·(1 − K)/4)
func (c CycleDomain) Straddling() (u CycleUnavailability, possible bool) {
	if c.Hops > c.Straddlers {
		return u, false
	}
	n, overlap := float64(c.Hops), c.BothSides+c.OneSide*(c.Crossing+3*(1-c.Crossing)/4)
	perSpan := 3*float64(c.Spans)/4 + overlap*float64(c.Straddlers-1)/2
	return CycleUnavailability{Formula: n * (perSpan - overlap*(n-1)/4) * c.U * c.U, Counted: n * perSpan * c.U * c.U}, true
}
