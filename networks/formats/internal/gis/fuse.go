package gis

import (
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/shape"
)

// fuseParts joins the parts of one feature that meet where nothing else does.
func (p *plan) fuseParts() {
	p.relink()
	gone := map[*line]bool{}
	for _, l := range p.lines {
		for turned := 0; turned < 2 && !gone[l]; turned++ {
			for next := l.continuation(); next != nil; next = l.continuation() {
				if next.ends[0] != l.ends[1] {
					next.turn()
				}
				far := next.ends[1]
				far.lines[slices.Index(far.lines, next)] = l
				l.points, l.km, l.ends[1], gone[next] = shape.Append(l.points, next.points), l.km+next.km, far, true
			}
			l.turn()
		}
	}
	p.lines = slices.DeleteFunc(p.lines, func(l *line) bool { return gone[l] })
}

// continuation returns the other part of the same cable, if that is all there is at the line's last end.
func (l *line) continuation() *line {
	at := l.ends[1]
	if at.Type != networks.Junction || !at.made || len(at.lines) != 2 {
		return nil
	}
	if next := at.lines[1-slices.Index(at.lines, l)]; next != l && next.cable == l.cable {
		return next
	}
	return nil
}

func (l *line) turn() {
	l.points, l.ends = shape.Reversed(l.points), [2]*site{l.ends[1], l.ends[0]}
}

func (p *plan) relink() {
	for _, s := range p.sites {
		s.lines = nil
	}
	for _, l := range p.lines {
		l.join(0, l.ends[0])
		l.join(1, l.ends[1])
	}
}
