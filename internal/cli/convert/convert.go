// Package convert is the command "spanplan convert".
package convert

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/atlas"
	"github.com/spanplan/spanplan/internal/study/survey"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
)

type options struct {
	input          input.Flags
	output, format string
}

// New returns the command.
func New(con *console.Console) *cobra.Command {
	var f options
	cmd := &cobra.Command{
		Use:     "convert NETWORK -o FILE",
		GroupID: cmdline.GroupNetwork,
		Short:   "Write a network as JSON, a table, a graph or a map",
		Long: `Write a network in the format that the name of FILE ends in: .json, .csv, .xlsx,
.graphml, .dot, .geojson or .kml. Without -o it goes to standard output, as JSON
or as --format says.

net.csv holds the spans. The other tables go beside it, as net.demands.csv,
net.nodes.csv, net.risk_groups.csv, net.equipment.csv and net.settings.csv, and
are read along with it. A design file gives its network, with the design's
working and spare on the spans. On a map, the spans also say what to buy and
what stays exposed.`,
		Example: `  spanplan convert cost239 -o cost239.xlsx
  spanplan convert spans.csv --demands traffic.csv --unit 100 -o network.json
  spanplan convert design.json -o design.kml
  spanplan convert net-a --format dot | neato -Tsvg -o net-a.svg`,
		Args: cmdline.OneArg("NETWORK"),
		RunE: func(cmd *cobra.Command, args []string) error { return run(cmd.Context(), con, args[0], &f) },
	}
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write to `FILE`")
	cmd.Flags().StringVar(&f.format, "format", "", "write `FORMAT`, whatever the file is called: "+words.Listed(formats.Writable()))
	cmdline.CompleteWith(cmd, "format", words.Names(formats.Writable())...)
	f.input.Add(cmd)
	return cmd
}

func (f *options) toStdout() bool { return f.output == "" || f.output == "-" }

func (f *options) outputFormat(json bool) (formats.Format, error) {
	format := formats.Format(strings.ToLower(f.format))
	switch {
	case format != "":
	case f.toStdout():
		format = formats.JSON
	case output.Extension(f.output) == ".gv":
		format = formats.DOT
	default:
		format = formats.Format(strings.TrimPrefix(output.Extension(f.output), "."))
	}
	switch {
	case !slices.Contains(formats.Writable(), format):
		return "", fmt.Errorf("cannot write the format %q: end the file's name in, or give --format, one of %s", format, words.Listed(formats.Writable()))
	case f.toStdout() && (format == formats.XLSX || json && format != formats.JSON):
		return "", errors.New("this output cannot go to standard output: give -o FILE")
	}
	return format, nil
}

func run(ctx context.Context, con *console.Console, arg string, f *options) error {
	format, err := f.outputFormat(con.JSON)
	if err != nil {
		return err
	}
	in, err := input.Load(con, arg, &f.input)
	if err != nil {
		return err
	}
	n := in.Network
	write := func(w io.Writer) error { return formats.Write(w, n, format) }
	if atlas.IsMap(format) {
		if err := output.CheckMap(con, n); err != nil {
			return err
		}
	}
	switch {
	case in.Design == nil:
	case f.input.ChangesTraffic():
		con.Notef("The design's capacities are for other traffic, so this is its network alone.")
	case atlas.IsMap(format):
		if write, err = mapOf(ctx, con, arg, in.Design, format); err != nil {
			return err
		}
	default:
		if n, err = withCapacities(in.Design); err != nil {
			return fmt.Errorf("%s: %w", input.Name(arg), err)
		}
		if study.ByDemand(in.Design.Model) {
			con.Notef("Only the design file holds the routes. Read as a DESIGN, these capacities are judged by span restoration.")
		}
		if unbuilt := study.Unbuilt(in.Design); len(unbuilt) > 0 {
			con.Notef("Left out the spans on offer that the design does not build: %s.", words.Listed(unbuilt))
		}
	}
	if f.toStdout() {
		return write(con.Stdout)
	}
	files := []string{f.output}
	if format == formats.CSV && output.Extension(f.output) == ".csv" {
		files, err = writeCompanions(con, f.output, n)
	} else if err = con.Files.Write(f.output); err == nil {
		err = atomicfile.Write(f.output, write)
	}
	if err != nil {
		return err
	}
	if con.JSON {
		return con.PrintJSON(struct {
			survey.Size
			Format formats.Format `json:"format"`
			Files  []string       `json:"files"`
		}{survey.SizeOf(n), format, files})
	}
	demands := words.Count(len(n.Demands), "demand")
	if format == formats.DOT {
		demands = "no demands"
	}
	con.Printf("Wrote %s, %s and %s to %s.\n", words.Count(len(n.Nodes), "node"), words.Count(len(n.Spans), "span"), demands, strings.Join(files, ", "))
	return nil
}

// withCapacities returns a design's network with its working and spare on the
// spans. The new spans that it builds are ordinary ones, and the others are gone.
func withCapacities(d *design.Design) (*networks.Network, error) {
	d = d.AsBuilt()
	n := d.Network.Clone()
	if !slices.EqualFunc(d.Spans, n.Spans, func(built design.Span, s networks.Span) bool { return built.ID == s.ID }) {
		return nil, errors.New("the design's spans are not those of its network: 'spanplan check' says more")
	}
	for k, built := range d.Spans {
		n.Spans[k].Working, n.Spans[k].Spare = new(built.Working), new(built.Spare)
	}
	return n, n.Validate()
}

// writeCompanions writes the spans to path, and each other table beside it. An
// empty table is written only over an older file, which would be read with the
// new spans. It writes nothing unless it may write all.
func writeCompanions(con *console.Console, path string, n *networks.Network) ([]string, error) {
	exists := func(path string) bool {
		_, err := os.Stat(path)
		return err == nil
	}
	var files []string
	rows := map[string][][]any{}
	for i, t := range formats.Tables(n) {
		target := path
		if i > 0 {
			target = input.CompanionPath(path, t.Name)
		}
		if !exists(target) && len(t.Rows) == 1 {
			continue
		}
		if err := con.Files.Write(target); err != nil {
			return nil, err
		}
		if exists(target) && !exists(path) { // so no earlier convert wrote it
			return nil, fmt.Errorf("the %s table of %s would overwrite %s: move that file, or choose another name", t.Name, path, target)
		}
		files, rows[target] = append(files, target), t.Rows
	}
	return output.SaveEach(files, func(w io.Writer, path string) error { return output.WriteCSVForExcel(w, rows[path]) })
}
