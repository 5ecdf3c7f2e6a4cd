// Package separate finds the rows that a trial point violates: cut-set
// inequalities by maximum flows, other metric inequalities by small LPs where
// routes are limited, and rounded rows where capacity comes in modules. Its
// Relaxation is the LP that takes such rows until it needs no more.
package separate
