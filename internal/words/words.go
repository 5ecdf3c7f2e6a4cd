// Package words writes numbers and lists for people to read.
package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Number writes up to two decimals, with commas between thousands.
func Number[T int | int64 | float64](x T) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(float64(x), 'f', 2, 64), ".")
	for i := len(whole) - 3; i > 0 && whole[i-1] != '-'; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	if fraction == "00" {
		return whole
	}
	return whole + "." + fraction
}

// Percent writes a share to two decimals. It never rounds up to 100% or down
// to 0%, since those are promises.
func Percent(share float64) string {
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

// Count writes "1 span" or "2 spans".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Number(n) + " " + noun + "s"
}

// Significant writes three digits, or all those before the point.
func Significant(x float64) string {
	if x >= 100 {
		return Number(math.Round(x))
	}
	return fmt.Sprintf("%.3g", x)
}

// Scientific writes a small probability, such as 3.31e-05.
func Scientific(x float64) string {
	if x == 0 {
		return "0"
	}
	return fmt.Sprintf("%.2e", x)
}

// Sentence starts a text with a capital.
func Sentence(text string) string {
	for _, first := range text {
		return strings.ToUpper(string(first)) + strings.TrimPrefix(text, string(first))
	}
	return ""
}

// Printable keeps text from a file from steering the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
}

// Names writes each of some values.
func Names[T any](values []T) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = fmt.Sprint(value)
	}
	return texts
}

// Listed writes "a, b, c".
func Listed[T any](values []T) string { return strings.Join(Names(values), ", ") }

// OneOf writes "a, b or c".
func OneOf(choices []string) string {
	last := len(choices) - 1
	if last == 0 {
		return choices[0]
	}
	return Listed(choices[:last]) + " or " + choices[last]
}

// FirstFew lists the first few items, and counts the rest.
func FirstFew(items []string) string {
	const shown = 4
	if more := len(items) - shown; more > 0 {
		return fmt.Sprintf("%s and %d more", Listed(items[:shown]), more)
	}
	return Listed(items)
}
