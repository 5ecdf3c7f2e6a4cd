// Package cycle is protection by p-cycles and rings: each working unit of a span is
// assigned beforehand to one side of a cycle, and switches to it when the span fails.
package cycle
