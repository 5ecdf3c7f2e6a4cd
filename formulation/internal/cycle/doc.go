// Package cycle designs p-cycles and rings without showing the solver every
// cycle. Column generation solves the LP, a dive rounds it, and MIPs over the
// cycles that the LP finds nearly worth their cost close the gap.
package cycle
