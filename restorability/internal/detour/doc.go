// Package detour says what recovery between the ends of failed spans, as in span
// restoration and cycles, means for the working routes that cross them.
package detour
