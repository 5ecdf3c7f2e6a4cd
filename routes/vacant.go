package routes

// AppendShortest appends the shortest route over the spans that have room,
// and reports whether there is one. The nodes must differ. It finds the same
// route as Shortest, but does not allocate.
func (f *Finder) AppendShortest(route Route, from, to int, room []int) (Route, bool) {
	usable := func(k int) bool { return room[k] > 0 }
	f.spread(to, from, usable)
	if f.distance[from] == unreachable {
		return route, false
	}
	return append(route, f.descend(from, usable)...), true
}
