// Package maintenance shows what work on some spans puts at risk, should another
// span be cut meanwhile, and schedules jobs so that they add no risk to each other.
//
// Risk fields and orthogonal sets are from chapter 5 of Clouqueur's thesis (2004).
package maintenance

import (
	"context"
	"fmt"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/parallel"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Type says what work does to a span. Its values are the thesis's numbers.
type Type int

// The types of work.
const (
	// WithdrawSpare takes the span's spare out of service, and nothing else.
	WithdrawSpare Type = 1 + iota
	// RollToSpare moves its working units to its own spare, and reroutes those
	// that do not fit. What is left of the spare can still be used.
	RollToSpare
	// TakeDown takes the whole span out of service, like a cut that is restored.
	TakeDown
)

// Types lists the types in order.
func Types() []Type { return []Type{WithdrawSpare, RollToSpare, TakeDown} }

// Planner is a design made ready for questions about work. Goroutines may share it.
//
// It counts protected units: all working units, or platinum and gold in the
// models that protect by class.
type Planner struct {
	design   *design.Design
	analyzer *restorability.Analyzer
	counts   [len(restorability.ClassUnits{})]bool // by class
	alone    []int                                 // units that each cut leaves down with no work going on
}

// NewPlanner prepares a design, and does not verify it. If priority is not zero,
// that share of each demand, which must all be gold, is restored first.
func NewPlanner(ctx context.Context, d *design.Design, priority float64, o restorability.Options) (*Planner, error) {
	analyzer, err := restorability.NewPriorityAnalyzer(ctx, d, priority, o)
	if err != nil {
		return nil, err
	}
	p := &Planner{design: d, analyzer: analyzer}
	for _, class := range networks.Classes() {
		p.counts[class] = !d.Model.ByClass() || d.Model.CutsSurvived(class) > 0
	}
	restorer := p.analyzer.NewRestorer()
	for k := range d.Spans {
		out, err := restorer.Restore(ctx, restorability.FullyAdaptive, k)
		if err != nil {
			return nil, err
		}
		p.alone = append(p.alone, p.protected(out.Down...))
	}
	return p, nil
}

// Field is the risk field of work on one span.
type Field struct {
	Span int
	Type Type
	// Rerouted units leave the span for the work, and Stranded of those find no route.
	Rerouted, Stranded int
	// Risks has the other spans whose cut would leave units down, in span order.
	// Their number is the field's extent.
	Risks []Risk
	// Total, Added and Priority are the sums over Risks.
	Total, Added, Priority int
}

// Risk is the effect of one cut during work.
type Risk struct {
	Span int
	// Down of the two spans' Units stay down.
	Down, Units int
	// Added is the part of Down that the cut would not cause without the work.
	Added int
	// Priority is the part of Down that is platinum, or of the priority share.
	Priority int
}

// Share is the thesis's L: the part of both spans' units that stays down.
func (r Risk) Share() float64 { return float64(r.Down) / float64(r.Units) }

// Field cuts every other span in turn during work on one. A mesh design reacts
// as in restorability.FullyAdaptive. A candidate that is not built has an empty field.
func (p *Planner) Field(span int, t Type) (Field, error) {
	f := Field{Span: span, Type: t}
	window, err := p.open([]Job{{Span: span, Type: t}})
	if err != nil || !p.analyzer.Exists(span) {
		return f, err
	}
	f.Rerouted, f.Stranded = p.rerouting(window)
	for k := range p.design.Spans {
		if k == span || !p.analyzer.Exists(k) {
			continue
		}
		out, err := window.Cut(k)
		if err != nil {
			return f, err
		}
		risk := Risk{Span: k, Down: p.protected(out.Down...)}
		if risk.Down == 0 {
			continue
		}
		risk.Units = p.protected(p.analyzer.Working(span), p.analyzer.Working(k))
		risk.Added = max(0, risk.Down-p.alone[k])
		for _, down := range out.Down {
			risk.Priority += down[networks.Platinum]
		}
		f.Risks = append(f.Risks, risk)
		f.Total, f.Added, f.Priority = f.Total+risk.Down, f.Added+risk.Added, f.Priority+risk.Priority
	}
	return f, nil
}

// Fields gives the Field of every span, on all cores.
func (p *Planner) Fields(ctx context.Context, t Type) ([]Field, error) {
	return parallel.Map(ctx, len(p.design.Spans), func(_ context.Context, span int) (Field, error) { return p.Field(span, t) })
}

func (p *Planner) protected(units ...restorability.ClassUnits) (sum int) {
	for _, u := range units {
		for class, n := range u {
			if p.counts[class] {
				sum += n
			}
		}
	}
	return sum
}

func (p *Planner) open(jobs []Job) (*restorability.Window, error) {
	work := make([]restorability.Work, len(jobs))
	for n, job := range jobs {
		if job.Span < 0 || job.Span >= len(p.design.Spans) {
			return nil, fmt.Errorf("there is no span at position %d", job.Span)
		}
		switch span := p.design.Spans[job.Span]; job.Type {
		case WithdrawSpare:
			work[n] = restorability.Work{Span: job.Span, Withdrawn: span.Spare}
		case RollToSpare:
			work[n] = restorability.Work{Span: job.Span, Withdrawn: min(span.Spare, span.Working), Moved: max(0, span.Working-span.Spare)}
		case TakeDown:
			work[n] = restorability.Work{Span: job.Span, Withdrawn: span.Spare, Moved: span.Working}
		default:
			return nil, fmt.Errorf("there is no work of type %d: use 1, 2 or 3", job.Type)
		}
	}
	return p.analyzer.NewWindow(work...)
}

// rerouting gives the units that the work moves, and those of them left without a route.
func (p *Planner) rerouting(window *restorability.Window) (moved, stranded int) {
	out := window.Rerouted()
	for _, path := range out.Paths {
		if p.counts[path.Class] {
			moved += path.Units
		}
	}
	stranded = p.protected(out.Down...)
	return moved + stranded, stranded
}
