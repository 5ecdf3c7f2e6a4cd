// Package span is span restoration: the units of a failed span are rerouted between
// its two ends, over spare capacity that all failures share. It verifies such
// designs, and holds the four mechanisms by which they react.
package span
