package gis

import (
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/internal/sphere"
)

// Joining what is apart invents protection, so only a line's end may be off by
// the whole snapping distance. These shares of it apply to the rest.
const (
	onShare    = 1.0 / 20   // a site or an end lies on a line: 50 m, the width of a road
	touchShare = 1.0 / 1000 // two ends are one point: 1 m, for rounded coordinates
	leastKm    = 1e-6       // what a distance of 0 allows
)

// plan is a map on its way to being a network.
type plan struct {
	draft *draft.Draft
	saved *saved

	snapKm, onKm, touchKm float64

	sites   []*site
	byAlias map[alias]*site // nil where several sites share an alias
	lines   []*line
	// withLengths are the cables that have both a line and a length of their own.
	withLengths []*cable
}

func newPlan(m *Map, snapKm float64) *plan {
	return &plan{
		draft: m.Draft, saved: m.saved, byAlias: map[alias]*site{},
		snapKm: max(snapKm, leastKm), onKm: max(snapKm*onShare, leastKm), touchKm: max(snapKm*touchShare, leastKm),
	}
}

// site is a node: a point of the map, or a place where lines end.
type site struct {
	draft.Node
	// otherNames are its codes, and its names besides its ID.
	otherNames []string
	// made marks one that the map has no point for.
	made bool
	// idle is the status of a site that is not in service.
	idle string
	// branches marks a junction that lies along another line.
	branches bool
	lines    []*line // once for each end here
}

// at returns the site as a line of one point, or of none if it has no position.
func (s *site) at() orb.LineString {
	if p, known := s.Position(); known {
		return orb.LineString{p}
	}
	return nil
}

func (s *site) place(p orb.Point) { s.Lon, s.Lat = &p[0], &p[1] }

// line is a stretch of a cable. It becomes a span.
type line struct {
	*cable
	points orb.LineString
	km     float64
	// ends are at the first point and at the last. One is nil until it is joined.
	ends [2]*site
	// stops are the places along the line at which it is to be divided.
	stops []stop
}

func newLine(c *cable, points orb.LineString) *line {
	return &line{cable: c, points: points, km: sphere.Length(points)}
}

func (l *line) tip(end int) orb.Point { return l.points[end*(len(l.points)-1)] }

func (l *line) join(end int, s *site) { l.ends[end], s.lines = s, append(s.lines, l) }

// absorb moves the lines that end at another site to this one.
func (s *site) absorb(other *site) {
	for _, l := range other.lines {
		l.join(slices.Index(l.ends[:], other), s)
	}
	other.lines = nil
}

func indexOf(sites []*site) *sphere.Index {
	points := make([]orb.LineString, len(sites))
	for i, s := range sites {
		points[i] = s.at()
	}
	return sphere.NewIndex(points)
}

// distance writes km for a note.
func distance(km float64) string {
	if km < 0.9995 {
		return fmt.Sprintf("%.0f m", 1000*km)
	}
	return fmt.Sprintf("%g km", float64(int(10*km+0.5))/10)
}
