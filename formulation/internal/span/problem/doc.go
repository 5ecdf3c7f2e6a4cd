// Package problem restates an instance for span restoration: the working routes
// that each demand may take, the load that they can put on each span, and the
// failures to restore. Like an instance, a Problem never changes.
package problem
