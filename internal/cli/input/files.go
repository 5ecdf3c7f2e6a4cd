package input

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
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/networks/textfile"
)

// ReadFile reads a file, or standard input for "-".
func ReadFile(con *console.Console, path string) (formats.File, error) {
	if err := con.Files.Read(path); err != nil {
		return formats.File{}, err
	}
	if path == "-" {
		data, err := readStdin(con)
		return formats.File{Name: Name(path), Data: data}, textfile.InFile(Name(path), err)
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
func readStdin(con *console.Console) ([]byte, error) {
	interrupted, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = textfile.ReadAll(con.Stdin, design.MaxFileBytes)
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-interrupted.Done():
		return nil, console.ExitError{Code: console.ExitInterrupted, Err: errors.New("interrupted")}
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

// CompanionPath is where a span list in CSV keeps another table: net.demands.csv for net.csv.
func CompanionPath(spanList, tableName string) string {
	return strings.TrimSuffix(spanList, filepath.Ext(spanList)) + "." + tableName + filepath.Ext(spanList)
}

// readCompanions adds --nodes to the options, and the files that convert writes beside a span list.
func readCompanions(con *console.Console, arg string, f *Flags, options *formats.Options) (notes []string, err error) {
	for _, companion := range []struct {
		name, path string
		file       **formats.File
	}{
		{"nodes", f.nodes, &options.Nodes}, {"demands", "", &options.Demands}, {"risk_groups", "", &options.RiskGroups},
		{"equipment", "", &options.Equipment}, {"settings", "", &options.Settings},
	} {
		if companion.path == "" {
			companion.path = CompanionPath(arg, companion.name)
			if _, err := os.Stat(companion.path); err != nil || output.Extension(arg) != ".csv" {
				continue
			}
			if err := con.Files.Read(companion.path); err != nil { // it is part of the network, even if this run passes it over
				return nil, err
			}
			if companion.name == "demands" && f.replacesDemands() {
				continue
			}
			notes = append(notes, "read "+filepath.Base(companion.path)+" too")
		}
		file, err := ReadFile(con, companion.path)
		if err != nil {
			return nil, err
		}
		*companion.file = &file
	}
	return notes, nil
}

// readOtherHalf adds to a map of only sites or only cables the file beside it that has the rest.
func readOtherHalf(con *console.Console, file formats.File, options *formats.Options) (notes []string, err error) {
	if options.Nodes != nil {
		return nil, nil
	}
	path := formats.OtherHalf(file, *options)
	if _, err := os.Stat(path); err != nil {
		return nil, nil
	}
	other, err := ReadFile(con, path)
	options.Nodes = &other
	return []string{"read " + filepath.Base(path) + " too"}, err
}
