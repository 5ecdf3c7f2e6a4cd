package networks

import "slices"

// Forecast has a demand's units in each year after the first.
type Forecast []int

// ForecastYears is the number of years that the demands give, the first included.
func (n *Network) ForecastYears() int {
	later := 0
	for _, d := range n.Demands {
		later = max(later, len(d.later()))
	}
	return 1 + later
}

// UnitsIn returns the demand's units in a year, counted from 0. Beyond its
// forecast, a demand stays as it last was.
func (d Demand) UnitsIn(year int) int {
	later := d.later()
	if year = min(year, len(later)); year <= 0 {
		return d.Units
	}
	return later[year-1]
}

func (d Demand) later() Forecast {
	if d.Forecast == nil {
		return nil
	}
	return *d.Forecast
}

// Empty reports whether the demand has no units in any year.
func (d Demand) Empty() bool {
	return d.Units == 0 && !slices.ContainsFunc(d.later(), func(units int) bool { return units != 0 })
}
