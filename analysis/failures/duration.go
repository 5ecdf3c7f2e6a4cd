package failures

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Year is 365.25 days, in hours.
const Year = 8766

// Times lie within these limits, so that no probability overflows.
const (
	leastHours = 1e-9
	mostHours  = 1e15
)

func isTime(hours float64) bool { return hours >= leastHours && hours <= mostHours }

var hoursPer = map[string]float64{
	"ns": 1.0 / 3600e9, "us": 1.0 / 3600e6, "µs": 1.0 / 3600e6, "ms": 1.0 / 3600e3,
	"s": 1.0 / 3600, "sec": 1.0 / 3600, "secs": 1.0 / 3600, "second": 1.0 / 3600, "seconds": 1.0 / 3600,
	"m": 1.0 / 60, "min": 1.0 / 60, "mins": 1.0 / 60, "minute": 1.0 / 60, "minutes": 1.0 / 60,
	"h": 1, "hr": 1, "hrs": 1, "hour": 1, "hours": 1,
	"d": 24, "day": 24, "days": 24,
	"w": 168, "week": 168, "weeks": 168,
	"y": Year, "yr": Year, "yrs": Year, "year": Year, "years": Year,
}

var durationPart = regexp.MustCompile(`^((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?) *([a-zµ]+) *`)

// ParseDuration reads a time with its unit, such as 50ms, 12h, 0.5d, 1y or
// 1h30m, and returns hours. Only zero needs no unit.
func ParseDuration(text string) (float64, error) {
	rest := strings.ToLower(strings.TrimSpace(text))
	if bare, err := strconv.ParseFloat(rest, 64); err == nil && bare == 0 {
		return 0, nil
	} else if err == nil && isTime(bare) {
		return 0, fmt.Errorf("give a unit, as in %sh; the units are ms, s, min, h, d, w and y", rest)
	}
	hours := 0.0
	for more := true; more; more = rest != "" {
		part := durationPart.FindStringSubmatch(rest)
		if part == nil || hoursPer[part[2]] == 0 {
			return 0, errors.New("give a time with its unit, such as 2s, 30min, 12h, 0.5d or 1y")
		}
		amount, _ := strconv.ParseFloat(part[1], 64) // too large a number is infinite, and refused below
		hours += amount * hoursPer[part[2]]
		rest = rest[len(part[0]):]
	}
	if hours != 0 && hours < hoursPer["ns"] || hours > mostHours {
		return 0, fmt.Errorf("give a time from 1ns to %g hours", mostHours)
	}
	return hours, nil
}

// FormatDuration writes hours to four digits, in a unit that suits them.
func FormatDuration(hours float64) string {
	unit := "ms"
	switch {
	case hours == 0:
		return "0s"
	case hours >= Year:
		unit = "y"
	case hours >= 72:
		unit = "d"
	case hours >= 1:
		unit = "h"
	case hours >= hoursPer["min"]:
		unit = "min"
	case hours >= hoursPer["s"]:
		unit = "s"
	}
	return strconv.FormatFloat(hours/hoursPer[unit], 'g', 4, 64) + unit
}
