// Package colgen is column generation: it solves a linear program over some of
// its columns, the restricted master, and asks a pricer for those that the
// duals show to be missing. It knows nothing of networks.
package colgen
