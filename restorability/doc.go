// Package restorability verifies designs, and works out what stays down when
// spans fail.
//
// Verify and Certify judge a design against what its model promises. They
// recompute everything from the network and the design, and accept a failure
// as restorable only on a routing in whole units.
//
// An Analyzer answers the questions beyond the promise: R2 under each
// Mechanism, and the preemption of economy units. Its Restorer gives the Impact
// of any sequence of failures on the working routes, or their Outcome by span,
// and its Window the Outcome of a cut during planned work.
//
// None of these depends on how a design is protected. Each scheme is an internal
// package that implements one interface, and schemes.go lists them.
package restorability
