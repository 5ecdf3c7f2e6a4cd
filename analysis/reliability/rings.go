package reliability

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"
)

// Ring compares three ways to protect a ring whose spans each have a working
// and a spare fibre: the unidirectional path-switched ring (UPSR), the
// four-fibre bidirectional line-switched ring (BLSR) and the p-cycle. Fibres
// fail independently; nodes and switches never do.
//
// The events are those of a comparison presented at NGI 2005, Rome.
type Ring struct {
	Nodes int
	// Straddlers is the number of chords, with a working fibre only, that the p-cycle also protects.
	Straddlers int
	// Hops is the length in spans of the working path for the two-terminal
	// results. For a straddling span it is the distance between its ends.
	Hops int
	// R is the probability that one fibre is up: an availability, or a mission reliability.
	R float64
}

// RingResult is the outcome of one formula.
type RingResult struct {
	// Name is upsr_all, blsr_all or pcycle_all for all terminals, and upsr_two,
	// blsr_two, pcycle_on or pcycle_straddling for two.
	Name string
	// Applies is false for blsr_two and pcycle_straddling when Hops is more than
	// half the ring, since they take the shorter way. R and U are then zero.
	Applies bool
	// R is the probability of success, and U of failure. Each is accurate when small.
	R, U float64
}

// Validate reports an impossible or oversized parameter.
func (g Ring) Validate() error {
	if err := cmp.Or(checkRange("nodes", float64(g.Nodes), 3, 10000), checkRange("r", g.R, 0, 1)); err != nil {
		return err
	}
	if most := g.Nodes * (g.Nodes - 3) / 2; g.Straddlers < 0 || g.Straddlers > most {
		return &ParameterError{"straddlers", float64(g.Straddlers), fmt.Sprintf("a number from 0 to %d, as %d nodes have no more chords", most, g.Nodes)}
	}
	if g.Hops < 1 || g.Hops >= g.Nodes {
		return &ParameterError{"hops", float64(g.Hops), fmt.Sprintf("a number from 1 to %d on a ring of %d nodes", g.Nodes-1, g.Nodes)}
	}
	return nil
}

// Solve evaluates the seven formulas, in the order that [RingResult] lists them.
func (g Ring) Solve() ([]RingResult, error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	n, l, k := g.Nodes, g.Straddlers, g.Hops
	r := decimal(g.R)
	q := not(r)
	cut := product(q, q)
	oneCutOnly := product(whole(n), cut, power(r, 2*n-2))
	bothArcsDown := product(not(power(r, k)), not(power(r, n-k)))
	shorterWay := 2*k <= n
	return []RingResult{
		ringResult("upsr_all", true, sum(power(r, n), product(not(power(r, n)), power(r, n)), oneCutOnly)),
		ringResult("blsr_all", true, sum(power(not(cut), n), oneCutOnly)),
		ringResult("pcycle_all", true, sum(power(r, n+l), product(whole(n), q, power(r, 2*n+l-2)), product(whole(l), q, power(r, 2*n+l-1)))),
		ringResult("upsr_two", true, not(bothArcsDown)),
		ringResult("blsr_two", shorterWay, sum(power(not(cut), k), product(whole(k), cut, power(r, n+k-2)))),
		ringResult("pcycle_on", true, sum(power(r, k), product(whole(k), q, power(r, n+k-2)))),
		ringResult("pcycle_straddling", shorterWay, not(product(q, bothArcsDown))),
	}, nil
}

func ringResult(name string, applies bool, success *big.Float) RingResult {
	result := RingResult{Name: name, Applies: applies}
	if applies {
		result.R, _ = success.Float64()
		result.U, _ = not(success).Float64()
	}
	return result
}

// precision, in bits, leaves 1 − x every digit that a float64 can hold, however near x is to 1.
const precision = 1200

func whole(n int) *big.Float { return new(big.Float).SetPrec(precision).SetInt64(int64(n)) }

// decimal takes x for the decimal number that was written, so that 1 − 0.999999999 is 1e-9.
func decimal(x float64) *big.Float {
	d, _ := whole(0).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return d
}

func not(p *big.Float) *big.Float { return whole(0).Sub(whole(1), p) }

func sum(terms ...*big.Float) *big.Float {
	total := whole(0)
	for _, term := range terms {
		total.Add(total, term)
	}
	return total
}

// product rounds what is too small to matter to zero: adding it would take memory in proportion to its exponent.
func product(factors ...*big.Float) *big.Float {
	total := whole(1)
	for _, factor := range factors {
		total.Mul(total, factor)
	}
	if total.MantExp(nil) < -precision {
		return whole(0)
	}
	return total
}

func power(x *big.Float, n int) *big.Float {
	total := whole(1)
	for ; n > 0; n, x = n/2, product(x, x) {
		if n%2 == 1 {
			total = product(total, x)
		}
	}
	return total
}
