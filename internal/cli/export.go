package cli

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/solver"
)

func init() { register(newExportCommand) }

type exportFlags struct {
	problemFlags
	output, format string
}

const (
	tcmfModel = "tcmf"
	// bytesPerNonzero is typical of MPS; LP files take about half.
	bytesPerNonzero = 75
	largeFileBytes  = 50e6
)

func newExportCommand(a *app) *cobra.Command {
	var f exportFlags
	cmd := &cobra.Command{
		Use:     "export NETWORK -o FILE",
		GroupID: groupDesign,
		Short:   "Write the model as MPS or LP, for CPLEX, Gurobi or any other solver",
		Long: `Write the model as MPS or LP, for CPLEX, Gurobi or any other solver.

Its optimum is the objective that 'spanplan design' prints for the same flags. To
bring a solution back, give design those flags and --from-solution.

Model tcmf takes a DESIGN in place of the network, and measures its dual failures.
Exporting needs no solver, except to work out a --budget given as a percentage.`,
		Example: `  spanplan export cost239 --model dfmc --routes 20 -o model.mps
  spanplan export cost239 --model jcp -o model.lp.gz
  spanplan export cost239 --format lp-solve -o model.lp`,
		Args: oneArg("NETWORK"),
		RunE: func(cmd *cobra.Command, args []string) error { return designError(a.export(cmd, args[0], &f)) },
	}
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "the `FILE` to write: .mps or .lp, with .gz to compress; - for standard output")
	cmd.Flags().StringVar(&f.format, "format", "", "the `FORMAT`, if not by the file's name: mps, lp (CPLEX) or lp-solve")
	completeWith(cmd, "format", "mps", "lp", "lp-solve")
	f.add(cmd, append(formulation.Models(), tcmfModel))
	return cmd
}

func (a *app) export(cmd *cobra.Command, arg string, f *exportFlags) error {
	formatName, format, err := a.exportFormat(f)
	if err != nil {
		return err
	}
	model, err := a.prepareExport(cmd, arg, f)
	if err != nil {
		return err
	}
	size, err := model.Size()
	if err != nil {
		return err
	}
	bytes := float64(size.Nonzeros) * bytesPerNonzero
	if format != solver.MPS {
		bytes /= 2
	}
	if bytes > largeFileBytes {
		advice := ""
		if f.routes != "all" {
			advice = " Fewer --routes make it smaller."
		}
		a.notef("This is a large model: about %s columns, %s rows and %s MB before compression.%s",
			number(size.Columns), number(size.Rows), number(int(bytes/1e6)), advice)
	}
	write := func(w io.Writer) error { return model.Write(cmd.Context(), w, format, exportHeader(cmd, arg)...) }
	if f.output == "-" {
		return write(a.stdout)
	}
	if extension(f.output) == ".gz" {
		write = compressed(write)
	}
	if err := atomicfile.Write(f.output, write); err != nil {
		return err
	}
	if a.json {
		return a.printJSON(map[string]any{"file": f.output, "format": formatName, "model": strings.ToLower(f.model)})
	}
	a.printf("Wrote the %s model to %s, in %s format.\n", strings.ToLower(f.model), f.output, formatName)
	return nil
}

func (a *app) exportFormat(f *exportFlags) (string, solver.Format, error) {
	switch {
	case f.output == "":
		return "", 0, errors.New("export needs a file to write: add -o model.mps or -o model.lp")
	case f.output == "-" && a.json:
		return "", 0, errors.New("--json and -o - both want standard output: name a file")
	}
	name := f.format
	if name == "" {
		name = strings.TrimPrefix(extension(strings.TrimSuffix(strings.ToLower(f.output), ".gz")), ".")
	}
	format, known := map[string]solver.Format{"mps": solver.MPS, "lp": solver.CPLEXLP, "lp-solve": solver.LPSolveLP}[name]
	switch {
	case !known && f.format != "":
		return "", 0, fmt.Errorf("unknown format %q: use mps, lp or lp-solve", f.format)
	case !known:
		return "", 0, fmt.Errorf("cannot tell the format of %s: end its name in .mps or .lp, or give --format", f.output)
	case f.output == "-":
		return name, format, nil
	}
	return name, format, a.files.Write(f.output)
}

func (a *app) prepareExport(cmd *cobra.Command, arg string, f *exportFlags) (*formulation.Export, error) {
	ctx, cancel := f.limited(cmd)
	defer cancel()
	if !strings.EqualFold(f.model, tcmfModel) {
		p, err := a.loadProblem(arg, &f.problemFlags)
		if err != nil {
			return nil, err
		}
		return a.newExport(ctx, p, &f.problemFlags)
	}
	options, err := f.parseOptions()
	if err != nil {
		return nil, err
	}
	d, err := a.loadDesign(arg, &f.input)
	if err != nil {
		return nil, err
	}
	return formulation.NewTCMFExport(ctx, d, options, f.relaxFlows)
}

// newExport loads a solver only if the budget depends on one.
func (a *app) newExport(ctx context.Context, p formulation.Problem, f *problemFlags) (*formulation.Export, error) {
	settings, err := f.parseSettings()
	if err = errors.Join(err, p.Validate()); err != nil {
		return nil, err
	}
	if p.Premium != nil {
		if settings.Solver, err = a.loadSolver(ctx, f.solver); err != nil {
			return nil, fmt.Errorf("a budget given as a percentage takes a solver, but one given as a total does not: %w", err)
		}
	}
	return formulation.NewExport(ctx, p, settings)
}

// exportHeader records the command, without the flags that only name the file.
func exportHeader(cmd *cobra.Command, arg string) []string {
	command := []string{"spanplan export", arg}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		switch {
		case flag.Name == "output" || flag.Name == "json":
		case flag.Value.Type() == "bool" && flag.Value.String() == "true":
			command = append(command, "--"+flag.Name)
		default:
			command = append(command, "--"+flag.Name, flag.Value.String())
		}
	})
	return []string{strings.TrimSpace("Made by spanplan "+cmd.Root().Version) + ":", strings.Join(command, " ")}
}

func compressed(write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		zipped := gzip.NewWriter(w)
		return errors.Join(write(zipped), zipped.Close())
	}
}

// importSolution is the way back from an export.
func (a *app) importSolution(ctx context.Context, p formulation.Problem, f *designFlags) (*design.Design, error) {
	file, err := os.Open(f.fromSolution)
	if err != nil {
		return nil, fmt.Errorf("--from-solution: %w; name the solution file that your solver wrote", err)
	}
	defer file.Close()
	solution, err := solver.ReadSolution(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.fromSolution, err)
	}
	model, err := a.newExport(ctx, p, &f.problemFlags)
	if err != nil {
		return nil, err
	}
	options, err := a.checkerOptions(ctx, f.solver)
	if err != nil {
		return nil, err
	}
	d, err := model.Design(ctx, solution, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.fromSolution, err)
	}
	return d, nil
}
