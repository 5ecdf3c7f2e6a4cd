package footprint

import "slices"

// Footprint is what a recovery puts on each span. It is built by Add and then Close.
type Footprint []spanLoad

type spanLoad struct{ span, units int }

// Add puts units on spans. With none, it still marks them as needed.
func (a Footprint) Add(units int, spans []int) Footprint {
	for _, k := range spans {
		a = append(a, spanLoad{k, units})
	}
	return a
}

// Close sums the units in span order. It marks the failed spans as overloaded,
// so that nothing else fits there.
func (a Footprint) Close(capacity []int, failed ...int) Footprint {
	for _, k := range failed {
		a = append(a, spanLoad{k, max(0, capacity[k]) + 1})
	}
	slices.SortFunc(a, func(x, y spanLoad) int { return x.span - y.span })
	merged := a[:0]
	for _, next := range a {
		if last := len(merged) - 1; last >= 0 && merged[last].span == next.span {
			merged[last].units += next.units
		} else {
			merged = append(merged, next)
		}
	}
	return slices.Clone(merged)
}

// Fits reports whether two recoveries avoid each other's failed span and
// fit together, so that neither failure affects the other.
func (a Footprint) Fits(b Footprint, capacity []int) bool {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].span < b[0].span:
			a = a[1:]
		case a[0].span > b[0].span:
			b = b[1:]
		case a[0].units+b[0].units > capacity[a[0].span]:
			return false
		default:
			a, b = a[1:], b[1:]
		}
	}
	return true
}
