package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/design"
)

func init() { register(newSimulateCommand) }

// yearCount is a flag for whole years: 1000, 1e6 or 50y.
type yearCount int

func (y *yearCount) Type() string   { return "years" }
func (y *yearCount) String() string { return strconv.Itoa(int(*y)) }

func (y *yearCount) Set(text string) error {
	years, err := strconv.ParseFloat(strings.TrimSuffix(text, "y"), 64)
	if err != nil || years < 1 || years > 1e9 || years != math.Floor(years) {
		return errors.New("give a whole number of years, from 1 to 1e9")
	}
	*y = yearCount(years)
	return nil
}

const yearsHelp = "simulate `N` years; four times as many halve the intervals"

type simulateFlags struct {
	scenarioFlags
	years  yearCount
	seed   uint64
	solver string
}

func newSimulateCommand(a *app) *cobra.Command {
	f := simulateFlags{years: 1000}
	cmd := &cobra.Command{
		Use:     "simulate DESIGN",
		GroupID: groupAnalyse,
		Short:   "Put a design through years of random cuts and repairs",
		Long: `Put a design through years of random cuts and repairs.

DESIGN is a design file, or a network whose spans give working and spare. Any
number of failures may overlap. Figures come with 95% confidence intervals, by
class and by path length. The same seed gives the same result on any number of
cores.

A span's own mtbf_hours and mttr_hours win over the flags. A risk group that
gives mtbf_hours is one more failure.`,
		Example: `  spanplan simulate design.json
  spanplan simulate design.json --years 10000 --mtbf 1y --mttr 12h --priority 10%`,
		Args: oneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.simulate(cmd.Context(), args[0], &f) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&f.years, "years", yearsHelp)
	flags.Uint64Var(&f.seed, "seed", 1, "draw history number `N`")
	f.add(cmd)
	flags.StringVar(&f.solver, "solver", "highs", lastResortHelp)
	return cmd
}

func (a *app) simulate(ctx context.Context, arg string, f *simulateFlags) error {
	s, err := a.scenario(ctx, &f.scenarioFlags, f.solver)
	if err != nil {
		return err
	}
	d, err := a.loadVerified(ctx, arg, s.Checker)
	if err != nil {
		return err
	}
	options := simulation.Options{Years: int(f.years), Seed: f.seed}
	results, err := a.runSimulation(ctx, []*design.Design{d}, s, options)
	if err != nil {
		return fmt.Errorf("%s: %w", inputName(arg), err)
	}
	r := results[0]
	a.noteScenario(&f.scenarioFlags, d, r.Routing)
	doc := simulateDocument{newHistoryDocument(d, s, options, r), newFateDocument(r, s.Priority), nil}
	for _, demand := range r.Demands {
		doc.Demands = append(doc.Demands, simulatedDemand{demand.From, demand.To, className(demand.Class, s.Priority), demand.Units, demand.Unavailability})
	}
	if a.json {
		err = a.printJSON(doc)
	} else {
		a.printSimulation(doc, d)
	}
	a.noteFewOutages(results...)
	return err
}

// runSimulation shows progress: on a terminal's status line, and in a note now
// and then, so that a long run is not silent in a log either.
func (a *app) runSimulation(ctx context.Context, designs []*design.Design, s failures.Scenario, o simulation.Options) ([]*simulation.Result, error) {
	var done atomic.Int64
	o.Progress = func(years int) { done.Store(int64(years)) }
	finished := make(chan struct{})
	var watching sync.WaitGroup
	watching.Go(func() {
		started, nextNote := time.Now(), 5*time.Second
		ticker := time.NewTicker(500 * time.Millisecond)
		defer ticker.Stop()
		for {
			select {
			case <-finished:
				a.statusLine("")
				return
			case <-ticker.C:
			}
			elapsed := time.Since(started)
			text := simulationProgress(int(done.Load()), o.Years, elapsed)
			if elapsed >= nextNote {
				a.statusLine("")
				a.notef("%s", text)
				nextNote *= 3
			}
			a.statusLine(text)
		}
	})
	defer watching.Wait()
	defer close(finished)
	return simulation.Compare(ctx, designs, s, o)
}

func simulationProgress(done, years int, elapsed time.Duration) string {
	text := fmt.Sprintf("Simulated %s of %s", number(float64(done)), count(years, "year"))
	if done > 0 {
		text += fmt.Sprintf("; about %s to go", failures.FormatDuration(math.Ceil(elapsed.Seconds()*float64(years-done)/float64(done))/3600))
	}
	return text
}

func (a *app) noteFewOutages(results ...*simulation.Result) {
	for _, r := range results {
		if u := r.All.Unavailability; u.High > 1.5*u.Mean {
			a.notef("Too few outages were seen for the intervals to be trusted: raise --years, or use 'spanplan availability'.")
			return
		}
	}
}

// The document that "simulate --json" prints. Compare shares its parts.
type (
	simulateDocument struct {
		historyDocument
		fateDocument
		Demands []simulatedDemand `json:"demands"`
	}
	historyDocument struct {
		Assumptions assumptionsDocument `json:"assumptions"`
		Years       int                 `json:"years"`
		Seed        uint64              `json:"seed"`
		Cuts        int                 `json:"cuts"`
		Overlap     []float64           `json:"time_share_by_failures"`
	}
	fateDocument struct {
		Routing  failures.Routing `json:"routing"`
		Mean     float64          `json:"mean_unavailability"`
		Interval [2]float64       `json:"confidence_interval"`
		Overall  groupDocument    `json:"overall"`
		Classes  []groupDocument  `json:"classes"`
	}
	groupDocument struct {
		Class          string               `json:"class,omitempty"`
		Hops           int                  `json:"hops,omitempty"`
		Units          int                  `json:"units"`
		Unavailability estimateDocument     `json:"unavailability"`
		Outages        estimateDocument     `json:"outages_per_year"`
		OutageFree     estimateDocument     `json:"outage_free_share"`
		ByHops         []groupDocument      `json:"by_hops,omitempty"`
		Yearly         []exceedanceDocument `json:"yearly_outage,omitempty"`
	}
	estimateDocument struct {
		Mean float64  `json:"mean"`
		Low  float64  `json:"low"`
		High *float64 `json:"high"`
	}
	exceedanceDocument struct {
		Minutes float64 `json:"more_than_minutes"`
		Share   float64 `json:"share"`
	}
	simulatedDemand struct {
		From           string  `json:"from"`
		To             string  `json:"to"`
		Class          string  `json:"class"`
		Units          int     `json:"units"`
		Unavailability float64 `json:"unavailability"`
	}
)

func newHistoryDocument(d *design.Design, s failures.Scenario, o simulation.Options, r *simulation.Result) historyDocument {
	return historyDocument{newAssumptions(s, d.Network, r.Events), o.Years, o.Seed, r.History.Cuts, r.History.Overlap}
}

func newFateDocument(r *simulation.Result, priority float64) fateDocument {
	u := r.All.Unavailability
	doc := fateDocument{Routing: r.Routing, Mean: u.Mean, Interval: [2]float64{u.Low, u.High}, Overall: newGroupDocument(r.All)}
	for _, class := range r.Classes {
		group := newGroupDocument(class.Group)
		group.Class = className(class.Class, priority)
		doc.Classes = append(doc.Classes, group)
	}
	return doc
}

func newGroupDocument(g simulation.Group) groupDocument {
	estimate := func(e simulation.Estimate) estimateDocument { return estimateDocument{e.Mean, e.Low, finite(e.High)} }
	doc := groupDocument{Units: g.Units, Unavailability: estimate(g.Unavailability), Outages: estimate(g.OutagesPerYear), OutageFree: estimate(g.OutageFree)}
	for _, hops := range g.ByHops {
		part := newGroupDocument(simulation.Group{Figures: hops.Figures})
		part.Hops = hops.Hops
		doc.ByHops = append(doc.ByHops, part)
	}
	for _, e := range g.Yearly {
		doc.Yearly = append(doc.Yearly, exceedanceDocument(e))
	}
	return doc
}
