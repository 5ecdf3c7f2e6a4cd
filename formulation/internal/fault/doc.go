// Package fault holds the errors of package formulation: their kinds, and the
// options that their messages may name.
package fault
