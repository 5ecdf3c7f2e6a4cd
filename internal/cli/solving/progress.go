package solving

import (
	"encoding/json"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
)

// Progress shows a search on the terminal's status line, or as JSON lines.
type Progress struct {
	*console.Console
	asJSON    bool
	started   time.Time
	stopTicks func()

	mu        sync.Mutex
	latest    formulation.Progress
	unwritten bool
}

// ShowProgress shows a search until Stop.
func ShowProgress(con *console.Console, started time.Time, asJSON bool) *Progress {
	p := &Progress{
		Console: con, asJSON: asJSON, started: started,
		latest: formulation.Progress{Objective: math.Inf(1), Bound: math.Inf(-1)},
	}
	p.stopTicks = console.Every(250*time.Millisecond, p.tick)
	return p
}

// Update writes a better design at once; a better bound waits for the next tick.
func (p *Progress) Update(at formulation.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	improved := at.Objective != p.latest.Objective
	p.latest, p.unwritten = at, true
	if improved {
		p.writeJSON()
	}
}

func (p *Progress) tick() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.writeJSON()
	elapsed := time.Since(p.started)
	if p.asJSON || elapsed < time.Second {
		return
	}
	best, bound, gap := "none yet", "none yet", "-"
	if study.Finite(p.latest.Objective) != nil {
		best = words.Number(p.latest.Objective)
	}
	if study.Finite(p.latest.Bound) != nil {
		bound = words.Number(p.latest.Bound)
	}
	if share := 1 - p.latest.Bound/p.latest.Objective; study.Finite(p.latest.Objective) != nil && study.Finite(share) != nil {
		gap = words.Percent(share)
	}
	p.StatusLine(fmt.Sprintf("best %s  bound %s  gap %s  %.0f s", best, bound, gap, elapsed.Seconds()))
}

// Stop writes the last state, and clears the status line.
func (p *Progress) Stop() {
	p.stopTicks()
	p.writeJSON()
	if !p.asJSON {
		p.StatusLine("")
	}
}

func (p *Progress) writeJSON() {
	if !p.asJSON || !p.unwritten {
		return
	}
	p.unwritten = false
	// Progress is not worth stopping a solve for.
	_ = json.NewEncoder(p.Stderr).Encode(map[string]any{
		"seconds":   time.Since(p.started).Round(100 * time.Microsecond).Seconds(),
		"objective": study.Finite(p.latest.Objective), "bound": study.Finite(p.latest.Bound),
		"rows": p.latest.Size.Rows, "columns": p.latest.Size.Columns, "nonzeros": p.latest.Size.Nonzeros,
	})
}
