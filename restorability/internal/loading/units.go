package loading

import (
	"math"
	"slices"

	"github.com/spanplan/spanplan/networks"
)

// ClassUnits is a number of units of each class, indexed by networks.Class.
type ClassUnits [networks.Economy + 1]int

// Total is the sum over the classes.
func (u ClassUnits) Total() int {
	sum := 0
	for _, units := range u {
		sum += units
	}
	return sum
}

// Worst returns so many of the units, from the worst class up.
func Worst(u ClassUnits, units int) (part ClassUnits) {
	for _, class := range slices.Backward(networks.Classes()) {
		part[class] = min(units, u[class])
		units -= part[class]
	}
	return part
}

// MostUnits keeps sums of units exact, as integers and as floats.
const MostUnits = min(1e12, math.MaxInt/1000)

// Countable reports whether a number can be a count of units.
func Countable(units int) bool { return units >= 0 && units <= MostUnits }

// Share is part over whole, or 1 where there is nothing to share.
func Share(part, whole int) float64 {
	if whole == 0 {
		return 1
	}
	return float64(part) / float64(whole)
}
