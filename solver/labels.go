package solver

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

const maxLabel = 18

// Labels gives each id a label fit to be part of a name in a model file: at
// most 18 ASCII letters and digits, as like the id as may be, and unique even
// if case is ignored. "São Paulo" becomes SaoPaulo. Where labels would clash or
// nothing is left of an id, its position from 1 is added, as in SaoPaulox7.
func Labels(ids []string) []string {
	labels, taken := make([]string, len(ids)), make(map[string]bool, len(ids))
	claim := func(i int, label string) {
		if key := strings.ToLower(label); label != "" && !taken[key] {
			labels[i], taken[key] = label, true
		}
	}
	stems := make([]string, len(ids))
	for i, id := range ids {
		// An id that is a label as it stands has the first claim to it.
		if stems[i] = stem(id); stems[i] == id {
			claim(i, id)
		}
	}
	for i := range ids {
		if labels[i] == "" {
			claim(i, stems[i])
		}
	}
	for i := range ids {
		for n := i + 1; labels[i] == ""; n += len(ids) {
			suffix := "x" + strconv.Itoa(n)
			claim(i, stems[i][:min(len(stems[i]), maxLabel-len(suffix))]+suffix)
		}
	}
	return labels
}

// spellings covers the Latin letters that are not a plain letter and an accent.
var spellings = map[rune]string{
	'ß': "ss", 'æ': "ae", 'œ': "oe", 'ø': "o", 'ł': "l", 'đ': "d", 'ð': "d", 'þ': "th", 'ı': "i", 'ħ': "h", 'ə': "e",
}

func stem(id string) string {
	var label strings.Builder
	newWord := false
	for _, r := range norm.NFKD.String(id) {
		spelling := spellings[unicode.ToLower(r)]
		switch {
		case unicode.Is(unicode.Mn, r):
			continue
		case r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)):
			spelling = string(r)
		case spelling == "":
			newWord = label.Len() > 0
			continue
		}
		if newWord || unicode.IsUpper(r) {
			spelling = strings.ToUpper(spelling[:1]) + spelling[1:]
		}
		label.WriteString(spelling)
		newWord = false
	}
	// Long ids tend to differ at one end or the other.
	const tail = 6
	whole := label.String()
	if len(whole) > maxLabel {
		return whole[:maxLabel-tail] + whole[len(whole)-tail:]
	}
	return whole
}
