package availability

import "gonum.org/v1/gonum/mathext"

// Link is the quick estimate of how unavailable restoration leaves one unit on
// a span. It ignores risk groups and sites, and takes nothing to survive three cuts.
type Link struct {
	Span int
	// Physical is the unavailability of the span itself.
	Physical float64
	// R1 and R2 are the shares of its units that are restored when it is cut
	// alone, and with one other span, each weighted by its unavailability.
	R1, R2 float64
	// Terms are the parts due to one, two and three cuts.
	Terms []float64
}

// Unavailability is the sum of the terms.
func (l Link) Unavailability() float64 {
	sum := 0.0
	for _, term := range l.Terms {
		sum += term
	}
	return sum
}

// QuickEstimate returns the terms, for f = 1, 2 and so on, of
//
//	U·Σ_f P(f − 1 others down)·(R_f·t·f/MTTR + 1 − R_f)
//
// for a span of unavailability u among others, which is restored with the
// chances R_f in a time t. As in the thesis, P is the sum of the products of
// f − 1 others' unavailabilities, which errs on the high side.
func QuickEstimate(u float64, others []float64, restorationTime, mttr float64, restored ...float64) []float64 {
	terms := make([]float64, len(restored))
	if len(terms) > 0 {
		terms[0] = 1
	}
	for _, other := range others {
		for n := len(terms) - 1; n > 0; n-- {
			terms[n] += terms[n-1] * other
		}
	}
	for n, r := range restored {
		terms[n] *= u * (r*restorationTime*float64(n+1)/mttr + 1 - r)
	}
	return terms
}

func (e *enumeration) links(total *tally) (links []Link) {
	var others []float64
	for i, event := range e.model.Events {
		if !event.OneSpan() || e.model.Analyzer.Working(event.Spans[0]).Total() == 0 {
			continue
		}
		others = others[:0]
		weight := 0.0
		for j, other := range e.model.Events {
			if j != i && other.OneSpan() {
				others, weight = append(others, other.Unavailability()), weight+other.Unavailability()
			}
		}
		down := total.spanDown[event.Spans[0]]
		link := Link{Span: event.Spans[0], Physical: event.Unavailability(), R1: max(0, 1-down[1]), R2: 1}
		if weight > 0 {
			link.R2 = max(0, 1-down[2]/weight)
		}
		link.Terms = QuickEstimate(link.Physical, others, e.restorationTime, event.MTTR, link.R1, link.R2, 0)
		links = append(links, link)
	}
	return links
}

// poissonTail is the chance of at least n arrivals where mean are expected.
func poissonTail(mean, n float64) float64 { return mathext.GammaIncReg(n, mean) }
