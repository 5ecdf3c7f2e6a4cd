package networks

// FixedRoutes leave a model no choice of routes for a demand. Each lists span
// ids from the demand's From to its To.
type FixedRoutes struct {
	Working []string `json:"working"`
	// Backup is optional, and counts only under a protection that has one.
	Backup []string `json:"backup,omitempty"`
}

// checkRoute wants a chain of spans between the demand's ends that visits no node twice.
func (v *validator) checkRoute(d Demand, name string, route []string) {
	at, visited := d.From, map[string]bool{d.From: true}
	for _, id := range route {
		k, known := v.seen["spans"][id]
		if !known {
			v.faultf("fixed", "has the unknown span %.80q in its %s route: use a span's id", id, name)
			return
		}
		next := map[string]string{v.Spans[k].From: v.Spans[k].To, v.Spans[k].To: v.Spans[k].From}[at]
		if next == "" || visited[next] {
			v.faultf("fixed", "has a %s route that cannot go on from %q by span %q: list its spans in order, passing no node twice", name, at, id)
			return
		}
		at, visited[next] = next, true
	}
	if at != d.To {
		v.faultf("fixed", "has a %s route that ends at %q: list its spans all the way", name, at)
	}
}
