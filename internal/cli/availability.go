package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/availability"
	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/networks/formats/table"
)

func init() { register(newAvailabilityCommand) }

type availabilityFlags struct {
	scenarioFlags
	sla        string
	worst      int
	all, spans bool
	output     string
	solver     string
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
	flags.StringVarP(&f.output, "output", "o", "", "save every demand's figures in a .csv or .xlsx `FILE`")
	flags.StringVar(&f.solver, "solver", "highs", lastResortHelp)
	return cmd
}

func (a *app) availability(ctx context.Context, arg string, f *availabilityFlags) error {
	promised, err := f.check()
	if err != nil {
		return err
	}
	s, err := a.scenario(ctx, &f.scenarioFlags, f.solver)
	if err != nil {
		return err
	}
	d, err := a.loadVerified(ctx, arg, s.Checker)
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
	if f.output != "" {
		if err := saveTable(f.output, "Availability", doc.demandRows()); err != nil {
			return err
		}
	}
	if a.json {
		err = a.printJSON(doc)
	} else {
		a.printAvailability(doc, d, f)
	}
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
	return promised, checkTablePath(f.output)
}

// checkTablePath finds out early whether saveTable would fail. No path is fine.
func checkTablePath(path string) error {
	switch {
	case path == "":
		return nil
	case extension(path) != ".csv" && extension(path) != ".xlsx":
		return fmt.Errorf("cannot tell what to write to %s: end its name in .csv or .xlsx, or print JSON with --json", path)
	}
	return atomicfile.Check(path)
}

func saveTable(path, name string, rows [][]any) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		if extension(path) == ".xlsx" {
			return table.WriteXLSX(w, table.Output{Name: name, Rows: rows})
		}
		return writeCSVForExcel(w, rows)
	})
}

// The document that "availability --json" prints.
type (
	availabilityDocument struct {
		Assumptions  assumptionsDocument    `json:"assumptions"`
		Routing      failures.Routing       `json:"routing"`
		Mean         float64                `json:"mean_unavailability"`
		ErrorBound   float64                `json:"error_bound"`
		Loss         float64                `json:"expected_loss_unit_hours"`
		Causes       causesDocument         `json:"causes"`
		Overall      figuresDocument        `json:"overall"`
		Classes      []figuresDocument      `json:"classes"`
		SLA          *slaDocument           `json:"sla,omitempty"`
		Demands      []figuresDocument      `json:"demands"`
		WorstSingles []failureDocument      `json:"worst_singles"`
		WorstPairs   []failureDocument      `json:"worst_pairs"`
		Spans        []spanEstimateDocument `json:"spans"`
	}
	causesDocument struct {
		Single    float64 `json:"single_failures"`
		Dual      float64 `json:"dual_failures"`
		Restoring float64 `json:"restoration_time"`
	}
	figuresDocument struct {
		From           string               `json:"from,omitempty"`
		To             string               `json:"to,omitempty"`
		Class          string               `json:"class,omitempty"`
		Units          int                  `json:"units"`
		Hops           float64              `json:"hops,omitempty"`
		Unavailability float64              `json:"unavailability"`
		ErrorBound     float64              `json:"error_bound"`
		Availability   float64              `json:"availability"`
		Nines          *float64             `json:"nines"`
		Minutes        float64              `json:"minutes_per_year"`
		Outages        float64              `json:"outages_per_year"`
		OneOutage      float64              `json:"chance_of_outage"`
		TwoOutages     float64              `json:"chance_of_two_outages"`
		Loss           float64              `json:"expected_loss_unit_hours"`
		Verdict        availability.Verdict `json:"sla,omitempty"`
	}
	slaDocument struct {
		Availability float64           `json:"availability"`
		Meets        int               `json:"meets"`
		Misses       int               `json:"misses"`
		Undecided    int               `json:"undecided"`
		Missed       []figuresDocument `json:"missed"`
	}
	failureDocument struct {
		Failed      []string `json:"failed"`
		Probability float64  `json:"probability"`
		UnitsDown   float64  `json:"units_down"`
		Loss        float64  `json:"expected_loss_unit_hours"`
		names       []string
	}
	spanEstimateDocument struct {
		ID       string    `json:"id"`
		Physical float64   `json:"physical_unavailability"`
		R1       float64   `json:"r1"`
		R2       float64   `json:"r2"`
		Terms    []float64 `json:"terms"`
		Estimate float64   `json:"estimated_unavailability"`
	}
)

func newAvailabilityDocument(d *design.Design, s failures.Scenario, r *availability.Result, promised float64) *availabilityDocument {
	doc := &availabilityDocument{
		Assumptions: newAssumptions(s, d.Network, r.Events), Routing: r.Routing,
		Mean: r.Mean.Unavailability, ErrorBound: r.Omitted, Loss: r.Mean.Loss(),
		Causes: causesDocument{r.Singles, r.Duals, r.Restoring}, Overall: newFiguresDocument(r.Mean, ""),
		WorstSingles: failureDocuments(d, r, r.WorstSingles), WorstPairs: failureDocuments(d, r, r.WorstPairs),
		Spans: []spanEstimateDocument{},
	}
	// Only restoration time can take a path's bound beyond the states left out.
	doc.ErrorBound = max(doc.ErrorBound, r.Mean.ErrorBound)
	for _, class := range r.Classes {
		doc.Classes = append(doc.Classes, newFiguresDocument(class.Figures, className(class.Class, s.Priority)))
	}
	if promised > 0 {
		doc.SLA = &slaDocument{Availability: promised, Missed: []figuresDocument{}}
	}
	for _, demand := range r.Demands {
		entry := newFiguresDocument(demand.Figures, className(demand.Class, s.Priority))
		entry.From, entry.To, entry.Hops = demand.From, demand.To, withoutFloatNoise(demand.Hops)
		if doc.SLA != nil {
			entry.Verdict = demand.Judge(promised)
			doc.SLA.note(entry)
		}
		doc.Demands = append(doc.Demands, entry)
	}
	for _, link := range r.Links {
		doc.Spans = append(doc.Spans, spanEstimateDocument{d.Spans[link.Span].ID, link.Physical, link.R1, link.R2, link.Terms, link.Unavailability()})
	}
	return doc
}

func (sla *slaDocument) note(demand figuresDocument) {
	switch demand.Verdict {
	case availability.Meets:
		sla.Meets++
	case availability.Misses:
		sla.Misses, sla.Missed = sla.Misses+1, append(sla.Missed, demand)
	default:
		sla.Undecided++
	}
}

func newFiguresDocument(f availability.Figures, class string) figuresDocument {
	return figuresDocument{
		Class: class, Units: f.Units, Unavailability: f.Unavailability, ErrorBound: f.ErrorBound, Availability: 1 - f.Unavailability,
		Nines: finite(f.Nines()), Minutes: f.MinutesPerYear(), Outages: f.OutagesPerYear,
		OneOutage: f.ChanceOfOutage, TwoOutages: f.ChanceOfTwoOutages, Loss: f.Loss(),
	}
}

func failureDocuments(d *design.Design, r *availability.Result, list []availability.Failure) []failureDocument {
	docs := []failureDocument{}
	for _, failure := range list {
		doc := failureDocument{Probability: failure.Probability, UnitsDown: failure.UnitsDown, Loss: failure.Loss()}
		for _, i := range failure.Events {
			event := r.Events[i]
			name := "risk group " + event.ID
			if !event.Group {
				name = spanWithEnds(d, event.Spans[0])
			}
			doc.Failed, doc.names = append(doc.Failed, event.ID), append(doc.names, name)
		}
		docs = append(docs, doc)
	}
	return docs
}

func (doc *availabilityDocument) demandRows() [][]any {
	rows := [][]any{{
		"from", "to", "class", "units", "hops", "unavailability", "error_bound", "availability", "nines", "minutes_per_year",
		"outages_per_year", "chance_of_outage", "chance_of_two_outages", "expected_loss_unit_hours",
	}}
	if doc.SLA != nil {
		rows[0] = append(rows[0], "sla")
	}
	for _, d := range doc.Demands {
		var nines any
		if d.Nines != nil {
			nines = *d.Nines
		}
		row := []any{
			d.From, d.To, d.Class, d.Units, d.Hops, d.Unavailability, d.ErrorBound, d.Availability, nines, d.Minutes,
			d.Outages, d.OneOutage, d.TwoOutages, d.Loss, string(d.Verdict),
		}
		rows = append(rows, row[:len(rows[0])])
	}
	return rows
}
