// Package export is the command "spanplan export".
package export

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/solver"
)

type options struct {
	solving.Flags
	output, format string
}

const (
	// bytesPerNonzero is typical of MPS; LP files take about half.
	bytesPerNonzero = 75
	largeFileBytes  = 50e6
)

// New returns the command.
func New(con *console.Console) *cobra.Command {
	var f options
	cmd := &cobra.Command{
		Use:     "export NETWORK -o FILE",
		GroupID: cmdline.GroupDesign,
		Short:   "Write the model as MPS or LP, for any other solver",
		Long: `Write the model as MPS or LP, for CPLEX, Gurobi or any other solver.

Its optimum is the objective that 'spanplan design' prints for the same flags. To
bring a solution back, give design those flags and --from-solution.

Model tcmf takes a DESIGN in place of the network, and measures its dual failures.
Exporting needs no solver, except to work out a --budget given as a percentage.`,
		Example: `  spanplan export cost239 --model dfmc --routes 20 -o model.mps
  spanplan export cost239 --model jcp -o model.lp.gz
  spanplan export cost239 --format lp-solve -o model.lp`,
		Args: cmdline.OneArg("NETWORK"),
		RunE: func(cmd *cobra.Command, args []string) error { return solving.WithExitCode(run(con, cmd, args[0], &f)) },
	}
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "the `FILE` to write: .mps or .lp, with .gz to compress; - for standard output")
	cmd.Flags().StringVar(&f.format, "format", "", "the `FORMAT`, if not by the file's name: mps, lp (CPLEX) or lp-solve")
	cmdline.CompleteWith(cmd, "format", "mps", "lp", "lp-solve")
	f.Add(cmd, append(formulation.Models(), design.TCMF))
	f.AddSNDlib(cmd)
	return cmd
}

func run(con *console.Console, cmd *cobra.Command, arg string, f *options) error {
	formatName, format, err := exportFormat(con, f)
	if err != nil {
		return err
	}
	model, err := prepareExport(con, cmd, arg, f)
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
		if f.Routes != "all" {
			advice = " Fewer --routes make it smaller."
		}
		con.Notef("This is a large model: about %s columns, %s rows and %s MB before compression.%s",
			words.Number(size.Columns), words.Number(size.Rows), words.Number(int(bytes/1e6)), advice)
	}
	write := func(w io.Writer) error { return model.Write(cmd.Context(), w, format, exportHeader(cmd, arg)...) }
	if f.output == "-" {
		return write(con.Stdout)
	}
	if output.Extension(f.output) == ".gz" {
		write = compressed(write)
	}
	if err := atomicfile.Write(f.output, write); err != nil {
		return err
	}
	if con.JSON {
		return con.PrintJSON(map[string]any{"file": f.output, "format": formatName, "model": design.ParseModel(f.Model)})
	}
	con.Printf("Wrote the %s model to %s, in %s format.\n", design.ParseModel(f.Model), f.output, formatName)
	return nil
}

func exportFormat(con *console.Console, f *options) (string, solver.Format, error) {
	switch {
	case f.output == "":
		return "", 0, errors.New("export needs a file to write: add -o model.mps or -o model.lp")
	case f.output == "-" && con.JSON:
		return "", 0, errors.New("--json and -o - both want standard output: name a file")
	}
	name := f.format
	if name == "" {
		name = strings.TrimPrefix(output.Extension(strings.TrimSuffix(strings.ToLower(f.output), ".gz")), ".")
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
	return name, format, con.Files.Write(f.output)
}

func prepareExport(con *console.Console, cmd *cobra.Command, arg string, f *options) (*formulation.Export, error) {
	ctx, cancel := f.Limited(cmd)
	defer cancel()
	if design.ParseModel(f.Model) != design.TCMF {
		p, err := solving.LoadProblem(ctx, con, arg, &f.Flags)
		if err != nil {
			return nil, err
		}
		solving.NoteIgnoredTargets(con, p.Network)
		f.NoteIdle(con, p, true)
		solving.NoteModel(con, p, p.Settled().Model)
		f.Model = string(p.Settled().Model)
		return solving.NewExport(ctx, con, p, &f.Flags)
	}
	options, err := f.ParseOptions()
	if err != nil {
		return nil, err
	}
	d, err := input.Design(con, arg, &f.Input)
	if err != nil {
		return nil, err
	}
	return formulation.NewTCMFExport(ctx, d.AsBuilt(), options, f.RelaxFlows)
}

// exportHeader records the command, without the flags that only name the file.
func exportHeader(cmd *cobra.Command, arg string) []string {
	command := []string{"spanplan export", cmdline.Quote(arg)}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if flag.Name != "output" && flag.Name != "json" {
			command = append(command, cmdline.Typed(flag)...)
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
