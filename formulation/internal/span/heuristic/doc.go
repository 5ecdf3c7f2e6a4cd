// Package heuristic turns fractional points into candidate designs in whole
// units, and improves them: rounding, repair, diving, and weighted local
// searches over capacities and over working routes. Nothing here proves a bound.
package heuristic
