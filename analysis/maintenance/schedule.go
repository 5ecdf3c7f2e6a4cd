package maintenance

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
)

// Schedule is jobs sorted into windows, which follow one another.
type Schedule struct {
	// Windows come in the order of their most urgent jobs.
	Windows []Window
	// Unfit has the jobs that leave units down even when done alone.
	Unfit []Window
	// Least is a number of windows that no schedule can go below.
	Least int
}

// Window is jobs that start together.
type Window struct {
	// Jobs has positions in the list that was scheduled.
	Jobs []int
	Assessment
}

// The search repacks the jobs for so many rounds, unless it has already spent so
// much effort. Neither limit is a time, so the result is repeatable.
const (
	mostRounds = 200
	mostEffort = 2_000_000
)

// Schedule packs jobs into few windows, each with at most one job for each crew.
// Every window is feasible and orthogonal. Of schedules with equally few windows
// it prefers the one that does urgent jobs sooner, and then the shorter.
//
// It is a heuristic: Culberson's iterated greedy colouring, in which jobs are
// packed first-fit, again and again, taking the last windows in a new order.
func (p *Planner) Schedule(ctx context.Context, jobs []Job, crews int) (*Schedule, error) {
	if crews < 1 {
		return nil, fmt.Errorf("cannot schedule for %d crews: give 1 or more", crews)
	}
	alone, err := p.assessEach(ctx, jobs)
	if err != nil {
		return nil, err
	}
	s := &Schedule{}
	var order []int
	onSpan := map[int]int{}
	for n, job := range jobs {
		if !alone[n].Feasible() {
			s.Unfit = append(s.Unfit, Window{[]int{n}, alone[n]})
			continue
		}
		order = append(order, n)
		onSpan[job.Span]++
		s.Least = max(s.Least, onSpan[job.Span], (len(order)-1)/crews+1)
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(jobs[a].Priority, jobs[b].Priority), cmp.Compare(jobs[b].Hours, jobs[a].Hours))
	})
	packer := &packer{Planner: p, jobs: jobs, single: alone, crews: crews, assessed: map[string]Assessment{}}
	s.Windows, err = packer.search(ctx, order, s.Least)
	return s, err
}

type packer struct {
	*Planner
	jobs     []Job
	single   []Assessment
	crews    int
	assessed map[string]Assessment // by set of jobs
	effort   int                   // a step for each window tried, and for each job and cut assessed
}

func (p *packer) search(ctx context.Context, order []int, least int) ([]Window, error) {
	best, err := p.pack(ctx, order)
	random := rand.New(rand.NewPCG(1, 1))
	last := best
	for round := 0; err == nil && len(best) > least && round < mostRounds && p.effort < mostEffort; round++ {
		if last, err = p.pack(ctx, reorder(last, round, random)); err == nil && p.compare(last, best) < 0 {
			best = last
		}
	}
	return best, err
}

// reorder lists the jobs window by window, which seldom packs worse. Now and
// then it mixes them all, to leave a dead end.
func reorder(windows []Window, round int, random *rand.Rand) (order []int) {
	for _, w := range random.Perm(len(windows)) {
		order = append(order, windows[w].Jobs...)
	}
	if round%20 == 19 {
		random.Shuffle(len(order), func(a, b int) { order[a], order[b] = order[b], order[a] })
	}
	return order
}

// pack puts each job into the first window that takes it.
func (p *packer) pack(ctx context.Context, order []int) (windows []Window, err error) {
	for _, n := range order {
		placed := false
		for w := 0; w < len(windows) && !placed; w++ {
			if placed, err = p.join(ctx, &windows[w], n); err != nil {
				return nil, err
			}
		}
		if !placed {
			windows = append(windows, Window{[]int{n}, p.single[n]})
		}
	}
	slices.SortStableFunc(windows, func(a, b Window) int {
		return cmp.Or(cmp.Compare(p.urgency(a), p.urgency(b)), len(b.Jobs)-len(a.Jobs))
	})
	return windows, ctx.Err()
}

// join adds a job to a window, if that keeps it feasible and orthogonal.
func (p *packer) join(ctx context.Context, w *Window, n int) (joined bool, err error) {
	if p.effort++; len(w.Jobs) >= p.crews || slices.ContainsFunc(w.Jobs, func(other int) bool { return p.jobs[other].Span == p.jobs[n].Span }) {
		return false, nil
	}
	set := append(slices.Clone(w.Jobs), n)
	slices.Sort(set)
	var key []byte
	for _, job := range set {
		key = binary.AppendUvarint(key, uint64(job))
	}
	a, found := p.assessed[string(key)]
	if !found {
		jobs, alone := make([]Job, len(set)), make([]Assessment, len(set))
		for x, job := range set {
			jobs[x], alone[x] = p.jobs[job], p.single[job]
		}
		if a, err = p.assess(ctx, jobs, alone, true); err != nil {
			return false, err
		}
		p.assessed[string(key)] = a
		p.effort += len(set) * len(p.design.Spans)
	}
	if joined = a.Allowed(); joined {
		*w = Window{set, a}
	}
	return joined, nil
}

// urgency is the priority of a window's most urgent job.
func (p *packer) urgency(w Window) int {
	return p.jobs[slices.MinFunc(w.Jobs, func(a, b int) int { return cmp.Compare(p.jobs[a].Priority, p.jobs[b].Priority) })].Priority
}

// compare is negative if schedule a is the better.
func (p *packer) compare(a, b []Window) int {
	delays, hours := map[int]int{}, 0.0 // what a has more of than b; delays are by priority
	for side, windows := range [][]Window{a, b} {
		sign := 1 - 2*side
		for position, w := range windows {
			hours += float64(sign) * w.Hours
			for _, n := range w.Jobs {
				delays[p.jobs[n].Priority] += sign * position
			}
		}
	}
	later := 0
	for _, priority := range slices.Sorted(maps.Keys(delays)) {
		later = cmp.Or(later, delays[priority])
	}
	return cmp.Or(len(a)-len(b), later, cmp.Compare(hours, 0))
}
