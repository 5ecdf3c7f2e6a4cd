package markov

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// hubs is the number of leading columns that every row holds: states 0 and 1,
// and the target that MeanTimesTo puts before them.
const hubs = 3

// matrix holds the rates of a chain. Besides the hub columns, a row holds only
// the band around the diagonal that elimination can fill.
type matrix struct {
	hub   [][hubs]float64
	band  [][]float64 // band[i][0] is column first[i]
	first []int       // the lowest state that elimination can link with each
	exit  []float64   // each state's total rate to lower ones, once eliminated
}

func newMatrix(c *Chain) *matrix {
	n := c.states
	m := &matrix{hub: make([][hubs]float64, n), band: make([][]float64, n), first: make([]int, n), exit: make([]float64, n)}
	for i := hubs; i < n; i++ {
		m.first[i] = i
	}
	for _, t := range c.transitions {
		if high := max(t.from, t.to); t.to >= hubs {
			m.first[high] = min(m.first[high], t.from, t.to)
		}
	}
	for i := n - 2; i >= 0; i-- {
		m.first[i] = min(m.first[i], m.first[i+1])
	}
	end := 0
	for i := range n {
		for end < n && m.first[end] <= i {
			end++
		}
		m.band[i] = make([]float64, end-m.first[i])
	}
	for _, t := range c.transitions {
		*m.at(t.from, t.to) += t.rate
	}
	return m
}

func (m *matrix) at(i, j int) *float64 {
	if j < hubs {
		return &m.hub[i][j]
	}
	return &m.band[i][j-m.first[i]]
}

// below returns the part of row i that leads to the states below j that j is linked with.
func (m *matrix) below(i, j int) (hub, band []float64) {
	return m.hub[i][:min(j, hubs)], m.band[i][m.first[j]-m.first[i] : j-m.first[i]]
}

// weighBelow returns the sum, over states below i, of the rate from i times the state's value.
func (m *matrix) weighBelow(i int, values []float64) float64 {
	hub, band := m.below(i, i)
	return floats.Dot(hub, values[:len(hub)]) + floats.Dot(band, values[m.first[i]:i])
}

// eliminate removes the states from the last to state 1, sending what entered
// each on to where it would have gone next. It is the algorithm of Grassmann,
// Taksar and Heyman (1985), which never reads the diagonal.
func (m *matrix) eliminate(ctx context.Context) error {
	for j := len(m.band) - 1; j > 0; j-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		hub, band := m.below(j, j)
		m.exit[j] = floats.Sum(hub) + floats.Sum(band)
		for i := m.first[j]; i < j; i++ {
			if share := *m.at(i, j) / m.exit[j]; share > 0 {
				toHub, toBand := m.below(i, j)
				floats.AddScaled(toHub, share, hub)
				floats.AddScaled(toBand, share, band)
			}
		}
	}
	return nil
}
