package protection

// Impact is what failures do to the working routes.
type Impact struct {
	// Down lists the routes that have units down, by position in Traffic.Routes.
	Down []int
	// Share is, for every route, the share of its units that is down. A unit
	// that crosses several failed spans counts once.
	Share []float64
	// Cuts has the failed spans that lose any of their working units.
	Cuts []Cut
}

// Cut is the share of a failed span's working units that is not recovered.
type Cut struct {
	Span  int
	Share float64
}
