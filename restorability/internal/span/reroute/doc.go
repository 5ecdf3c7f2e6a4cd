// Package reroute finds the most whole units that can be restored when some
// spans fail together. Every answer is a routing, and is validated as one.
package reroute
