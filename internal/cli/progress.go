package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/spanplan/spanplan/formulation"
)

// solveProgress shows a search on the terminal's status line, or as JSON lines.
type solveProgress struct {
	*app
	asJSON    bool
	started   time.Time
	stopTicks func()

	mu        sync.Mutex
	latest    formulation.Progress
	unwritten bool
}

func (a *app) showProgress(started time.Time, asJSON bool) *solveProgress {
	p := &solveProgress{
		app: a, asJSON: asJSON, started: started,
		latest: formulation.Progress{Objective: math.Inf(1), Bound: math.Inf(-1)},
	}
	p.stopTicks = every(250*time.Millisecond, p.tick)
	return p
}

// update writes a better design at once; a better bound waits for the next tick.
func (p *solveProgress) update(at formulation.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	improved := at.Objective != p.latest.Objective
	p.latest, p.unwritten = at, true
	if improved {
		p.writeJSON()
	}
}

func (p *solveProgress) tick() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.writeJSON()
	elapsed := time.Since(p.started)
	if p.asJSON || elapsed < time.Second {
		return
	}
	best, bound, gap := "none yet", "none yet", "-"
	if finite(p.latest.Objective) != nil {
		best = number(p.latest.Objective)
	}
	if finite(p.latest.Bound) != nil {
		bound = number(p.latest.Bound)
	}
	if share := 1 - p.latest.Bound/p.latest.Objective; finite(p.latest.Objective) != nil && finite(share) != nil {
		gap = percent(share)
	}
	p.statusLine(fmt.Sprintf("best %s  bound %s  gap %s  %.0f s", best, bound, gap, elapsed.Seconds()))
}

func (p *solveProgress) stop() {
	p.stopTicks()
	p.writeJSON()
	if !p.asJSON {
		p.statusLine("")
	}
}

func (p *solveProgress) writeJSON() {
	if !p.asJSON || !p.unwritten {
		return
	}
	p.unwritten = false
	// Progress is not worth stopping a solve for.
	_ = json.NewEncoder(p.stderr).Encode(map[string]any{
		"seconds":   time.Since(p.started).Round(100 * time.Microsecond).Seconds(),
		"objective": finite(p.latest.Objective), "bound": finite(p.latest.Bound),
		"rows": p.latest.Size.Rows, "columns": p.latest.Size.Columns, "nonzeros": p.latest.Size.Nonzeros,
	})
}

// statusLine redraws one line of progress on a terminal, and is silent
// elsewhere. An empty text erases the line.
func (a *app) statusLine(text string) {
	if f, ok := a.stderr.(*os.File); ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" {
		fmt.Fprintf(f, "\r\x1b[K%s", text)
	}
}

// every calls tick at each interval, until stop has returned.
func every(interval time.Duration, tick func()) (stop func()) {
	done := make(chan struct{})
	var ticking sync.WaitGroup
	ticking.Go(func() {
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
				tick()
			}
		}
	})
	return func() {
		close(done)
		ticking.Wait()
	}
}
