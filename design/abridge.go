package design

import (
	"fmt"
	"slices"
)

// On a long chain, the working routes are nearly all of a design file: in a ring of
// 1,000 nodes they cross 125 million spans. Each is mostly the start of the one
// before it, or goes on from that, so a file too large to open lists only what is new.

// maxCrossings limits the spans that abridged routes cross in all, and so the time that it takes to verify them.
const maxCrossings = 2_000_000_000

// storedRoute is a working route as a file has it: with its Spans, or abridged.
type storedRoute struct {
	WorkingRoute
	Spans []string `json:"spans,omitempty"`
	// Repeat is a number of spans from the start of the last route that has Spans or
	// Then. Then goes on from there, and needs all of that route to be repeated.
	Repeat int      `json:"repeat,omitempty"`
	Then   []string `json:"then,omitempty"`
}

func abridge(working []WorkingRoute) []storedRoute {
	stored := make([]storedRoute, len(working))
	var last []string
	for n, w := range working {
		stored[n].WorkingRoute = w
		switch common := min(len(last), len(w.Spans)); {
		case common == 0 || !slices.Equal(last[:common], w.Spans[:common]):
			if stored[n].Spans = w.Spans; len(w.Spans) > 0 {
				last = w.Spans
			}
		case common == len(w.Spans):
			stored[n].Repeat = common
		default:
			stored[n].Repeat, stored[n].Then, last = common, w.Spans[common:], w.Spans
		}
	}
	return stored
}

// expand is the reverse of abridge. The routes share their memory as they do their text.
func expand(stored []storedRoute) ([]WorkingRoute, error) {
	if stored == nil {
		return nil, nil
	}
	working, crossings := make([]WorkingRoute, len(stored)), int64(0)
	var last []string
	for n, s := range stored {
		w := s.WorkingRoute
		switch {
		case s.Repeat == 0 && len(s.Then) == 0:
			if w.Spans = slices.Clip(s.Spans); len(w.Spans) > 0 {
				last = w.Spans
			}
		case len(s.Spans) > 0 || s.Repeat <= 0 || s.Repeat > len(last) || len(s.Then) > 0 && s.Repeat < len(last):
			return nil, fmt.Errorf(`working route %d cannot repeat %d spans of the route before it: list all its spans under "spans", and remove "repeat" and "then"`, n+1, s.Repeat)
		default:
			last = append(last, s.Then...)
			w.Spans = slices.Clip(last[:s.Repeat+len(s.Then)])
		}
		if crossings += int64(len(w.Spans)); crossings > maxCrossings {
			return nil, fmt.Errorf("the working routes are over the limit of %d spans in all: split the network", maxCrossings)
		}
		working[n] = w
	}
	return working, nil
}

// listedBytes is the least text that the spans of working routes take, unabridged.
func listedBytes(working []WorkingRoute) (bytes int64) {
	for _, w := range working {
		for _, id := range w.Spans {
			bytes += int64(len(id) + len(`"",`))
		}
	}
	return bytes
}
