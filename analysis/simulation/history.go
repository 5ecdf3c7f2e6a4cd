package simulation

import (
	"cmp"
	"encoding/binary"
	"math/rand/v2"
	"slices"

	"github.com/spanplan/spanplan/analysis/failures"
)

// The choice of the units that a shortage hits has its own stream of random
// numbers, so that a design cannot affect the history.
const (
	historyStream = iota
	unitStream
)

// source gives the random numbers of any year directly.
type source struct {
	key    [32]byte
	cipher rand.ChaCha8
	random *rand.Rand
}

func newSource(seed uint64) *source {
	s := &source{}
	binary.LittleEndian.PutUint64(s.key[:], seed)
	s.random = rand.New(&s.cipher)
	return s
}

func (s *source) start(year int, stream byte) *rand.Rand {
	binary.LittleEndian.PutUint64(s.key[8:], uint64(year))
	s.key[16] = stream
	s.cipher.Seed(s.key)
	return s.random
}

// change is a cut or a repair. Cuts that last into the year have negative hours.
type change struct {
	hour  float64
	event int
	cut   bool
}

// appendYear draws a year's changes, in order. Exponential times have no memory,
// so in the steady state both the age of a cut and the wait for its repair are
// distributed as a whole repair is.
func appendYear(changes []change, events []failures.Event, random *rand.Rand) []change {
	for i, e := range events {
		down := random.Float64() < e.Unavailability()
		if down {
			changes = append(changes, change{-e.MTTR * random.ExpFloat64(), i, true})
		}
		for hour := 0.0; ; down = !down {
			mean := e.MTBF
			if down {
				mean = e.MTTR
			}
			if hour += mean * random.ExpFloat64(); hour >= failures.Year {
				break
			}
			changes = append(changes, change{hour, i, !down})
		}
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.hour, b.hour) })
	return changes
}

// sample is what some years add up to.
type sample struct {
	cuts    int
	overlap []float64 // hours, by the number of events that last
	tallies []*tally  // by design
}

func (s *sample) record(changes []change) {
	lasting, since := 0, 0.0
	for _, c := range changes {
		if c.hour > 0 {
			s.spend(lasting, c.hour-since)
			since = c.hour
		}
		if !c.cut {
			lasting--
		} else if lasting++; c.hour > 0 {
			s.cuts++
		}
	}
	s.spend(lasting, failures.Year-since)
}

func (s *sample) spend(lasting int, hours float64) {
	for len(s.overlap) <= lasting {
		s.overlap = append(s.overlap, 0)
	}
	s.overlap[lasting] += hours
}

func (s *sample) add(more *sample) {
	s.cuts += more.cuts
	for lasting, hours := range more.overlap {
		s.spend(lasting, hours)
	}
	for i, t := range s.tallies {
		t.add(more.tallies[i])
	}
}

func (s *sample) history(years int) History {
	h := History{Cuts: s.cuts}
	for _, hours := range s.overlap {
		h.Overlap = append(h.Overlap, hours/failures.Year/float64(years))
	}
	return h
}
