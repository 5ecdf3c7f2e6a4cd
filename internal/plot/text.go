package plot

import (
	"html"
	"strings"
	"unicode"
)

const lineHeight = 18

// escape also drops what XML forbids outright.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, text))
}

// textWidth estimates pixels at the ordinary size, generously: the font is the viewer's choice.
func textWidth(text string) float64 {
	width := 0.0
	for _, r := range text {
		switch {
		case r >= 0x2E80:
			width += 12
		case unicode.IsUpper(r) || r == '%':
			width += 9
		case strings.ContainsRune(" .,:;il", r):
			width += 4
		default:
			width += 7.5
		}
	}
	return width
}

func shorten(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		return string(runes[:max(limit-1, 0)]) + "…"
	}
	return text
}

// wrap breaks text between words into lines that fit width.
func wrap(text string, width float64) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
