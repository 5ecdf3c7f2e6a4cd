package study

import (
	"cmp"
	"math"
	"slices"
)

// WithoutFloatNoise rounds a sum to six decimals.
func WithoutFloatNoise(x float64) float64 { return math.Round(x*1e6) / 1e6 }

// Finite returns nil for an infinity or NaN, which JSON cannot hold.
func Finite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}

// OrderBy returns the positions of items, from the least key to the greatest.
func OrderBy[T any](items []T, key func(T) float64) []int {
	order := make([]int, len(items))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(key(items[i]), key(items[j])) })
	return order
}

// CellOf leaves a table's cell empty for a number that is not known.
func CellOf(x *float64) any {
	if x == nil {
		return nil
	}
	return *x
}
