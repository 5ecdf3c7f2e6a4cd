package measure

import (
	"regexp"
	"slices"
	"strings"
)

var (
	bracketed = regexp.MustCompile(`[(\[]([^)\]]*)[)\]]?`)
	camelHump = regexp.MustCompile(`(\p{Ll}\p{Ll})(\p{Lu})`)
	word      = regexp.MustCompile(`(?i)[kmgt]?b(its?|ytes?)?/s(ec)?\b|\p{Sc}|/|\d+(\.\d+)?[\pL\d]*(/s\b)?|[\pL\d]+`)
	inProse   = regexp.MustCompile(`(?i)(?:\bin\s+|\bunits?\s*[:=]\s*|[(\[])([^\s,;()\[\]]+)`)
)

// words splits a heading. A slash that is not part of a rate stands alone.
func words(text string) []string {
	return word.FindAllString(camelHump.ReplaceAllString(text, "$1 $2"), -1)
}

// Heading is a column's heading, taken apart.
type Heading struct {
	// Name is what is left without the unit and the brackets.
	Name string
	Unit Unit
	// Aside is what the brackets hold besides a unit of the kind.
	Aside string
}

// InHeading finds a unit of the kind in a heading such as "Length (m)",
// "traffic_mbps" or "Cost per km, k€".
func InHeading(text string, kind Kind) Heading {
	var asides []string
	for _, match := range bracketed.FindAllStringSubmatch(text, -1) {
		asides = append(asides, match[1])
	}
	aside, outside := strings.Join(asides, " "), words(bracketed.ReplaceAllString(text, " "))
	if kind == Money {
		unit, _ := moneyIn(slices.Concat(outside, []string{""}, words(aside)))
		_, name := moneyIn(outside)
		if _, rest := moneyIn(words(aside)); unit.Given() {
			aside = strings.Join(rest, " ")
		}
		return Heading{strings.Join(name, " "), unit, aside}
	}
	unit, name := find(outside, kind, false)
	if inner, rest := find(words(aside), kind, true); inner.Given() && !slices.ContainsFunc(rest, isPer) {
		unit, aside = inner, strings.Join(rest, " ")
	}
	return Heading{strings.Join(name, " "), unit, aside}
}

// multiple returns the number that a word before a unit stands for, or 0.
func multiple(word string) float64 {
	word = strings.ToLower(word)
	if size := map[string]float64{"10": 10, "100": 100, "hundred": 100, "hundreds": 100}[strings.TrimPrefix(word, "x")]; size != 0 || len(word) == 1 {
		return size
	}
	return multiples[word]
}

func isPer(word string) bool {
	return word == "/" || strings.EqualFold(word, "per") || strings.EqualFold(word, "pro")
}

// find takes the longest run of words that names a unit out of a list. Outside
// brackets, a single letter is a unit only at the end of a longer heading.
func find(list []string, kind Kind, inBrackets bool) (Unit, []string) {
	const longest = 3
	for size := min(longest, len(list)); size > 0; size-- {
		for end := len(list); end >= size; end-- {
			start := end - size
			name := strings.Join(list[start:end], "")
			unit, known := Named(name, kind)
			if !known || list[start] == "/" || list[end-1] == "/" || len(name) == 1 && !inBrackets && (start == 0 || end < len(list)) {
				continue
			}
			if start > 0 && multiple(list[start-1]) != 0 { // as in "100 m" or "thousand km"
				start--
				unit.Name, unit.Size = list[start]+" "+unit.Name, Tidy(unit.Size*multiple(list[start]))
			}
			if start > 0 && (strings.EqualFold(list[start-1], "in") || list[start-1] == "/") {
				start--
			}
			return unit, slices.Concat(list[:start], list[end:])
		}
	}
	return Unit{}, list
}

// InProse finds a unit in a title or a footnote, such as "All lengths in miles".
// Where the text mentions the subject, only what follows that counts.
func InProse(text string, kind Kind, subject string) (Unit, bool) {
	if at := strings.Index(strings.ToLower(text), subject); at >= 0 && at < len(text) {
		text = text[at:]
	}
	for _, match := range inProse.FindAllStringSubmatch(text, -1) {
		unit, known := Named(match[1], kind)
		unmistakable := len(match[1]) > 1 && !unit.Card || match[1] == "m" && kind == Length
		if kind == Money {
			unmistakable = unit.Currency != "" && unit.Per == None
		}
		if known && unmistakable {
			return unit, true
		}
	}
	// A rate is unmistakable wherever it stands.
	if unit, _ := find(words(text), Rate, false); kind == Rate && unit.Given() && !unit.Card && strings.HasSuffix(unit.Name, "/s") && rateInProse.MatchString(text) {
		return unit, true
	}
	return Unit{}, false
}

var rateInProse = regexp.MustCompile(`(?i)(^|[^\d\s])[\s_]*(\b|_)[kmgt]b(it)?[/p]s\b`)
