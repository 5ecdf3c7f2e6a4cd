// Package loading reads a design into positions: its topology, the units on each
// span, and its working routes. What it returns does not change, so goroutines
// may share it. It knows nothing of how traffic is protected.
package loading
