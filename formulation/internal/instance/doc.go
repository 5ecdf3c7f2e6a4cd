// Package instance holds a validated problem in the form that every protection
// scheme starts from: a graph, demands between numbered nodes, and prices.
// An instance never changes, so goroutines share it freely. Caches and the
// state of a search belong elsewhere.
package instance
