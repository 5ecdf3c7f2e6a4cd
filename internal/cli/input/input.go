// Package input reads the NETWORK and DESIGN arguments, under the flags that say how.
package input

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Input is a NETWORK or DESIGN argument, read.
type Input struct {
	formats.Result
	// Design is nil unless the argument was a design file.
	Design *design.Design
}

// Network reads a NETWORK argument, and applies the flags, if any, to it.
func Network(con *console.Console, arg string, f *Flags) (*networks.Network, error) {
	in, err := Load(con, arg, f)
	return in.Network, err
}

// Load prints the readers' notes, and also returns them.
func Load(con *console.Console, arg string, f *Flags) (Input, error) {
	if err := f.check(arg); err != nil {
		return Input{}, err
	}
	if err := settleOptions(con, f); err != nil {
		return Input{}, err
	}
	in, err := readArgument(con, arg, f)
	if err != nil && f.lacksFlagIn(err.Error()) {
		err = fmt.Errorf("%w\nThis command does not take that flag; 'spanplan convert' does, and writes a file that needs none", err)
	}
	if err != nil {
		return Input{}, err
	}
	PrintNotes(con, arg, in.Notes)
	PrintNotes(con, f.demands, in.DemandNotes)
	in.Notes = append(in.Notes, in.DemandNotes...)
	in.Network, err = reshapeDemands(con, in.Network, f)
	return in, textfile.InFile(Name(arg), err)
}

// settleOptions fills in the options that none of these flags sets by itself.
func settleOptions(con *console.Console, f *Flags) (err error) {
	f.options.SkipDemands = f.replacesDemands()
	if cost, err := strconv.ParseFloat(f.value("build-cost-per-km"), 64); err == nil {
		f.options.BuildCostPerKm = &cost
	}
	if f.options.Columns, err = formats.ParseColumns(f.columns...); err != nil || f.demands == "" {
		return err
	}
	file, err := ReadFile(con, f.demands)
	f.options.NewDemands = &file
	return err
}

// PrintNotes passes on what a reader had to say of a file.
func PrintNotes(con *console.Console, arg string, notes []string) {
	for _, note := range notes {
		con.Notef("%s: %s", filepath.Base(Name(arg)), note)
	}
}

// Name is what messages call an argument.
func Name(arg string) string {
	if arg == "-" {
		return "standard input"
	}
	return arg
}

// readArgument prefers a file to a built-in network of the same name.
func readArgument(con *console.Console, arg string, f *Flags) (Input, error) {
	arg, year := splitYear(arg)
	if info, err := os.Stat(arg); arg != "-" && (err != nil || info.IsDir()) {
		name := strings.ToLower(arg)
		switch {
		case networks.IsGenerator(name):
			n, err := networks.Generate(name)
			return f.asInput(n, "generator", err)
		case slices.Contains(networks.BuiltinNames(), name):
			n, err := networks.Builtin(name)
			return f.asInput(n, "built-in", err)
		case errors.Is(err, fs.ErrNotExist) || strings.Contains(arg, ":"):
			return Input{}, noSuchNetwork(arg)
		}
	}
	file, err := ReadFile(con, arg)
	if err != nil {
		return Input{}, err
	}
	if d, err := readIfDesign(con, file, year); err != nil {
		return Input{}, textfile.InFile(file.Name, err)
	} else if d != nil {
		in, err := f.asInput(d.Network, "design", nil)
		in.Design = d
		return in, err
	}
	options := f.options
	companions, err := readCompanions(con, arg, f, &options)
	if err != nil {
		return Input{}, err
	}
	half, err := readOtherHalf(con, file, &options)
	if err != nil {
		return Input{}, err
	}
	result, err := formats.Read(file, options)
	result.Notes = slices.Concat(companions, half, result.Notes)
	return Input{Result: result}, err
}

// asInput gives a network that no reader has seen its --unit and --demands.
func (f *Flags) asInput(n *networks.Network, format formats.Format, err error) (Input, error) {
	if err == nil && f.nodes != "" {
		err = errors.New("--nodes goes only with a map, or a span list in CSV, .xlsx or text: leave it out")
	}
	if err != nil {
		return Input{}, err
	}
	result, err := formats.Apply(n, f.options)
	result.Format = format
	return Input{Result: result}, err
}
