// Package design is the command "spanplan design".
package design

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/goals"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/planning"
	"github.com/spanplan/spanplan/internal/planning/candidates"
	"github.com/spanplan/spanplan/internal/planning/targets"
	"github.com/spanplan/spanplan/internal/study/services"
	"github.com/spanplan/spanplan/solver"
)

type options struct {
	solving.Flags
	goals        goals.Flags
	outputs      []string
	fromSolution string
	progressJSON bool
}

// New returns the command.
func New(con *console.Console) *cobra.Command {
	var f options
	cmd := &cobra.Command{
		Use:     "design NETWORK",
		GroupID: cmdline.GroupDesign,
		Short:   "Find the cheapest design, verify it and print a summary",
		Long: `Find the cheapest design, verify it and print a summary.

NETWORK is a file, - for standard input, or a name from 'spanplan networks'.

Models that restore round a cut span:
  scp         spare capacity placement: survive any one cut, on the shortest
              working routes
  jcp         joint capacity placement: the same, choosing working routes too
  mscp, mjcp  modular scp and jcp, which buy --modules
  dfmc        dual-failure minimum capacity: survive any two cuts
  dfmr        dual-failure maximum restorability: survive any one cut, and as
              much of any two as --budget allows
  mrcp        multi-restorability capacity placement: platinum survives two
              cuts and gold one; see --mix
  qop         qualities of protection: mrcp, where restoration seizes economy
  pcycle      p-cycles, which protect their own spans and their chords
  ring        self-healing rings, in the sizes of --modules

Models that recover between a demand's own ends. These also take --failures
nodes, and each demand's own protection:
  dpp, 1+1    dedicated path protection: a copy of each demand runs on a backup
  sbpp        shared backup path protection: the backups share their spare
  path        path restoration: a failure reroutes the demands that it hits
  reroute     a failure may reroute every demand; no scheme is cheaper
  none        working capacity alone

At the time limit, or on Ctrl-C, the best verified design so far is kept.`,
		Example: `  spanplan design cost239 --report report.html
  spanplan design net-a --model dfmc -o design.json -o purchases.xlsx
  spanplan design net-a --model dfmr --budget +12%
  spanplan design cost239 --model sbpp --failures nodes
  spanplan design network.xlsx --model sbpp --sla Hospital=99.999
  spanplan design cost239 --model mrcp --mix platinum=30,gold=70`,
		Args: cmdline.OneArg("NETWORK"),
		RunE: func(cmd *cobra.Command, args []string) error { return run(con, cmd, args[0], &f) },
	}
	cmd.Flags().StringArrayVarP(&f.outputs, "output", "o", nil, "save the design as a JSON `FILE`, its purchase list as .csv or .xlsx, its map as .geojson or .kml, or its report as .html; may be repeated")
	output.AddReportFlag(cmd, output.AsOutput(cmd))
	f.Add(cmd, formulation.Models())
	f.AddSNDlib(cmd)
	f.goals.Add(cmd)
	cmd.Flags().StringVar(&f.fromSolution, "from-solution", "", "take the design from another solver's solution `FILE` of the exported model")
	cmd.Flags().BoolVar(&f.progressJSON, "progress-json", false, "report progress on standard error as JSON lines")
	return cmd
}

func run(con *console.Console, cmd *cobra.Command, arg string, f *options) error {
	started := time.Now()
	ctx, cancel := f.Limited(cmd)
	defer cancel()
	for _, path := range f.outputs {
		if err := checkDesignPath(path); err != nil {
			return err
		}
	}
	if err := cmp.Or(con.Files.Write(f.outputs...), con.Files.Read(f.fromSolution)); err != nil {
		return err
	}
	p, err := solving.LoadProblem(ctx, con, arg, &f.Flags)
	if err == nil && slices.ContainsFunc(f.outputs, output.IsMap) {
		err = output.CheckMap(con, p.Network)
	}
	if err != nil {
		return err
	}
	terms, err := f.goals.Apply(ctx, con, &p, f.Solver)
	if err := cmp.Or(err, p.Validate()); err != nil {
		return err
	}
	if !slices.ContainsFunc(f.outputs, output.IsHTML) { // a report gives availability at these rates
		f.goals.NoteIdleRates(con, p.Network)
	}
	f.NoteIdle(con, p, f.fromSolution != "")
	var d *design.Design
	if terms.Price = true; f.fromSolution != "" {
		d, err = importSolution(ctx, con, p, f)
	} else {
		d, err = solving.Solve(ctx, con, terms.Solve, p, &f.Flags, started, f.progressJSON)
	}
	if d == nil {
		return solving.WithExitCode(err)
	}
	if err != nil {
		con.Notef("The solver failed, so this is the best design found before then.")
	}
	solving.NoteModel(con, p, d.Model)
	scenario, scenarioErr := targets.Assumed(d, terms.Scenario)
	r := delivery{con: con, options: f, design: d, scenario: scenario, deadline: started.Add(time.Duration(f.TimeLimit))}
	reviewErr := r.reviewNewSpans(ctx, terms.For(planning.DesignOnly), p)
	return errors.Join(r.deliver(cmd.Context()), reviewErr, scenarioErr, solving.WithExitCode(err))
}

// delivery is a verified design on its way to the user.
type delivery struct {
	*options
	con      *console.Console
	design   *design.Design
	scenario failures.Scenario
	// deadline is that of --time-limit. Analyses that would go far past it are left out.
	deadline  time.Time
	purposes  []candidates.Purpose
	distances []services.Distance
	saved     []string
}

// leastToReview is the time that redesigning without new spans may take, however quick the design was.
const leastToReview = 3 * time.Second

// reviewNewSpans finds what each new span is for, and drops any that does not
// pay. It takes no longer than the design itself did.
func (r *delivery) reviewNewSpans(ctx context.Context, solve planning.Solve, p formulation.Problem) (err error) {
	if len(r.design.Built) == 0 || r.con.JSON && !candidates.MayImprove(r.design) {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, max(leastToReview, time.Duration(r.design.Solver.Seconds*float64(time.Second))))
	defer cancel()
	var settings formulation.Settings
	if r.fromSolution != "" { // that is the design asked for, and there may be no solver here
		cancel()
	} else if settings, err = solving.LoadSettings(context.WithoutCancel(ctx), r.con, &r.Flags); err != nil {
		cancel()
	}
	r.design, r.purposes = candidates.Review(ctx, solve, p, r.design, settings)
	return err
}

// deliver saves the design and prints it. One file that cannot be written does not stop the rest.
func (r *delivery) deliver(ctx context.Context) error {
	var measureErr, saveErr error
	if !r.con.JSON || slices.ContainsFunc(r.outputs, isPurchaseList) {
		r.distances, measureErr = services.Distances(context.WithoutCancel(ctx), r.design, r.scenario.Checker)
	}
	r.saved, saveErr = output.SaveEach(slices.DeleteFunc(slices.Clone(r.outputs), output.IsHTML), r.write)
	r.noteOversize()
	err := errors.Join(measureErr, saveErr, r.saveReports(ctx))
	if r.con.JSON {
		err = errors.Join(err, r.design.Write(r.con.Stdout))
	} else {
		err = errors.Join(err, r.summarise(ctx))
	}
	if err == nil && ctx.Err() != nil {
		return console.ExitError{Code: console.ExitInterrupted}
	}
	return err
}

// importSolution is the way back from an export.
func importSolution(ctx context.Context, con *console.Console, p formulation.Problem, f *options) (*design.Design, error) {
	if len(f.goals.SLAs) > 0 {
		return nil, errors.New("--sla takes several designs, so it cannot go with --from-solution: leave one out")
	}
	solving.NoteIgnoredTargets(con, p.Network)
	file, err := os.Open(f.fromSolution)
	if err != nil {
		return nil, fmt.Errorf("--from-solution: %w; name the solution file that your solver wrote", err)
	}
	defer file.Close()
	solution, err := solver.ReadSolution(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.fromSolution, err)
	}
	model, err := solving.NewExport(ctx, con, p, &f.Flags)
	if err != nil {
		return nil, err
	}
	options, err := solving.CheckerOptions(ctx, con, f.Solver)
	if err != nil {
		return nil, err
	}
	d, err := model.Design(ctx, solution, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.fromSolution, err)
	}
	return d, nil
}
