// Package change relates a design to an earlier one, whose network may differ:
// it starts a new design from the old one's capacity, and lists what changed.
package change

import "github.com/spanplan/spanplan/networks"

// key identifies a span or a service. Its ends are in order, since neither has
// a direction.
type key struct{ id, a, b string }

func keyOf(id, from, to string) key { return key{id, min(from, to), max(from, to)} }

func spanKeys(n *networks.Network) []key {
	keys := make([]key, len(n.Spans))
	for k, span := range n.Spans {
		keys[k] = keyOf(span.ID, span.From, span.To)
	}
	return keys
}

const unmatched = -1

// match returns, for each new item, the position of the old one that it is, or
// unmatched. Items match by id and ends, and what is left by each looser
// likeness in turn, first come first served.
func match(old, now []key, looser ...func(key) (like key, fit bool)) []int {
	was, taken := make([]int, len(now)), make([]bool, len(old))
	for i := range was {
		was[i] = unmatched
	}
	exactly := func(k key) (key, bool) { return k, true }
	for _, likeness := range append([]func(key) (key, bool){exactly}, looser...) {
		free := map[key][]int{}
		for i, k := range old {
			if like, fit := likeness(k); fit && !taken[i] {
				free[like] = append(free[like], i)
			}
		}
		for i, k := range now {
			if like, fit := likeness(k); fit && was[i] == unmatched && len(free[like]) > 0 {
				was[i], free[like] = free[like][0], free[like][1:]
				taken[was[i]] = true
			}
		}
	}
	return was
}

func byEnds(k key) (key, bool) { return key{a: k.a, b: k.b}, true }

// matchSpans matches by id alone only where an end's name is new, as when a
// site is renamed. An id that now joins two other old sites was renumbered.
func matchSpans(old, now *networks.Network) []int {
	networksWith := map[string]int{}
	for _, n := range []*networks.Network{old, now} {
		for _, node := range n.Nodes {
			networksWith[node.ID]++
		}
	}
	renamed := func(k key) (key, bool) { return key{id: k.id}, networksWith[k.a] < 2 || networksWith[k.b] < 2 }
	return match(spanKeys(old), spanKeys(now), byEnds, renamed)
}
