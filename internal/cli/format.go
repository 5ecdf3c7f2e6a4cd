package cli

import (
	"fmt"
	"strconv"
	"strings"
)

// number writes up to two decimals, with commas between thousands.
func number(x float64) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', 2, 64), ".")
	for i := len(whole) - 3; i > 0 && whole[i-1] != '-'; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	if fraction == "00" {
		return whole
	}
	return whole + "." + fraction
}

// percent writes a share to two decimals. It never rounds up to 100% or down
// to 0%, since those are promises.
func percent(share float64) string {
	switch {
	case share == 0 || share == 1:
		return fmt.Sprintf("%.0f%%", 100*share)
	case share > 0 && share < 0.00005:
		return "<0.01%"
	case share < 1:
		share = min(share, 0.9999)
	}
	return fmt.Sprintf("%.2f%%", 100*share)
}

// count writes "1 span" or "2 spans".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return number(float64(n)) + " " + noun + "s"
}
