package cli

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"
)

// timeLimit is a flag for wall-clock time: "90s", "5m", "1h30m", or bare seconds.
type timeLimit time.Duration

func (t *timeLimit) Type() string { return "duration" }

func (t *timeLimit) String() string {
	text := time.Duration(*t).String()
	if strings.HasSuffix(text, "m0s") {
		return strings.TrimSuffix(text, "0s")
	}
	return text
}

func (t *timeLimit) Set(text string) error {
	limit, err := time.ParseDuration(text)
	if seconds, numberErr := strconv.ParseFloat(text, 64); numberErr == nil && math.Abs(seconds) < 1e9 {
		limit, err = time.Duration(seconds*float64(time.Second)), nil
	}
	if err != nil || limit <= 0 {
		return errors.New("give a positive time, such as 90s, 5m or 2h")
	}
	*t = timeLimit(limit)
	return nil
}
