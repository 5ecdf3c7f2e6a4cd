package loading

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// mostWatched is how many inequalities a walk follows step by step. It checks the
	// others only where it halts, and then starts watching at most wakings of them.
	mostWatched, wakings = 300, 5
	// A step may not be taken back for up to this many steps.
	mostTenure = 4
	// flatShare is what any violation counts for, beside its size in levels. Jitter, on the same scale, breaks ties.
	flatShare, jitter = 0.5, 0.3
)

// walk looks for levels that cost less than a target and meet all known
// inequalities. It keeps near the target, raising one span and lowering another,
// and weighs an inequality more the longer it is violated.
type walk struct {
	p      *problem
	random *rand.Rand
	known  []*inequality

	levels     []int
	capacities []float64
	// cost is that of the levels, and toll the least routing cost that the watched inequalities allow.
	cost, toll float64
	// frozen is the step until which a span may not go down, and up.
	frozen [][2]int
	steps  int
	work   int

	// metric and tolled are the watched inequalities. metricAt and tolledAt have their weights by span.
	metric, tolled []watched
	metricAt       [][]entry
	tolledAt       [][]float64
}

type watched struct {
	*inequality
	slack float64
	// scale is about one level of one span, and weight is how much a violation counts.
	scale, weight float64
	// last is the last step at which it mattered.
	last int
}

type entry struct {
	row    int
	weight float64
}

// pain is what a slack counts for.
func (w *watched) pain(slack float64) float64 {
	if slack >= -noise*w.scale {
		return 0
	}
	return w.weight * (flatShare - slack/w.scale)
}

// moveTo puts the walk at some levels.
func (w *walk) moveTo(levels []int) {
	w.levels, w.capacities, w.frozen = slices.Clone(levels), w.p.capacities(levels), make([][2]int, len(levels))
	w.rewatch()
}

// rewatch keeps watching only the inequalities that mattered last.
func (w *walk) rewatch() {
	most := mostWatched
	var kept []watched
	for _, list := range [][]watched{w.metric, w.tolled} {
		slices.SortStableFunc(list, func(a, b watched) int { return cmp.Compare(b.last, a.last) })
		kept = append(kept, list[:min(len(list), most)]...)
		most /= 2
	}
	w.metric, w.tolled, w.metricAt, w.tolledAt = nil, nil, make([][]entry, len(w.levels)), make([][]float64, len(w.levels))
	w.cost, w.toll = w.p.costOf(w.levels), 0
	for _, old := range kept {
		w.watch(old.inequality, old.weight, old.last)
	}
}

// learn takes an inequality that the levels violate.
func (w *walk) learn(q *inequality) {
	w.known = append(w.known, q)
	w.watch(q, 1, w.steps)
}

func (w *walk) watch(q *inequality, weight float64, last int) {
	row := watched{inequality: q, slack: q.slack(w.capacities), weight: weight, last: last}
	if q.tolled {
		for k := range w.tolledAt {
			w.tolledAt[k] = append(w.tolledAt[k], 0)
		}
		for x, k := range q.spans {
			w.tolledAt[k][len(w.tolled)] = q.weights[x]
		}
		w.tolled, w.toll = append(w.tolled, row), max(w.toll, -row.slack)
		return
	}
	for x, k := range q.spans {
		w.metricAt[k] = append(w.metricAt[k], entry{len(w.metric), q.weights[x]})
		if s := w.p.stairs[k]; len(s) > 1 {
			row.scale = max(row.scale, q.weights[x]*float64(s[1].Capacity-s[0].Capacity))
		}
	}
	row.scale = cmp.Or(row.scale, 1)
	w.metric = append(w.metric, row)
}

// kick returns to some levels, and takes a random step from there that it may not take back.
func (w *walk) kick(from []int) (moved bool) {
	for k, level := range from {
		for w.levels[k] != level {
			w.step(k, cmp.Compare(level, w.levels[k]))
		}
	}
	clear(w.frozen)
	for j := range w.metric {
		w.metric[j].weight = 1
	}
	w.work += len(w.metric) + len(from)
	k, way := w.random.IntN(len(from)), 2*w.random.IntN(2)-1
	if !w.may(k, way) {
		return false
	}
	w.step(k, way)
	for way == down && w.levels[k] > 0 && w.levels[k] <= lowLevels && w.random.Float64() < closingShare {
		w.step(k, way)
	}
	w.frozen[k][(1-way)/2] = math.MaxInt
	return true
}

// seek walks until it halts at levels that meet every known inequality for less than a target, or reaches a step.
func (w *walk) seek(target float64, until int) (found bool) {
	var violated []int
	for ; w.steps < until; w.steps++ {
		if len(w.metric) > mostWatched*3/2 || len(w.tolled) > mostWatched*3/4 {
			w.rewatch()
		}
		violated, w.work = violated[:0], w.work+len(w.metric)+len(w.levels)
		for j := range w.metric {
			if row := &w.metric[j]; row.slack < -noise*row.scale {
				violated, row.last = append(violated, j), w.steps
			}
		}
		switch {
		case w.cost+w.toll >= target:
			w.economise()
		case len(violated) > 0:
			for _, j := range violated {
				w.metric[j].weight++
			}
			w.mend(w.metric[violated[w.random.IntN(len(violated))]].spans)
		case !w.wake(target):
			return true
		}
	}
	return false
}

// wake starts watching the known inequalities that the levels violate most, and reports whether there are any.
func (w *walk) wake(target float64) bool {
	type breach struct {
		*inequality
		depth float64
	}
	var breaches []breach
	var dearest *inequality
	toll := w.toll
	for _, q := range w.known {
		w.work += len(q.spans)
		switch slack := q.slack(w.capacities); {
		case q.tolled && -slack > toll:
			dearest, toll = q, -slack
		case !q.tolled && slack < -noise*q.need:
			breaches = append(breaches, breach{q, -slack / q.need})
		}
	}
	slices.SortStableFunc(breaches, func(a, b breach) int { return cmp.Compare(b.depth, a.depth) })
	for _, b := range breaches[:min(len(breaches), wakings)] {
		w.watch(b.inequality, 1, w.steps)
	}
	if dearest != nil {
		w.watch(dearest, 1, w.steps)
	}
	return len(breaches) > 0 || w.cost+w.toll >= target
}

const down, up = -1, 1

// may reports whether span k can take a step.
func (w *walk) may(k, way int) bool {
	level := w.levels[k] + way
	return level >= 0 && level < len(w.p.stairs[k]) && w.frozen[k][(way+1)/2] <= w.steps
}

// costOf is what a step adds to the cost and the toll.
func (w *walk) costOf(k, way int) float64 {
	now, then := w.p.stairs[k][w.levels[k]], w.p.stairs[k][w.levels[k]+way]
	change, toll := float64(then.Capacity-now.Capacity), 0.0
	for j, weight := range w.tolledAt[k] {
		if least := -w.tolled[j].slack - weight*change; least > toll {
			toll = least
		}
	}
	w.work += len(w.tolled)
	return then.Cost - now.Cost + toll - w.toll
}

// painOf is what a step adds to the violations.
func (w *walk) painOf(k, way int) (pain float64) {
	change := float64(w.p.stairs[k][w.levels[k]+way].Capacity) - w.capacities[k]
	for _, e := range w.metricAt[k] {
		row := &w.metric[e.row]
		if then := row.slack + e.weight*change; then < 0 || row.slack < 0 {
			pain += row.pain(then) - row.pain(row.slack)
		}
	}
	w.work += len(w.metricAt[k])
	return pain
}

// economise takes the step that saves most for the pain that it adds.
func (w *walk) economise() {
	best, bestWay, lowest := -1, 0, math.Inf(1)
	for k := range w.levels {
		for way := down; way == down || way == up && w.p.tolled; way += 2 {
			if !w.may(k, way) {
				continue
			}
			if saving := -w.costOf(k, way); saving > 0 {
				if ratio := (w.painOf(k, way) + w.random.Float64()*jitter) / saving; ratio < lowest {
					best, bestWay, lowest = k, way, ratio
				}
			}
		}
	}
	if best < 0 {
		w.stray()
	} else {
		w.step(best, bestWay)
	}
}

// mend raises the one of some spans that eases most pain for its cost.
func (w *walk) mend(spans []int) {
	best, highest := -1, 0.0
	for _, k := range spans {
		if w.may(k, up) {
			if ratio := (w.random.Float64()*jitter - w.painOf(k, up)) / max(w.costOf(k, up), noise*w.p.step); ratio > highest {
				best, highest = k, ratio
			}
		}
	}
	if best < 0 {
		w.stray()
	} else {
		w.step(best, up)
	}
}

// stray takes any step, if the one that it draws is allowed.
func (w *walk) stray() {
	if k, way := w.random.IntN(len(w.levels)), 2*w.random.IntN(2)-1; w.may(k, way) {
		w.step(k, way)
	}
}

func (w *walk) step(k, way int) {
	now, then := w.p.stairs[k][w.levels[k]], w.p.stairs[k][w.levels[k]+way]
	change := float64(then.Capacity - now.Capacity)
	w.levels[k], w.capacities[k], w.cost = w.levels[k]+way, float64(then.Capacity), w.cost+then.Cost-now.Cost
	w.frozen[k][(1-way)/2] = w.steps + 2 + w.random.IntN(mostTenure)
	for _, e := range w.metricAt[k] {
		w.metric[e.row].slack += e.weight * change
	}
	w.toll = 0
	dearest := -1
	for j, weight := range w.tolledAt[k] {
		if w.tolled[j].slack += weight * change; -w.tolled[j].slack > w.toll {
			dearest, w.toll = j, -w.tolled[j].slack
		}
	}
	if dearest >= 0 {
		w.tolled[dearest].last = w.steps
	}
}
