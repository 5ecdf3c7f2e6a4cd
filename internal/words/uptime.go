package words

import (
	"fmt"
	"math"
)

// Availability writes a percentage with two digits after its nines, rounded down.
func Availability(unavailability float64) string {
	if unavailability == 0 {
		return "100%"
	}
	decimals := min(max(int(-math.Log10(unavailability)), 1), 12)
	scale := math.Pow10(decimals)
	return fmt.Sprintf("%.*f%%", decimals, 100-math.Ceil(100*unavailability*scale)/scale)
}

// Nines writes a number of nines, rounded down, or a dash if it is infinite.
func Nines(nines *float64) string {
	if nines == nil {
		return "-"
	}
	return fmt.Sprintf("%.2f", math.Floor(math.Abs(*nines)*100+1e-9)/100)
}
