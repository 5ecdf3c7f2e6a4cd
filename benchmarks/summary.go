package benchmarks

import (
	"math"
	"slices"
)

// Shifts keep the smallest values, which are mostly noise, from dominating a geometric mean.
const (
	// DefaultShift is the usual shift for times, in seconds.
	DefaultShift = 1
	gapShift     = 0.01
)

// Series is the records of one configuration.
type Series struct {
	Name    string
	Records []Record
}

// Series splits the records by configuration.
func (r *Results) Series() []Series {
	var series []Series
	for _, config := range r.Plan.Configs {
		series = append(series, Series{config.Name, filter(r.Records, func(r Record) bool { return r.Config == config.Name })})
	}
	return series
}

// byCase returns the names of the cases in order, and each one's records.
func (s Series) byCase() (names []string, records map[string][]Record) {
	records = map[string][]Record{}
	for _, r := range s.Records {
		names, records[r.Case] = append(names, r.Case), append(records[r.Case], r)
	}
	return distinct(names), records
}

// Summary sums up some runs. None is left out: an unsolved run counts as its
// time limit, and one with no design or no bound as a gap of 1.
type Summary struct {
	Runs   int `json:"runs"`
	Solved int `json:"solved"`
	Failed int `json:"failed"`
	// Seconds and FirstDesignSeconds are shifted geometric means, and so is Gap, with a shift of 0.01.
	Seconds            float64 `json:"seconds"`
	FirstDesignSeconds float64 `json:"first_design_seconds"`
	Gap                float64 `json:"gap"`
	// PeakMemoryBytes is the largest of any run.
	PeakMemoryBytes int64 `json:"peak_memory_bytes"`
}

// Summarise sums up records, shifting their times by some seconds.
func Summarise(records []Record, shift float64) Summary {
	s := Summary{
		Runs: len(records), Solved: len(filter(records, Record.Solved)), Failed: len(filter(records, Record.Failed)),
		Seconds: shiftedMean(records, Record.chargedSeconds, shift),
		Gap:     shiftedMean(records, Record.finalGap, gapShift),
		FirstDesignSeconds: shiftedMean(records, func(r Record) float64 {
			if r.FirstDesignSeconds == nil || r.Failed() {
				return r.chargedSeconds()
			}
			return *r.FirstDesignSeconds
		}, shift),
	}
	for _, r := range records {
		s.PeakMemoryBytes = max(s.PeakMemoryBytes, r.PeakMemoryBytes)
	}
	return s
}

// shiftedMean is the geometric mean of value + shift, less the shift. It is
// kept within the values, which rounding would otherwise let it leave.
func shiftedMean[T any](items []T, value func(T) float64, shift float64) float64 {
	if len(items) == 0 {
		return 0
	}
	least, most := math.Inf(1), math.Inf(-1)
	logarithm := mean(items, func(item T) float64 {
		v := value(item)
		least, most = min(least, v), max(most, v)
		return math.Log(max(v+shift, 0))
	})
	return min(max(math.Exp(logarithm)-shift, least), most)
}

// typicalSeconds is the plain geometric mean over a case's seeds. It is never zero, so it can divide.
func typicalSeconds(records []Record, seconds func(Record) float64) float64 {
	return shiftedMean(records, func(r Record) float64 { return max(seconds(r), 1e-4) }, 0)
}

func mean[T any](items []T, value func(T) float64) float64 {
	total := 0.0
	for _, item := range items {
		total += value(item)
	}
	return total / float64(max(len(items), 1))
}

func share(records []Record, counts func(Record) bool) float64 {
	return float64(len(filter(records, counts))) / float64(max(len(records), 1))
}

func filter[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}
