package formulation

import (
	"math"
	"math/rand/v2"
	"slices"
)

// exchange is a local search over the spans' capacities alone. It keeps the
// cost below a target, and trades capacity between spans until every
// requirement that it knows is met. Requirements that stay unmet gain weight,
// which leads it out of local minima, as in the row weighting of Gao, Yao,
// Weise and Li for set covering (2015).
type exchange struct {
	random *rand.Rand
	// ladders lists each span's sensible capacities, and at says which it has.
	ladders [][]rung
	at      []int
	cost    float64

	requirements []*requirement
	// bySpan lists the requirements that a span counts towards.
	bySpan [][]stake

	step int
	// frozenUntil bars a span from undoing its last move.
	frozenUntil [2][]int
	// work counts the inner steps made, as a clock that every run agrees on.
	work int
}

// requirement is Σ weight·capacity ≥ least, with a largest weight of 1.
type requirement struct {
	across []weighted
	least  float64

	slack, penalty float64
	lastUnmet      int
	// fleeting marks a guess, which is dropped at the next tidying.
	fleeting bool
}

type stake struct {
	*requirement
	weight float64
}

const (
	down = iota
	up
	// stride is the most rungs in one move.
	stride = 3
	// requirementsPerSpan keeps each step quick.
	requirementsPerSpan = 12
	// Weights fade now and then, or old troubles would drown new ones.
	stepsPerFading = 500
)

func newExchange(ladders [][]rung, random *rand.Rand) *exchange {
	spans := len(ladders)
	return &exchange{
		random: random, ladders: ladders, at: make([]int, spans),
		bySpan: make([][]stake, spans), frozenUntil: [2][]int{make([]int, spans), make([]int, spans)},
	}
}

func (x *exchange) capacities() []int {
	capacities := make([]int, len(x.at))
	for k, at := range x.at {
		capacities[k] = x.ladders[k][at].capacity
	}
	return capacities
}

// restart goes to the rungs that hold these capacities, and forgets all weights.
func (x *exchange) restart(capacities []int) {
	for k, ladder := range x.ladders {
		at, _ := slices.BinarySearchFunc(ladder, capacities[k], func(r rung, capacity int) int { return r.capacity - capacity })
		x.move(k, min(at, len(ladder)-1))
	}
	x.cost = 0
	for k, at := range x.at {
		x.cost += x.ladders[k][at].cost
	}
	for _, r := range x.requirements {
		r.penalty = 1
	}
}

// require adds Σ weight·capacity ≥ least.
func (x *exchange) require(across []weighted, least float64) *requirement {
	if len(x.requirements) >= requirementsPerSpan*len(x.at) {
		x.tidy(2.0 / 3)
	}
	scale := 0.0
	for _, a := range across {
		scale = max(scale, a.weight)
	}
	r := &requirement{least: least/scale - tolerance, penalty: 1, lastUnmet: x.step}
	for _, other := range x.requirements {
		r.penalty += other.penalty / float64(len(x.requirements))
	}
	r.slack = -r.least
	for _, a := range across {
		r.across = append(r.across, weighted{a.span, a.weight / scale})
		r.slack += a.weight / scale * float64(x.ladders[a.span][x.at[a.span]].capacity)
	}
	x.index(r)
	return r
}

func (x *exchange) index(r *requirement) {
	x.requirements = append(x.requirements, r)
	for _, a := range r.across {
		x.bySpan[a.span] = append(x.bySpan[a.span], stake{r, a.weight})
	}
}

// tidy drops the guesses, and keeps a share of the rest: those unmet most lately.
func (x *exchange) tidy(share float64) {
	kept := slices.DeleteFunc(x.requirements, func(r *requirement) bool { return r.fleeting })
	slices.SortStableFunc(kept, func(a, b *requirement) int { return b.lastUnmet - a.lastUnmet })
	x.requirements = nil
	clear(x.bySpan)
	for _, r := range kept[:int(share*float64(len(kept)))] {
		x.index(r)
	}
}

func (x *exchange) move(k, to int) {
	from, next := x.ladders[k][x.at[k]], x.ladders[k][to]
	change := float64(next.capacity - from.capacity)
	for _, s := range x.bySpan[k] {
		s.slack += s.weight * change
	}
	x.cost += next.cost - from.cost
	x.at[k] = to
}

// seek searches until the cost is below the target and every requirement is
// met, and reports whether that came before the clock reached a limit.
func (x *exchange) seek(target float64, workLimit int) bool {
	var unmet []*requirement
	for x.work < workLimit {
		x.step++
		for x.cost >= target {
			if !x.cutBack() {
				x.work = workLimit
				return false
			}
		}
		unmet = unmet[:0]
		for _, r := range x.requirements {
			if r.slack < 0 {
				r.penalty++
				r.lastUnmet = x.step
				unmet = append(unmet, r)
			}
		}
		x.work += len(x.requirements) + len(x.at)
		if len(unmet) == 0 {
			return true
		}
		if x.step%stepsPerFading == 0 {
			for _, r := range x.requirements {
				r.penalty = 1 + r.penalty*0.3
			}
		}
		var best choice
		for _, a := range unmet[x.random.IntN(len(unmet))].across {
			x.weigh(&best, a.span, up)
		}
		x.take(best, up)
	}
	return false
}

// cutBack makes the saving that does least harm, and reports whether there was one.
func (x *exchange) cutBack() bool {
	var best choice
	for k := range x.at {
		x.weigh(&best, k, down)
	}
	x.take(best, down)
	return best.found
}

// choice is the best move seen so far.
type choice struct {
	found, frozen bool
	span, rung    int
	merit         float64
}

// weigh rates span k's moves in one direction by the weighted shortage that
// they remove for each unit of cost that they add or save.
func (x *exchange) weigh(best *choice, k, direction int) {
	frozen := x.frozenUntil[direction][k] > x.step
	if frozen && best.found && !best.frozen {
		return
	}
	ladder, sign := x.ladders[k], 2*direction-1
	var change, relief [stride]float64
	moves := 0
	for to := x.at[k] + sign; moves < stride && to >= 0 && to < len(ladder); to += sign {
		change[moves] = float64(ladder[to].capacity - ladder[x.at[k]].capacity)
		moves++
	}
	if moves == 0 {
		return
	}
	worst := min(0, change[moves-1])
	for _, s := range x.bySpan[k] {
		if s.slack+s.weight*worst >= 0 {
			continue
		}
		before := shortage(s.slack)
		for m := range moves {
			relief[m] += s.penalty * (before - shortage(s.slack+s.weight*change[m]))
		}
	}
	x.work += len(x.bySpan[k])
	for m := range moves {
		to := x.at[k] + sign*(m+1)
		price := math.Abs(ladder[to].cost - ladder[x.at[k]].cost)
		merit := (relief[m] - 1e-9) / price
		if !best.found || best.frozen && !frozen || merit > best.merit {
			*best = choice{true, frozen, k, to, merit}
		}
	}
}

// shortage counts an unmet requirement for more than its slack, so that
// meeting one outright beats easing several.
func shortage(slack float64) float64 {
	const forBeingUnmet = 6
	if slack >= 0 {
		return 0
	}
	return forBeingUnmet - slack
}

func (x *exchange) take(c choice, direction int) {
	if c.found {
		x.move(c.span, c.rung)
		x.frozenUntil[1-direction][c.span] = x.step + 2 + x.random.IntN(3)
	}
}
