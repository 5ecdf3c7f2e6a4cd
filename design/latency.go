package design

import (
	"cmp"

	"github.com/spanplan/spanplan/networks"
)

// DefaultLatencyPerKm is the delay of light in fibre, in microseconds a km, one way.
const DefaultLatencyPerKm = 4.9

// LatencyMs is the one-way delay over a route of some km, in milliseconds.
func (o Options) LatencyMs(km float64) float64 {
	return km * cmp.Or(o.LatencyPerKm, DefaultLatencyPerKm) / 1000
}

// LatencyKm is the longest route that meets a demand's latency limit. It is
// zero if the demand has none.
func (o Options) LatencyKm(d networks.Demand) float64 { return d.MaxLatencyMs / o.LatencyMs(1) }
