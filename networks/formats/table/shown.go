package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// builtinFormat returns those of ECMA-376's built-in number formats (18.8.30)
// that change what a number means.
func builtinFormat(id int) string {
	switch {
	case id == 2:
		return "0.00"
	case id == 9 || id == 10:
		return "0%"
	case id == 46:
		return "[h]:mm"
	case id >= 18 && id <= 21, id == 32, id == 33, id == 45, id == 47:
		return "h:mm"
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return "yyyy-mm-dd"
	}
	return ""
}

var (
	formatToken = regexp.MustCompile(`(?is)"[^"]*"?|\[[^\]]*\]?|[\\_*].|general|am/pm|e[-+]|.`)
	condition   = regexp.MustCompile(`^\[([<>]?)(=?)(-?[\d.]+)\]$`)
	elapsed     = regexp.MustCompile(`(?i)^\[(h+|m+|s+)\]$`)
)

// numberFormat is one section of a cell's number format.
type numberFormat struct {
	applies func(x float64) bool // nil if the section has no condition
	// digits has the placeholders, with any text between them, as in "00-000".
	before, digits, after string
	dateParts             string
	elapsed               bool
}

func parseFormat(code string) []numberFormat {
	const longest = 255 // as in Excel
	sections := []numberFormat{{}}
	for _, token := range formatToken.FindAllString(code[:min(len(code), longest)], -1) {
		f, lower := &sections[len(sections)-1], strings.ToLower(token)
		switch {
		case token == ";":
			sections = append(sections, numberFormat{})
		case elapsed.MatchString(token):
			f.elapsed, f.dateParts = true, f.dateParts+"h"
		case strings.HasPrefix(token, "[$"):
			symbol, _, _ := strings.Cut(strings.Trim(token[2:], "]"), "-")
			f.addText(symbol)
		case token[0] == '[':
			if c := condition.FindStringSubmatch(token); c != nil {
				bound, _ := strconv.ParseFloat(c[3], 64) // a malformed bound is 0
				f.applies = func(x float64) bool {
					return c[1] == "<" && x < bound || c[1] == ">" && x > bound || c[2] == "=" && x == bound
				}
			}
		case token[0] == '_', token[0] == '*', token == "@", lower == "am/pm": // padding, and no part of the number
		case token[0] == '"':
			f.addText(strings.Trim(token, `"`))
		case token[0] == '\\':
			f.addText(token[1:])
		case lower == "general":
			f.digits += "#"
		case lower == "e+", lower == "e-", strings.ContainsAny(token, "0#?.,"):
			f.digits, f.after = f.digits+f.after+token, ""
		case strings.ContainsAny(lower, "ymdhs"):
			f.dateParts += lower
		default:
			f.addText(token)
		}
	}
	return sections
}

func (f *numberFormat) addText(text string) {
	if f.digits == "" {
		f.before += text
	} else {
		f.after += text
	}
}

// shown writes a stored number as its format shows it: as a date, a time, a
// percentage, with leading zeros or with a unit. It keeps the digits that the
// format would round away, and always has a decimal point.
func shown(stored string, sections []numberFormat, from1904 bool) string {
	x, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored
	}
	// Spreadsheets show 15 digits of the 17 they store: 2.9999999999999996 is 3.
	if short := strconv.FormatFloat(x, 'g', 15, 64); len(short) < 14 && strings.ContainsAny(stored, ".eE") {
		stored = short
	}
	for i, f := range sections {
		switch {
		case f.applies != nil && !f.applies(x):
		case f.dateParts != "":
			return f.showDate(x, from1904)
		case x < 0 && i == 0 && len(sections) > 1 && strings.ContainsAny(sections[1].before+sections[1].after, "SW"): // 0.0"°N";0.0"°S"
			return sections[1].showNumber(strings.TrimPrefix(stored, "-"), -x)
		default:
			return f.showNumber(stored, x)
		}
	}
	return stored
}

func (f numberFormat) showDate(days float64, from1904 bool) string {
	if seconds := int64(math.Round(days * 86400)); days >= 0 && (f.elapsed || days < 1 && !strings.ContainsAny(f.dateParts, "yd")) {
		return strings.TrimSuffix(fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), ":00")
	}
	day, _ := excelize.ExcelDateToTime(max(days, 0), from1904) // only a negative number fails
	if strings.Trim(f.dateParts, "y") == "" {
		return day.Format("2006")
	}
	return strings.TrimSuffix(day.Format("2006-01-02 15:04"), " 00:00")
}

func (f numberFormat) showNumber(stored string, x float64) string {
	scale := math.Pow(100, float64(strings.Count(f.before+f.after, "%")))
	if strings.TrimSpace(f.after) != "" { // a comma at the end shows thousands, as in 0.0,"k"
		scale /= math.Pow(1000, float64(len(f.digits)-len(strings.TrimRight(f.digits, ","))))
	}
	if scale != 1 {
		stored = strconv.FormatFloat(x*scale, 'g', 14, 64)
	}
	if !strings.ContainsAny(stored, "-eE") && !strings.ContainsAny(f.digits, "eE/") {
		stored = padded(stored, strings.ReplaceAll(f.digits, ",", ""))
	}
	return strings.TrimSpace(f.before + stored + f.after)
}

// padded adds the zeros, and any text between digits, that a pattern such as "000.00" asks for.
func padded(number, pattern string) string {
	whole, fraction, _ := strings.Cut(number, ".")
	wholePattern, fractionPattern, _ := strings.Cut(pattern, ".")
	tail := ""
	for i := len(wholePattern) - 1; i >= 0; i-- {
		switch c := wholePattern[i : i+1]; {
		case c == " ": // only groups thousands
		case !strings.ContainsAny(c, "0#?"):
			if whole != "" || strings.Contains(wholePattern[:i], "0") {
				tail = c + tail
			}
		case whole != "":
			whole, tail = whole[:len(whole)-1], whole[len(whole)-1:]+tail
		case c == "0":
			tail = c + tail
		}
	}
	// A whole number stays bare, so that the id 7 is the same under any number of decimals.
	if fraction == "" {
		return whole + tail
	}
	return whole + tail + "." + fraction + strings.Repeat("0", max(0, strings.Count(fractionPattern, "0")-len(fraction)))
}
