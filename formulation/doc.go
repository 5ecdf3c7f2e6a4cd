// Package formulation turns a design problem into a linear model, solves it,
// and returns a design that package restorability has verified. It also
// exports the model for other solvers, and reads their solutions back.
//
// It is a front: each protection scheme is a package under internal, listed in schemes.go.
package formulation
