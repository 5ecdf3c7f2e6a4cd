// Package rows writes span restoration as a linear model, one family of
// constraints to a function, each under its formula. A failure is restored
// either by a block of flows, or by the inequalities that such flows imply.
package rows
