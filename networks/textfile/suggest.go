package textfile

import (
	"fmt"
	"strings"
)

// Nearest returns the first of the candidates most like a misspelt word, or ""
// if none is close. Case does not count.
func Nearest(word string, candidates []string) string {
	const longest = 256 // comparing takes time in the square of the length
	if len(word) > longest {
		return ""
	}
	typed := []rune(strings.ToLower(word))
	nearest, least := "", min(1+len(typed)/5, 3)+1
	for _, candidate := range candidates {
		if len(candidate) > longest {
			continue
		}
		meant := []rune(strings.ToLower(candidate))
		if max(len(typed)-len(meant), len(meant)-len(typed)) >= least {
			continue
		}
		if d := editDistance(typed, meant); d < least && d < max(len(typed), len(meant)) {
			nearest, least = candidate, d
		}
	}
	return nearest
}

// Suggest returns `did you mean "x"?` for the nearest candidate, or else the
// other advice.
func Suggest(word string, candidates []string, otherwise string) string {
	if nearest := Nearest(word, candidates); nearest != "" {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	return otherwise
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, last, row = last, row, older
		row[0] = i + 1
		for j := range b {
			change := last[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, last[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
