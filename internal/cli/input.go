package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/networks/textfile"
)

// input is a NETWORK or DESIGN argument, read.
type input struct {
	formats.Result
	// design is nil unless the argument was a design file.
	design *design.Design
}

// loadNetwork reads a NETWORK argument, and applies the flags, if any, to it.
func (a *app) loadNetwork(arg string, f *inputFlags) (*networks.Network, error) {
	in, err := a.loadInput(arg, f)
	return in.Network, err
}

// loadDesign reads a DESIGN argument. It does not verify the design.
func (a *app) loadDesign(arg string, f *inputFlags) (*design.Design, error) {
	in, err := a.loadInput(arg, f)
	if err != nil || in.design != nil {
		return in.design, err
	}
	d, err := design.FromNetwork(in.Network)
	if err != nil {
		return nil, fmt.Errorf("%s is a network, not a design: %w; make one with 'spanplan design %s -o design.json'", inputName(arg), err, arg)
	}
	return d, nil
}

// loadInput prints the readers' notes, and also returns them.
func (a *app) loadInput(arg string, f *inputFlags) (input, error) {
	if err := f.check(arg); err != nil {
		return input{}, err
	}
	if err := a.settleOptions(f); err != nil {
		return input{}, err
	}
	in, err := a.readArgument(arg, f)
	if err != nil && f.lacksFlagIn(err.Error()) {
		err = fmt.Errorf("%w\nThis command does not take that flag; 'spanplan convert' does, and writes a file that needs none", err)
	}
	if err != nil {
		return input{}, err
	}
	a.printNotes(arg, in.Notes)
	a.printNotes(f.demands, in.DemandNotes)
	in.Notes = append(in.Notes, in.DemandNotes...)
	in.Network, err = a.reshapeDemands(in.Network, f)
	return in, textfile.InFile(inputName(arg), err)
}

// settleOptions fills in the options that no one flag sets.
func (a *app) settleOptions(f *inputFlags) (err error) {
	f.options.SkipDemands = f.replacesDemands()
	if f.options.Columns, err = formats.ParseColumns(f.columns...); err != nil || f.demands == "" {
		return err
	}
	file, err := a.readFile(f.demands)
	f.options.NewDemands = &file
	return err
}

func (a *app) printNotes(arg string, notes []string) {
	for _, note := range notes {
		a.notef("%s: %s", filepath.Base(inputName(arg)), note)
	}
}

func inputName(arg string) string {
	if arg == "-" {
		return "standard input"
	}
	return arg
}

// readArgument prefers a file to a built-in network of the same name.
func (a *app) readArgument(arg string, f *inputFlags) (input, error) {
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
			return input{}, noSuchNetwork(arg)
		}
	}
	file, err := a.readFile(arg)
	if err != nil {
		return input{}, err
	}
	if d, err := readIfDesign(file); err != nil {
		return input{}, textfile.InFile(file.Name, err)
	} else if d != nil {
		in, err := f.asInput(d.Network, "design", nil)
		in.design = d
		return in, err
	}
	options := f.options
	companions, err := a.readCompanions(arg, f, &options)
	if err != nil {
		return input{}, err
	}
	result, err := formats.Read(file, options)
	result.Notes = append(companions, result.Notes...)
	return input{Result: result}, err
}

// asInput gives a network that no reader has seen its --unit and --demands.
func (f *inputFlags) asInput(n *networks.Network, format formats.Format, err error) (input, error) {
	if err == nil && f.nodes != "" {
		err = errors.New("--nodes goes only with a span list in CSV, .xlsx or text: leave it out")
	}
	if err != nil {
		return input{}, err
	}
	result, err := formats.Apply(n, f.options)
	result.Format = format
	return input{Result: result}, err
}

// readIfDesign returns nil for anything but a design file. What is wrong with
// another file is for its own reader to say.
func readIfDesign(file formats.File) (*design.Design, error) {
	start, _, _ := textfile.Decode(file.Data[:min(len(file.Data), 256)], "")
	if start != "" && !strings.HasPrefix(strings.TrimSpace(start)+"{", "{") {
		return nil, nil
	}
	text, _, _ := textfile.Decode(file.Data, "")
	if root, _ := textfile.ParseJSON(text); design.IsFile(root) {
		return design.FromJSON(root)
	}
	return nil, nil
}

// readFile reads a file, or standard input for "-".
func (a *app) readFile(path string) (formats.File, error) {
	if err := a.files.Read(path); err != nil {
		return formats.File{}, err
	}
	if path == "-" {
		data, err := a.readStdin()
		return formats.File{Name: inputName(path), Data: data}, textfile.InFile(inputName(path), err)
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return formats.File{}, fmt.Errorf("there is no file %q: %s", path, textfile.Suggest(path, filesBeside(path), "check its name and folder"))
	} else if err != nil {
		return formats.File{}, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return formats.File{}, fmt.Errorf("%s is a folder: name a file in it", path)
	}
	data, err := textfile.ReadAll(file, design.MaxFileBytes)
	return formats.File{Name: path, Data: data}, textfile.InFile(path, err)
}

// readStdin gives way to Ctrl-C, since a terminal or a pipe may never end.
func (a *app) readStdin() ([]byte, error) {
	interrupted, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = textfile.ReadAll(a.stdin, design.MaxFileBytes)
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-interrupted.Done():
		return nil, exitError{exitInterrupted, errors.New("interrupted")}
	}
}

func noSuchNetwork(arg string) error {
	files := filesBeside(arg)
	advice := textfile.Suggest(arg, append(files, networks.BuiltinNames()...),
		"name a file, a network that 'spanplan networks' lists, or a generator: "+strings.Join(generatorExamples(), ", "))
	if i := slices.IndexFunc(files, func(file string) bool { return strings.TrimSuffix(file, filepath.Ext(file)) == arg }); i >= 0 {
		advice = fmt.Sprintf("did you mean %q?", files[i])
	}
	return fmt.Errorf("no file or built-in network is called %q: %s", arg, advice)
}

func filesBeside(path string) []string {
	folder, _ := filepath.Split(path)
	entries, _ := os.ReadDir(cmp.Or(folder, ".")) // without them there is just no suggestion
	var paths []string
	for _, entry := range entries {
		paths = append(paths, folder+entry.Name())
	}
	return paths
}

// companionPath is where a span list in CSV keeps another table: net.demands.csv for net.csv.
func companionPath(spanList, tableName string) string {
	return strings.TrimSuffix(spanList, filepath.Ext(spanList)) + "." + tableName + filepath.Ext(spanList)
}

// readCompanions adds --nodes to the options, and the files that convert writes beside a span list.
func (a *app) readCompanions(arg string, f *inputFlags, options *formats.Options) (notes []string, err error) {
	for _, companion := range []struct {
		name, path string
		file       **formats.File
	}{{"nodes", f.nodes, &options.Nodes}, {"demands", "", &options.Demands}, {"risk_groups", "", &options.RiskGroups}} {
		if companion.path == "" {
			companion.path = companionPath(arg, companion.name)
			if _, err := os.Stat(companion.path); err != nil || extension(arg) != ".csv" {
				continue
			}
			if err := a.files.Read(companion.path); err != nil { // it is part of the network, even if this run passes it over
				return nil, err
			}
			if companion.name == "demands" && f.replacesDemands() {
				continue
			}
			notes = append(notes, "read "+filepath.Base(companion.path)+" too")
		}
		file, err := a.readFile(companion.path)
		if err != nil {
			return nil, err
		}
		*companion.file = &file
	}
	return notes, nil
}
