// Package search holds what the searches of all protection schemes share: the
// Scheme interface, the incumbent with its bound, the tolerances behind a claim
// of optimality, and the reporting of progress.
package search
