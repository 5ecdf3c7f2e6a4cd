// Package audit holds a judgement in progress, and makes the checks that are the
// same for every scheme: working routes, services, purchases, costs and the objective.
package audit
