package glossary

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/measure"
)

// ForecastField is the field of a column that has one year's traffic.
const ForecastField = "forecast"

var (
	calendarYear = regexp.MustCompile(`(?i)(?:^|[^\d\pL]|\b[fc]?y)(20\d\d)(?:[/-]\d\d)?[ef]?(?:$|[^\d\pL])|\b[fc]y ?(\d\d)\b`)
	planYear     = regexp.MustCompile(`(?i)(?:^|[^\d\pL])(?:year|yr|y|jahr)[ _.+]*(\d\d?)(?:$|[^\d\pL])`)
)

// YearIn finds a year such as 2027, FY27 or "year 2" in a heading, and returns the rest.
func YearIn(heading string) (year int, rest string, found bool) {
	for _, pattern := range []*regexp.Regexp{calendarYear, planYear} {
		if at := pattern.FindStringSubmatch(heading); at != nil {
			year, _ = strconv.Atoi(strings.Join(at[1:], "")) // the patterns admit only digits
			if pattern == calendarYear && year < 100 {
				year += 2000
			}
			return year, strings.Replace(heading, strings.Trim(at[0], "()[]"), " ", 1), true
		}
	}
	return 0, heading, false
}

// yearColumn knows a heading that is a year, alone or with a word or a unit of traffic.
func (v *Vocabulary) yearColumn(heading string) (year int, is bool) {
	year, rest, found := YearIn(heading)
	if !found {
		return 0, false
	}
	rest = strings.TrimSpace(measure.InHeading(rest, measure.Rate).Name)
	field, _ := v.find(rest)
	return year, field == "units" || slices.Contains([]string{"", "forecast", "year", "plan", "fy", "end", "eoy"}, strings.ToLower(rest))
}
