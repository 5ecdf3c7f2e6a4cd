package years

import (
	"errors"
	"fmt"
	"math"

	"github.com/spanplan/spanplan/networks"
)

// Horizon is the time that a plan covers.
type Horizon struct {
	// Years counts the first, in which the demands are as given.
	Years int `json:"-"`
	// Growth is the yearly rise in traffic once a demand's own forecast has run
	// out, and Discount the yearly rate of interest. Both are shares: 0.3 is 30%.
	Growth   float64 `json:"growth"`
	Discount float64 `json:"discount"`
}

func (h Horizon) validate() error {
	switch {
	case h.Years < 1 || h.Years > networks.MaxYears:
		return fmt.Errorf("the plan has %d years: give 1 to %d", h.Years, networks.MaxYears)
	case !(h.Growth > -1 && h.Growth <= 100):
		return fmt.Errorf("the growth is %v%% a year: give more than -100%%, and at most 10000%%", 100*h.Growth)
	case !(h.Discount >= 0 && h.Discount <= 1):
		return fmt.Errorf("the discount rate is %v%% a year: give 0%% to 100%%", 100*h.Discount)
	}
	return nil
}

// worth is the present value of 1 spent in a year.
func (h Horizon) worth(year int) float64 { return math.Pow(1+h.Discount, -float64(year)) }

// presentValue is that of a plan which has spent so much in all by each year.
// It rises with every entry, so lower bounds on them give one on it.
func (h Horizon) presentValue(cumulative []float64) (value float64) {
	before := 0.0
	for year, spent := range cumulative {
		value, before = value+(spent-before)*h.worth(year), spent
	}
	return value
}

// networkIn returns the network with the traffic of a year.
func (h Horizon) networkIn(n *networks.Network, year int) (*networks.Network, error) {
	c, forecast := n.Clone(), min(year, n.ForecastYears()-1)
	factor := math.Pow(1+h.Growth, float64(year-forecast))
	c.Demands = nil
	for _, d := range n.Demands {
		amount := float64(d.UnitsIn(forecast))
		if forecast == 0 && d.Traffic != 0 {
			amount = d.Traffic
		}
		if d.Units, d.Traffic, d.Forecast = unitsFor(amount*factor), 0, nil; d.Units > 0 {
			c.Demands = append(c.Demands, d)
		}
	}
	for k, span := range c.Spans {
		if span.Working != nil && year > 0 {
			c.Spans[k].Working, c.Spans[k].Spare = new(unitsFor(float64(*span.Working)*factor)), nil
		}
	}
	if len(n.Demands) > 0 && traffic(c) == 0 {
		return nil, inYear(n, year, errors.New("there is no traffic to design for: give that year some, or leave it out of the plan"))
	}
	if c.FirstYear != 0 {
		c.FirstYear += year
	}
	if err := c.Validate(); err != nil {
		return nil, inYear(n, year, err)
	}
	return c, nil
}

// inYear numbers a year as a Plan does.
func inYear(n *networks.Network, year int, err error) error {
	return fmt.Errorf("in year %d of the plan: %w", n.FirstYear+year, err)
}

// unitsFor rounds up, but not for the last bits of a product such as 10 × 1.1.
// What is over the limit stays so, for validation to refuse.
func unitsFor(traffic float64) int {
	return int(math.Ceil(min(traffic*(1-1e-12), networks.MaxUnits+1)))
}
