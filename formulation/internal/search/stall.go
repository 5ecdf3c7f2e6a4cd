package search

// Stall tells when a gap has stopped closing: once a Window of tries closes less than a Share of it.
type Stall struct {
	Window int
	Share  float64
	gaps   []float64
}

// Stalls takes the gap after one more try.
func (s *Stall) Stalls(gap float64) bool {
	s.gaps = append(s.gaps, gap)
	return len(s.gaps) > s.Window && !(gap < (1-s.Share)*s.gaps[len(s.gaps)-1-s.Window])
}

// Tries counts the tries so far.
func (s *Stall) Tries() int { return len(s.gaps) }
