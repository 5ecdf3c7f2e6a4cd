package sphere

import "github.com/paulmach/orb"

// Joined is a line, and the two nodes that it joins. It may be drawn from either.
type Joined[Node comparable] struct {
	Line orb.LineString
	Ends [2]Node
}

// Place adds to at the nodes that it lacks, each at an end of its lines: where
// those meet, or else the end that is away from the node at the other, or else
// as they are drawn.
func Place[Node comparable](at map[Node]orb.Point, lines []Joined[Node]) {
	const (
		mostAsked = 20   // of one node's lines
		clearKm   = 0.05 // a smaller difference does not tell two ends apart
	)
	linesAt := map[Node][]orb.LineString{}
	for _, l := range lines {
		for _, node := range l.Ends {
			if len(l.Line) > 0 && len(linesAt[node]) < mostAsked {
				linesAt[node] = append(linesAt[node], l.Line)
			}
		}
	}
	spread := func(node Node, p orb.Point) (km float64) {
		for _, line := range linesAt[node] {
			km += min(Km(p, line[0]), Km(p, line[len(line)-1]))
		}
		return km
	}
	for _, onlyWhereTheyMeet := range []bool{true, false} {
		for _, l := range lines {
			for end, node := range l.Ends {
				if _, placed := at[node]; placed || len(l.Line) == 0 {
					continue
				}
				own, other := l.Line[end*(len(l.Line)-1)], l.Line[(1-end)*(len(l.Line)-1)]
				partner, known := at[l.Ends[1-end]]
				switch lead := spread(node, other) - spread(node, own); {
				case lead > clearKm:
					at[node] = own
				case lead < -clearKm, !onlyWhereTheyMeet && known && Km(partner, own) < Km(partner, other):
					at[node] = other
				case !onlyWhereTheyMeet:
					at[node] = own
				}
			}
		}
	}
}
