package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
)

func init() { register(newDesignCommand) }

type designFlags struct {
	problemFlags
	outputs      []string
	fromSolution string
	progressJSON bool
}

func newDesignCommand(a *app) *cobra.Command {
	var f designFlags
	cmd := &cobra.Command{
		Use:     "design NETWORK",
		GroupID: groupDesign,
		Short:   "Find the cheapest design, verify it and print a summary",
		Long: `Find the cheapest design, verify it and print a summary.

NETWORK is a file, - for standard input, or a name from 'spanplan networks'.

Models:
  scp, mscp   survive any one cut, on shortest working routes; mscp buys --modules
  jcp, mjcp   the same, choosing working routes too
  dfmc        survive any two cuts
  dfmr        survive any one cut, and as much of any two as --budget allows
  mrcp        platinum survives two cuts and gold one; see --mix
  qop         as mrcp, and restoration may seize economy units
  pcycle      survive any one cut by p-cycles, which protect their spans and chords
  ring        survive any one cut by rings, in the sizes of --modules

At the time limit, or on Ctrl-C, the best verified design so far is kept.`,
		Example: `  spanplan design cost239 --report report.html
  spanplan design net-a --model dfmc -o design.json -o purchases.xlsx
  spanplan design net-a --model dfmr --budget +12%
  spanplan design cost239 --model mrcp --mix platinum=30,gold=70`,
		Args: oneArg("NETWORK"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.design(cmd, args[0], &f) },
	}
	cmd.Flags().StringArrayVarP(&f.outputs, "output", "o", nil, "save the design as a JSON `FILE`, its purchase list as .csv or .xlsx, or its report as .html; may be repeated")
	addReportFlag(cmd, asOutput(cmd))
	f.add(cmd, formulation.Models())
	cmd.Flags().StringVar(&f.fromSolution, "from-solution", "", "take the design from another solver's solution `FILE` of the exported model")
	cmd.Flags().BoolVar(&f.progressJSON, "progress-json", false, "report progress on standard error as JSON lines")
	return cmd
}

func (a *app) design(cmd *cobra.Command, arg string, f *designFlags) error {
	started := time.Now()
	ctx, cancel := f.limited(cmd)
	defer cancel()
	for _, path := range f.outputs {
		if err := checkDesignPath(path); err != nil {
			return err
		}
	}
	if err := cmp.Or(a.files.Write(f.outputs...), a.files.Read(f.fromSolution)); err != nil {
		return err
	}
	p, err := a.loadProblem(arg, &f.problemFlags)
	if err == nil {
		err = p.Validate()
	}
	if err != nil {
		return err
	}
	var d *design.Design
	if f.fromSolution != "" {
		d, err = a.importSolution(ctx, p, f)
	} else {
		d, err = a.solveDesign(ctx, p, f, started)
	}
	if d == nil {
		return designError(err)
	}
	if err != nil {
		a.notef("The solver failed, so this is the best design found before then.")
	}
	return errors.Join(a.deliver(cmd, d, started, f), designError(err))
}

// deliver saves a design and prints it. One file that cannot be written does not stop the rest.
func (a *app) deliver(cmd *cobra.Command, d *design.Design, started time.Time, f *designFlags) error {
	deadline := started.Add(time.Duration(f.timeLimit))
	saved, saveErr := saveEach(slices.DeleteFunc(slices.Clone(f.outputs), isHTML), func(w io.Writer, path string) error { return writeDesign(w, path, d) })
	pages, err := a.saveDesignReports(cmd.Context(), d, deadline, f)
	if a.json {
		err = errors.Join(saveErr, err, d.Write(a.stdout))
	} else {
		err = errors.Join(saveErr, err, a.summarise(cmd.Context(), d, deadline, append(saved, pages...), f.solver))
	}
	if err == nil && cmd.Context().Err() != nil {
		return exitError{code: exitInterrupted}
	}
	return err
}

func (a *app) solveDesign(ctx context.Context, p formulation.Problem, f *designFlags, started time.Time) (*design.Design, error) {
	settings, err := a.loadSettings(ctx, &f.problemFlags)
	if err != nil {
		return nil, err
	}
	progress := a.showProgress(started, f.progressJSON)
	defer progress.stop()
	settings.Progress = progress.update
	return formulation.Solve(ctx, p, settings)
}
