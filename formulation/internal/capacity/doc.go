// Package capacity says what a design buys, whatever its protection scheme:
// each span's catalogue of modules, a purchase from it, the columns that stand
// for a purchase in a linear model, and the rounding of rows over them.
package capacity
