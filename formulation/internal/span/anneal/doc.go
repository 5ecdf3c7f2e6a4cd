// Package anneal looks for cheap modular capacities when working routes are free.
//
// It lets inequalities be violated, at a price, and routes the demands in
// fractions without an LP, which judges a change of capacity in well under a
// millisecond. Each cycle starts with a low price, at which capacity moves
// freely, and raises it until the traffic fits. Its results are only proposals.
package anneal
