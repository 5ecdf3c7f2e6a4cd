// Package design is the command "spanplan design".
package design

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/solver"
)

type options struct {
	solving.Flags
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

Models:
  scp, mscp   survive any one cut, on shortest working routes; mscp buys --modules
  jcp, mjcp   the same, choosing working routes too
  dfmc        survive any two cuts
  dfmr        survive any one cut, and as much of any two as --budget allows
  mrcp        platinum survives two cuts and gold one; see --mix
  qop         as mrcp, and restoration may seize economy units
  pcycle      survive any one cut by p-cycles, which protect their spans and chords
  ring        survive any one cut by rings, in the sizes of --modules
  dpp, 1+1    a copy of each demand runs on a backup route
  sbpp        each demand has a backup route, and the backups share their spare
  path        a failure reroutes the demands that it hits, end to end
  reroute     a failure may reroute every demand; no scheme is cheaper
  none        working capacity alone

The last five also take --failures nodes, and a demand's own protection.

At the time limit, or on Ctrl-C, the best verified design so far is kept.`,
		Example: `  spanplan design cost239 --report report.html
  spanplan design net-a --model dfmc -o design.json -o purchases.xlsx
  spanplan design net-a --model dfmr --budget +12%
  spanplan design cost239 --model sbpp --failures nodes
  spanplan design cost239 --model mrcp --mix platinum=30,gold=70`,
		Args: cmdline.OneArg("NETWORK"),
		RunE: func(cmd *cobra.Command, args []string) error { return run(con, cmd, args[0], &f) },
	}
	cmd.Flags().StringArrayVarP(&f.outputs, "output", "o", nil, "save the design as a JSON `FILE`, its purchase list as .csv or .xlsx, its map as .geojson or .kml, or its report as .html; may be repeated")
	output.AddReportFlag(cmd, output.AsOutput(cmd))
	f.Add(cmd, formulation.Models())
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
	p, err := solving.LoadProblem(con, arg, &f.Flags)
	if err == nil {
		err = p.Validate()
	}
	if err == nil && slices.ContainsFunc(f.outputs, output.IsMap) {
		err = output.CheckMap(con, p.Network)
	}
	if err != nil {
		return err
	}
	var d *design.Design
	if f.fromSolution != "" {
		d, err = importSolution(ctx, con, p, f)
	} else {
		d, err = solving.Solve(ctx, con, p, &f.Flags, started, f.progressJSON)
	}
	if d == nil {
		return solving.WithExitCode(err)
	}
	if err != nil {
		con.Notef("The solver failed, so this is the best design found before then.")
	}
	return errors.Join(deliver(con, cmd, d, started, f), solving.WithExitCode(err))
}

// deliver saves a design and prints it. One file that cannot be written does not stop the rest.
func deliver(con *console.Console, cmd *cobra.Command, d *design.Design, started time.Time, f *options) error {
	deadline := started.Add(time.Duration(f.TimeLimit))
	saved, saveErr := output.SaveEach(slices.DeleteFunc(slices.Clone(f.outputs), output.IsHTML), func(w io.Writer, path string) error { return writeDesign(w, path, d) })
	pages, err := saveReports(cmd.Context(), con, d, deadline, f)
	if con.JSON {
		err = errors.Join(saveErr, err, d.Write(con.Stdout))
	} else {
		err = errors.Join(saveErr, err, summarise(cmd.Context(), con, d, deadline, append(saved, pages...), f.Solver))
	}
	if err == nil && cmd.Context().Err() != nil {
		return console.ExitError{Code: console.ExitInterrupted}
	}
	return err
}

// importSolution is the way back from an export.
func importSolution(ctx context.Context, con *console.Console, p formulation.Problem, f *options) (*design.Design, error) {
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
