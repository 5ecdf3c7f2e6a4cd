package cli

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// number writes up to two decimals, with commas between thousands.
func number[T int | int64 | float64](x T) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(float64(x), 'f', 2, 64), ".")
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
	return number(n) + " " + noun + "s"
}

// significant writes three digits, or all those before the point.
func significant(x float64) string {
	if x >= 100 {
		return number(math.Round(x))
	}
	return fmt.Sprintf("%.3g", x)
}

// scientific writes a small probability, such as 3.31e-05.
func scientific(x float64) string {
	if x == 0 {
		return "0"
	}
	return fmt.Sprintf("%.2e", x)
}

// sentence starts a text with a capital.
func sentence(text string) string {
	for _, first := range text {
		return strings.ToUpper(string(first)) + strings.TrimPrefix(text, string(first))
	}
	return ""
}

// printable keeps text from a file from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
}

// names writes each of some values.
func names[T any](values []T) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = fmt.Sprint(value)
	}
	return texts
}

func listed[T any](values []T) string { return strings.Join(names(values), ", ") }

// oneOf writes "a, b or c".
func oneOf(choices []string) string {
	last := len(choices) - 1
	if last == 0 {
		return choices[0]
	}
	return listed(choices[:last]) + " or " + choices[last]
}

func withoutFloatNoise(x float64) float64 { return math.Round(x*1e6) / 1e6 }

// finite returns nil for an infinity or NaN, which JSON cannot hold.
func finite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}
