// Package measure reads the units that people write in headings and beside
// numbers, and converts to km, hours, Gb/s and whole units of a currency.
package measure

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Kind is what a unit measures.
type Kind string

// The kinds. None is that of a bare number.
const (
	None   Kind = ""
	Length Kind = "length"
	Time   Kind = "time"
	Rate   Kind = "traffic"
	Money  Kind = "money"
)

// Kinds lists the kinds that have units.
var Kinds = []Kind{Length, Time, Rate, Money}

// Unit is a unit as someone wrote it. The zero Unit stands for none.
type Unit struct {
	Kind Kind
	Name string
	// Size is in km, hours, Gb/s or the currency. That of a price is for each km or Gb/s.
	Size float64
	// Card marks a rate such as 100G, of which a number is a count.
	Card bool
	// Currency is an ISO 4217 code or a symbol, and Per is what a price is for.
	Currency string
	Per      Kind
}

// Given reports whether there is a unit.
func (u Unit) Given() bool { return u.Kind != None }

// Gbps is the unit in which rates are held.
var Gbps = Unit{Kind: Rate, Name: "Gb/s", Size: 1}

// hoursInYear is 365.25 days, as in the analyses of availability.
const hoursInYear = 8766.0

var units = map[Kind]map[string]Unit{Length: {}, Time: {}, Rate: {}}

func init() {
	define := func(kind Kind, name string, size float64, spellings string) {
		for spelling := range strings.FieldsSeq(spellings) {
			units[kind][spelling] = Unit{Kind: kind, Name: name, Size: size}
		}
	}
	define(Length, "km", 1, "km kms kilometre kilometres kilometer kilometers")
	define(Length, "metres", 0.001, "m metre metres meter meters mtr mtrs")
	define(Length, "cm", 1e-5, "cm")
	define(Length, "miles", 1.609344, "mi mile miles mileage")
	define(Length, "nautical miles", 1.852, "nmi nauticalmile nauticalmiles")
	define(Length, "feet", 0.0003048, "ft foot feet footage")
	define(Length, "kilofeet", 0.3048, "kft kilofeet")
	define(Length, "yards", 0.0009144, "yd yds yard yards")

	define(Time, "µs", 1/3.6e9, "µs μs us usec microsecond microseconds")
	define(Time, "ms", 1/3.6e6, "ms msec millisecond milliseconds")
	define(Time, "seconds", 1.0/3600, "s sec secs second seconds")
	define(Time, "minutes", 1.0/60, "min mins minute minutes")
	define(Time, "hours", 1, "h hr hrs hour hours std")
	define(Time, "days", 24, "d day days")
	define(Time, "weeks", 7*24, "w wk wks week weeks")
	define(Time, "months", hoursInYear/12, "mo month months")
	define(Time, "years", hoursInYear, "y yr yrs year years annum")

	define(Rate, "bit/s", 1e-9, "bps bits bitsec bitpersec")
	for _, p := range []struct {
		letter, word string
		size         float64
	}{{"k", "kilo", 1e-6}, {"M", "mega", 1e-3}, {"G", "giga", 1}, {"T", "tera", 1e3}, {"P", "peta", 1e6}} {
		letter := strings.ToLower(p.letter)
		for ending := range strings.FieldsSeq("b bs bps bsec bit bits bitss bitps bitsec bitpersec bitspersecond") {
			define(Rate, p.letter+"b/s", p.size, letter+ending+" "+p.word+ending)
		}
		define(Rate, p.letter+"B/s", 8*p.size, letter+"bytes "+letter+"bytess "+letter+"bytesec")
		if letter != "p" {
			define(Rate, p.letter+"b/s", p.size, letter)
		}
	}
	define(Rate, "Gb/s", 1, "ge gbe gig gigs gige")
	// The nominal rates of SDH, SONET and OTN containers.
	for _, n := range []int{1, 4, 16, 64, 256} {
		define(Rate, "STM-"+strconv.Itoa(n), Tidy(0.15552*float64(n)), "stm"+strconv.Itoa(n))
		define(Rate, "OC-"+strconv.Itoa(3*n), Tidy(0.15552*float64(n)), "oc"+strconv.Itoa(3*n))
	}
	for k, size := range []float64{1.25, 2.5, 10, 40, 100} {
		define(Rate, "ODU"+strconv.Itoa(k), size, "odu"+strconv.Itoa(k)+" otu"+strconv.Itoa(k))
	}
}

var (
	cardName = regexp.MustCompile(`^[x×]?\s*(\d+(?:[.,]\d+)?)\s*(\pL.*)$`)
	inBytes  = regexp.MustCompile(`^[kKMGT]B(/?s|ps)$`)
)

// Named returns the unit of a kind that all of text names.
func Named(text string, kind Kind) (Unit, bool) {
	text = strings.TrimSpace(text)
	if kind == Money {
		unit, rest := moneyIn(words(text))
		return unit, unit.Given() && len(rest) == 0
	}
	if kind == Rate && inBytes.MatchString(text) {
		text = text[:1] + "bytes"
	}
	if unit, known := units[kind][spelling(text)]; known || kind != Rate {
		return unit, known
	}
	card := cardName.FindStringSubmatch(text)
	if card == nil {
		return Unit{}, false
	}
	times, _ := strconv.ParseFloat(strings.Replace(card[1], ",", ".", 1), 64) // the pattern admits only numbers
	unit, known := units[Rate][spelling(card[2])]
	if !known || times == 0 {
		return Unit{}, false
	}
	return Unit{Kind: Rate, Name: card[1] + " " + unit.Name, Size: Tidy(times * unit.Size), Card: true}, true
}

func spelling(text string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" ./-_", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, text)
}

// IsCount reports whether a word names pieces of capacity, whatever their rate.
func IsCount(word string) bool {
	switch strings.TrimSuffix(spelling(word), "s") {
	case "unit", "nbunit", "wave", "wavelength", "lambda", "λ", "channel", "ch", "circuit", "port", "card", "pc", "x":
		return true
	}
	return false
}

// Tidy drops the last digits of a converted number, which are only rounding.
func Tidy(x float64) float64 {
	tidy, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 13, 64), 64) // it reads whatever it wrote
	return tidy
}
