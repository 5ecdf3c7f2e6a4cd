package problem

import "slices"

// A chain is spans in series. A restoration route takes all of a chain's
// working spans or none, so a cut through one of them has a twin through each
// other. Found one by one, the twins would take as many rounds as the chain is long.

// longChain is the length from which it pays to treat a chain as a whole.
const longChain = 6

// listChains returns the long chains, and each span's position among them or −1.
func listChains(series []int) (chains [][]int, chainOf []int) {
	members := make([][]int, len(series))
	for k, class := range series {
		if class >= 0 {
			members[class] = append(members[class], k)
		}
	}
	chains, chainOf = slices.DeleteFunc(members, func(m []int) bool { return len(m) < longChain }), slices.Repeat([]int{-1}, len(series))
	for c, chain := range chains {
		for _, k := range chain {
			chainOf[k] = c
		}
	}
	return chains, chainOf
}
