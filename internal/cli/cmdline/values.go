package cmdline

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/networks"
)

// Hours is a flag for a time with its unit, from milliseconds to years.
type Hours float64

// Type is the kind of value that help shows.
func (h *Hours) Type() string { return "duration" }

func (h *Hours) String() string {
	if *h == 0 {
		return "0" // so that help shows no default
	}
	return failures.FormatDuration(float64(*h))
}

// Set reads the flag's text.
func (h *Hours) Set(text string) error {
	value, err := failures.ParseDuration(text)
	*h = Hours(value)
	return err
}

// TimeLimit is a flag for wall-clock time. It reads what hours does, or bare seconds.
type TimeLimit time.Duration

// Type is the kind of value that help shows.
func (t *TimeLimit) Type() string { return "duration" }

func (t *TimeLimit) String() string {
	text := time.Duration(*t).String()
	if strings.HasSuffix(text, "m0s") {
		return strings.TrimSuffix(text, "0s")
	}
	return text
}

// Set reads the flag's text.
func (t *TimeLimit) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	limit, err := failures.ParseDuration(text)
	if err != nil || limit == 0 {
		return errors.New("give a positive time, such as 90s, 5m or 2h")
	}
	// A time.Duration overflows at 292 years.
	*t = TimeLimit(max(1, math.Round(min(limit, 100*failures.Year)*float64(time.Hour))))
	return nil
}

// YearCount is a flag for whole years: 1000, 1e6 or 50y.
type YearCount int

// Type is the kind of value that help shows.
func (y *YearCount) Type() string { return "years" }

func (y *YearCount) String() string { return strconv.Itoa(int(*y)) }

// Set reads the flag's text.
func (y *YearCount) Set(text string) error {
	years, err := strconv.ParseFloat(strings.TrimSuffix(text, "y"), 64)
	if err != nil || years < 1 || years > 1e9 || years != math.Floor(years) {
		return errors.New("give a whole number of years, from 1 to 1e9")
	}
	*y = YearCount(years)
	return nil
}

// PriorityShare is a flag for the share of each demand that is restored first.
type PriorityShare float64

// Type is the kind of value that help shows.
func (p *PriorityShare) Type() string { return "share" }

func (p *PriorityShare) String() string { return fmt.Sprint(float64(*p)) }

// Set reads the flag's text.
func (p *PriorityShare) Set(text string) error {
	share, err := ParseFraction(text)
	if err != nil {
		return errors.New("give a percentage from 0% to 100%, such as 10%")
	}
	*p = PriorityShare(share)
	return nil
}

// ParseAmount reads a number that is not negative, with or without a percent sign.
func ParseAmount(text string) (value float64, isPercentage bool, err error) {
	digits, isPercentage := strings.CutSuffix(strings.TrimSpace(text), "%")
	value, err = strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if err != nil || !(value >= 0) || math.IsInf(value, 1) {
		return 0, false, errors.New("not a number from 0 up")
	}
	return value, isPercentage, nil
}

// ParseShare reads 0.1% as 0.001, and a bare number as it is.
func ParseShare(text string) (value float64, isPercentage bool, err error) {
	if value, isPercentage, err = ParseAmount(text); isPercentage {
		value /= 100
	}
	return value, isPercentage, err
}

// ParseFraction reads 10%, 10 and 0.1 alike. It refuses a bare 1, which could be 1% or all.
func ParseFraction(text string) (float64, error) {
	share, isPercentage, err := ParseShare(text)
	if !isPercentage && share > 1 {
		share, isPercentage = share/100, true
	}
	if err != nil || share > 1 || share == 1 && !isPercentage {
		return 0, errors.New("not a share")
	}
	return share, nil
}

// ParseByClass reads a list such as platinum=30,gold=70. The form is for its error.
func ParseByClass(flag string, parts []string, form string) (map[networks.Class]float64, error) {
	values := map[networks.Class]float64{}
	for _, part := range parts {
		name, text, _ := strings.Cut(part, "=")
		name = strings.TrimSpace(name)
		value, _, err := ParseAmount(text)
		if err != nil || name == "" {
			return nil, fmt.Errorf("%s: cannot read %q: write %s", flag, part, form)
		}
		var class networks.Class
		if err := class.UnmarshalText([]byte(name)); err != nil {
			return nil, fmt.Errorf("%s: %w", flag, err)
		}
		if _, twice := values[class]; twice {
			return nil, fmt.Errorf("%s gives %s twice: give each class once", flag, class)
		}
		values[class] = value
	}
	return values, nil
}
