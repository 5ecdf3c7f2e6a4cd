package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/simulation"
	"github.com/spanplan/spanplan/design"
)

func init() { register(newSimulateCommand) }

const yearsHelp = "simulate `N` years; four times as many halve the intervals"

type simulateFlags struct {
	scenarioFlags
	years   yearCount
	seed    uint64
	result  resultFlags
	subject subjectFlags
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
  spanplan simulate design.json --years 10000 --mtbf 1y --mttr 12h --priority 10% -o figures.csv`,
		Args: oneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.simulate(cmd.Context(), args[0], &f) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&f.years, "years", yearsHelp)
	flags.Uint64Var(&f.seed, "seed", 1, "draw history number `N`")
	f.add(cmd)
	f.result.add(cmd, "the figures by class and path length")
	f.subject.add(cmd)
	return cmd
}

func (a *app) simulate(ctx context.Context, arg string, f *simulateFlags) error {
	s, err := a.scenario(ctx, &f.scenarioFlags, f.subject.solver)
	if err := cmp.Or(err, a.checkResultFlags(&f.result, arg)); err != nil {
		return err
	}
	d, err := a.loadVerified(ctx, arg, &f.subject.input, s.Checker)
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
	if doc.Lapse, err = findLapse(ctx, d, s); err != nil {
		return err
	}
	for _, demand := range r.Demands {
		doc.Demands = append(doc.Demands, simulatedDemand{demand.From, demand.To, className(demand.Class, s.Priority), demand.Units, demand.Unavailability})
	}
	err = a.present(&f.result, result{print: func() { a.printSimulation(doc, d) }, document: doc, sheet: "Simulation", rows: doc.groupRows})
	a.noteFewOutages(results...)
	return err
}

// runSimulation shows progress: on a terminal's status line, and in a note now
// and then, so that a long run is not silent in a log either.
func (a *app) runSimulation(ctx context.Context, designs []*design.Design, s failures.Scenario, o simulation.Options) ([]*simulation.Result, error) {
	var done atomic.Int64
	o.Progress = func(years int) { done.Store(int64(years)) }
	started, nextNote := time.Now(), 5*time.Second
	stop := every(500*time.Millisecond, func() {
		elapsed := time.Since(started)
		text := simulationProgress(int(done.Load()), o.Years, elapsed)
		if elapsed >= nextNote {
			a.statusLine("")
			a.notef("%s", text)
			nextNote *= 3
		}
		a.statusLine(text)
	})
	defer a.statusLine("")
	defer stop()
	return simulation.Compare(ctx, designs, s, o)
}

func simulationProgress(done, years int, elapsed time.Duration) string {
	text := fmt.Sprintf("Simulated %s of %s", number(done), count(years, "year"))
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
