package measure

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

var (
	currencyCodes = strings.Fields("EUR USD GBP CHF JPY CNY INR AUD CAD NZD SEK NOK DKK PLN CZK HUF RON ZAR BRL MXN KES NGN SGD HKD KRW AED SAR IDR")
	// Many currencies share $ and ¥, so those stay symbols.
	currencyNames = map[string]string{"€": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP", "pounds": "GBP", "₹": "INR", "dollars": "$", "zł": "PLN", "kr": "kr"}
	multiples     = map[string]float64{
		"k": 1e3, "000": 1e3, "000s": 1e3, "1000": 1e3, "1000s": 1e3, "x1000": 1e3, "thousand": 1e3, "thousands": 1e3, "tsd": 1e3,
		"m": 1e6, "mn": 1e6, "mio": 1e6, "million": 1e6, "millions": 1e6, "bn": 1e9, "billion": 1e9,
	}
)

func currency(word string) string {
	if r, _ := utf8.DecodeRuneInString(word); unicode.Is(unicode.Sc, r) {
		return cmp.Or(currencyNames[word], word)
	}
	if code := strings.ToUpper(word); slices.Contains(currencyCodes, code) {
		return code
	}
	return currencyNames[strings.ToLower(word)]
}

// SameCurrency reports whether two currencies may be one. An empty one matches any.
func SameCurrency(a, b string) bool {
	a, b = min(a, b), max(a, b)
	return a == "" || a == b || a == "$" && strings.HasSuffix(b, "D") || b == "¥" && (a == "JPY" || a == "CNY")
}

// moneyIn takes a currency, a multiple such as k, and a "per km" out of a list of words.
func moneyIn(list []string) (unit Unit, rest []string) {
	unit = Unit{Size: 1}
	var name []string
	for i := 0; i < len(list); i++ {
		word, lower := list[i], strings.ToLower(list[i])
		per := Unit{}
		if isPer(word) && i+1 < len(list) {
			per = anyOf(list[i+1], Length, Rate, Time)
		}
		switch {
		case word == "", lower == "in":
			continue
		case per.Given():
			// Prices by the month stay so: only their ratios matter.
			if i, word = i+1, "per "+per.Name; per.Kind != Time {
				unit.Size /= per.Size
			}
			if unit.Per == None || unit.Per == Time {
				unit.Per = per.Kind
			}
		case currency(word) != "" && !SameCurrency(unit.Currency, currency(word)):
			unit.Currency += " and " + currency(word)
		case currency(word) != "":
			unit.Currency = currency(word)
		case word == "T" && i+1 < len(list) && list[i+1] == "€": // Tausend
			unit.Size *= 1e3
		case multiples[lower] != 0:
			unit.Size *= multiples[lower]
		case len(word) == 4 && strings.ContainsAny(lower[:1], "ktm") && currency(word[1:]) != "": // kEUR, TEUR, MUSD
			unit.Currency, unit.Size = currency(word[1:]), unit.Size*cmp.Or(multiples[lower[:1]], 1e3)
		default:
			rest = append(rest, word)
			continue
		}
		name = append(name, word)
	}
	if len(name) == 0 {
		return Unit{}, rest
	}
	unit.Kind, unit.Name = Money, strings.Join(name, " ")
	return unit, rest
}

// anyOf returns the unit that text names in the first of the kinds that knows it.
func anyOf(text string, kinds ...Kind) Unit {
	for _, kind := range kinds {
		if unit, known := Named(text, kind); known {
			return unit
		}
	}
	return Unit{}
}
