package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/availability"
)

func init() { register(newAvailabilityCommand) }

type availabilityFlags struct {
	scenarioFlags
	sla        string
	worst      int
	all, spans bool
	result     resultFlags
	subject    subjectFlags
}

func newAvailabilityCommand(a *app) *cobra.Command {
	var f availabilityFlags
	cmd := &cobra.Command{
		Use:     "availability DESIGN",
		GroupID: groupAnalyse,
		Short:   "Give each demand's availability, and the failures that cost the most",
		Long: `Give each demand's availability, and the failures that cost the most.

DESIGN is a design file, or a network whose spans give working and spare. Every
state with one or two failures is restored and weighed by its probability. The
states left out give the error bound; 'spanplan simulate' includes them.

A span's own mtbf_hours and mttr_hours win over the flags. A risk group that
gives mtbf_hours is one more failure.`,
		Example: `  spanplan availability design.json
  spanplan availability design.json --sla 99.999 --mttr 8h --km-per-cut 600
  spanplan availability design.json --mtbf 1y --mechanism optimal -o demands.csv`,
		Args: oneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.availability(cmd.Context(), args[0], &f) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.add(cmd)
	flags.StringVar(&f.sla, "sla", "", "list the demands that miss an availability in `PERCENT`, such as 99.999")
	flags.IntVar(&f.worst, "worst", 5, "list the `N` worst demands and the N costliest failures")
	flags.BoolVar(&f.all, "all", false, "list every demand")
	flags.BoolVar(&f.spans, "spans", false, "list the quick estimate for each span")
	f.result.add(cmd, "every demand's figures")
	f.subject.add(cmd)
	return cmd
}

func (a *app) availability(ctx context.Context, arg string, f *availabilityFlags) error {
	promised, err := f.check()
	if err := cmp.Or(err, a.checkResultFlags(&f.result, arg)); err != nil {
		return err
	}
	s, err := a.scenario(ctx, &f.scenarioFlags, f.subject.solver)
	if err != nil {
		return err
	}
	d, err := a.loadVerified(ctx, arg, &f.subject.input, s.Checker)
	if err != nil {
		return err
	}
	a.statusLine("Going through every pair of failures")
	r, err := availability.Analyse(ctx, d, s, f.worst)
	if a.statusLine(""); err != nil {
		return fmt.Errorf("%s: %w", inputName(arg), err)
	}
	if r.Omitted > 0.9 {
		return fmt.Errorf("at these rates three failures or more overlap for %s of the time, so single and dual failures tell nothing: check --mtbf and --mttr, or use 'spanplan simulate'", percent(r.Omitted))
	}
	a.noteScenario(&f.scenarioFlags, d, r.Routing)
	doc := newAvailabilityDocument(d, s, r, promised)
	err = a.present(&f.result, result{print: func() { a.printAvailability(doc, d, f) }, document: doc, sheet: "Availability", rows: doc.demandRows})
	if doc.Overall.isLoose() {
		a.notef("Three failures or more overlap for %s of the time, so the error bound is wide; 'spanplan simulate' counts those too.", percent(r.Omitted))
	}
	return err
}

// check returns the availability that --sla promises, or zero.
func (f *availabilityFlags) check() (promised float64, err error) {
	if f.worst < 0 {
		return 0, errors.New("--worst must be 0 or more")
	}
	if f.cmd.Flags().Changed("sla") {
		if promised, err = parseFraction(f.sla); err != nil || promised < 0.1 || promised == 1 {
			return 0, fmt.Errorf("--sla is %q: give a percentage from 10 to below 100, such as 99.999", f.sla)
		}
	}
	return promised, nil
}
