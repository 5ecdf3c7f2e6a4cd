package simulation

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/internal/outage"
	"github.com/spanplan/spanplan/restorability"
)

// mostProbes is how many of a path's units are followed one by one through the
// year. They stand for the rest in the distribution of yearly outage. Means need
// no probes: they add up each path's chance of being down.
const mostProbes = 16

// player puts one design through one year after another.
type player struct {
	layout    *layout
	evaluator *outage.Evaluator
	tally     *tally
	random    *rand.Rand

	lasting []int // events, oldest first
	paths   []pathYear
	down    []int // the paths whose chance is not zero
	touched []int // the paths with anything to tally this year
}

// pathYear is a path's year so far.
type pathYear struct {
	chance, since float64
	// The probes stand evenly round a circle, from phase on, and those within
	// chance of its start are down. Each outage draws its own phase.
	phase          float64
	probeHours     [mostProbes]float64
	hours, outages float64
	touched        bool
}

func (l *layout) newPlayer() *player {
	return &player{layout: l, evaluator: l.model.NewEvaluator(), paths: make([]pathYear, len(l.model.Traffic.Routes))}
}

func (p *player) play(ctx context.Context, changes []change, random *rand.Rand) error {
	p.random, p.lasting = random, p.lasting[:0]
	for n, c := range changes {
		if c.cut {
			p.lasting = append(p.lasting, c.event)
		} else {
			at := slices.Index(p.lasting, c.event)
			p.lasting = slices.Delete(p.lasting, at, at+1)
		}
		if n+1 < len(changes) && changes[n+1].hour <= 0 {
			continue
		}
		if len(p.lasting) > 2 && ctx.Err() != nil {
			break
		}
		state, err := p.evaluator.State(ctx, p.lasting...)
		if err != nil {
			return err
		}
		p.enter(state, max(0, c.hour))
		if c.cut && c.hour > 0 && p.layout.restorationTime > 0 {
			for path := range p.layout.model.Struck(c.event) {
				p.touch(path).hours += p.layout.restorationTime * (1 - state.Share[path])
			}
		}
	}
	p.endYear()
	return ctx.Err()
}

func (p *player) enter(state *restorability.Impact, hour float64) {
	for _, path := range p.down {
		if state.Share[path] == 0 {
			p.set(path, 0, hour)
		}
	}
	for _, path := range state.Down {
		if state.Share[path] != p.paths[path].chance {
			p.set(path, state.Share[path], hour)
		}
	}
	p.down = append(p.down[:0], state.Down...)
}

// set changes a path's chance of being down, and books the time since it last changed.
func (p *player) set(path int, chance, hour float64) {
	y := p.touch(path)
	if y.chance == 0 {
		y.phase = p.random.Float64()
	} else {
		y.hours += y.chance * (hour - y.since)
		probes := p.probes(path)
		for k, place := 0, y.phase; k < probes; k, place = k+1, place+1/float64(probes) {
			if place >= 1 {
				place--
			}
			if place < y.chance {
				y.probeHours[k] += hour - y.since
			}
		}
	}
	if hour > 0 {
		y.outages += max(0, chance-y.chance)
	}
	y.chance, y.since = chance, hour
}

func (p *player) probes(path int) int {
	return min(p.layout.model.Traffic.Routes[path].Units, mostProbes)
}

func (p *player) touch(path int) *pathYear {
	y := &p.paths[path]
	if !y.touched {
		y.touched, p.touched = true, append(p.touched, path)
	}
	return y
}

func (p *player) endYear() {
	for _, path := range p.down {
		p.set(path, 0, failures.Year)
	}
	for _, path := range p.touched {
		y := &p.paths[path]
		p.layout.book(p.tally, path, y.hours, y.outages, y.probeHours[:p.probes(path)])
		*y = pathYear{}
	}
	p.down, p.touched = p.down[:0], p.touched[:0]
	p.tally.endYear()
}
