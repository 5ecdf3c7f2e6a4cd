package maintenance

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// roundingError is how far, relatively, equal exposures may differ once summed.
const roundingError = 1e-12

// Job is a piece of work on one span.
type Job struct {
	Span  int
	Type  Type
	Hours float64
	// Priority orders a schedule: 1 comes before 2.
	Priority int
}

// Assessment compares doing jobs at the same time with doing them one by one.
//
// A risk is the units that work adds to what a cut leaves down, summed over all
// cuts. An exposure is a risk times the hours for which it lasts.
type Assessment struct {
	// Hours is the length of the longest job.
	Hours float64
	// Stranded units find no route even if nothing is cut.
	Stranded int
	Risk     int
	// Separate has each job's own risk.
	Separate                   []int
	Exposure, SeparateExposure float64
}

// Feasible reports whether all that the jobs move can be rerouted.
func (a Assessment) Feasible() bool { return a.Stranded == 0 }

// Orthogonal reports whether the jobs are no riskier together than apart.
func (a Assessment) Orthogonal() bool { return a.Exposure <= a.SeparateExposure*(1+roundingError) }

// Allowed reports whether the jobs are both feasible and orthogonal.
func (a Assessment) Allowed() bool { return a.Feasible() && a.Orthogonal() }

// Together assesses jobs on different spans that all start at once.
func (p *Planner) Together(ctx context.Context, jobs ...Job) (Assessment, error) {
	alone, err := p.assessEach(ctx, jobs)
	if err != nil {
		return Assessment{}, err
	}
	for n, job := range jobs {
		if slices.ContainsFunc(jobs[:n], func(other Job) bool { return other.Span == job.Span }) {
			return Assessment{}, fmt.Errorf("span %s has two jobs: give each span once", p.design.Spans[job.Span].ID)
		}
	}
	return p.assess(ctx, jobs, alone, false)
}

func (p *Planner) assessEach(ctx context.Context, jobs []Job) ([]Assessment, error) {
	alone := make([]Assessment, len(jobs))
	for n, job := range jobs {
		if !(job.Hours > 0) || math.IsInf(job.Hours, 1) {
			return nil, fmt.Errorf("job %d lasts %g hours: give a positive time", n+1, job.Hours)
		}
		a, err := p.assess(ctx, jobs[n:n+1], nil, false)
		if err != nil {
			return nil, err
		}
		if !p.analyzer.Exists(job.Span) {
			return nil, fmt.Errorf("job %d is on span %s, a candidate that the design does not build: remove the job", n+1, p.design.Spans[job.Span].ID)
		}
		a.Separate, a.SeparateExposure = []int{a.Risk}, a.Exposure
		alone[n] = a
	}
	return alone, nil
}

// assess takes what each job does alone. In haste, it stops once it is clear
// that the jobs are not allowed together.
func (p *Planner) assess(ctx context.Context, jobs []Job, alone []Assessment, haste bool) (Assessment, error) {
	var a Assessment
	for _, job := range jobs {
		a.Hours = max(a.Hours, job.Hours)
	}
	for _, one := range alone {
		a.Separate, a.SeparateExposure = append(a.Separate, one.Risk), a.SeparateExposure+one.Exposure
	}
	window, err := p.open(jobs)
	if err != nil {
		return a, err
	}
	_, a.Stranded = p.rerouting(window)
	for k := range p.design.Spans {
		if haste && !a.Allowed() {
			break
		}
		// A span under work can be cut too, unless it is down already.
		if !p.analyzer.Exists(k) || slices.ContainsFunc(jobs, func(job Job) bool { return job.Span == k && job.Type == TakeDown }) {
			continue
		}
		out, err := window.Cut(k)
		if err != nil {
			return a, err
		}
		a.Risk += max(0, p.protected(out.Down...)-p.alone[k])
		a.Exposure = float64(a.Risk) * a.Hours
	}
	return a, ctx.Err()
}
