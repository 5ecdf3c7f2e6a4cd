// Package span designs networks for span restoration, which reroutes between
// the ends of each failed span.
//
// Its search has no flow variables. It states metric inequalities only as they
// are found to be violated, so each of its models is a relaxation, whose bound
// holds, and each of their points, once repaired, is a design. This package
// steers that search; problem, rows, separate, heuristic and anneal are its parts.
package span
