package highs

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

var errNoInstaller = errors.New("neither pip nor uv was found; install one (Debian and Ubuntu: 'sudo apt-get install python3-pip') " +
	"and run 'spanplan solvers install', or set SPANPLAN_HIGHS to a HiGHS library")

// runPip is "python -m pip", except that it imports nothing from the current folder.
const runPip = "import sys; sys.path[:] = filter(None, sys.path); import runpy; runpy.run_module('pip', run_name='__main__', alter_sys=True)"

// fetcher is a program that can fetch the wheel.
type fetcher struct {
	name string
	// commands are the ways to start it, of which the first that works is used.
	commands [][]string
	// into, followed by a folder, has it put the wheel there.
	into []string
}

// pip only downloads, since settings such as PIP_PREFIX and PIP_ROOT would send an
// installation elsewhere. uv cannot, and so unpacks the wheel.
var fetchers = []fetcher{
	{"pip", [][]string{{"python3", "-c", runPip}, {"python", "-c", runPip}, {"py", "-c", runPip}, {"pip3"}, {"pip"}}, []string{"download", "--dest"}},
	{"uv", [][]string{{"uv", "pip"}}, []string{"install", "--target"}},
}

// fetchWheel has pip, or failing that uv, fetch the wheel into a folder in work, and returns that.
func fetchWheel(ctx context.Context, work string) (string, error) {
	pinned := filepath.Join(work, "requirements.txt")
	if err := os.WriteFile(pinned, requirements, 0o600); err != nil {
		return "", err
	}
	failure := errNoInstaller
	for _, f := range fetchers {
		working := slices.IndexFunc(f.commands, func(program []string) bool { return command(ctx, program, "--help").Run() == nil })
		if working < 0 {
			continue
		}
		folder := filepath.Join(work, f.name)
		output, err := command(ctx, slices.Concat(f.commands[working], f.into),
			folder, "--quiet", "--require-hashes", "--no-deps", "--only-binary", ":all:", "-r", pinned).CombinedOutput()
		if err == nil {
			return folder, nil
		}
		failure = fmt.Errorf("%s failed (%w):\n%s\nWith Python and its package index at hand, run 'spanplan solvers install'; "+
			"or set SPANPLAN_HIGHS to a HiGHS library", f.name, err, lastLines(string(output), 6))
	}
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	return "", failure
}

// command runs in the user's folder, where relative paths in pip's and uv's settings start.
func command(ctx context.Context, program []string, arguments ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program[0], slices.Concat(program[1:], arguments)...)
	cmd.Env = append(os.Environ(),
		"PIP_REQUIRE_VIRTUALENV=0", // it guards the Python environments, and none is touched
		"PIP_DISABLE_PIP_VERSION_CHECK=1", "PIP_NO_INPUT=1",
		"UV_SYSTEM_PYTHON=1",        // or uv would run the Python of any .venv in this folder
		"UV_PYTHON_DOWNLOADS=never", // or it would fetch a whole Python, unasked, on a machine with none
	)
	cmd.WaitDelay = time.Second
	return cmd
}

func lastLines(text string, n int) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	return "  " + strings.Join(lines[max(0, len(lines)-n):], "\n  ")
}

// readFromWheel reads a file of HiGHS from a folder that holds the wheel, packed or unpacked.
func readFromWheel(folder, name string) ([]byte, error) {
	name = "highsbox/highs_dist/" + name
	packed, _ := fs.Glob(os.DirFS(folder), "highsbox-*.whl")
	if len(packed) == 0 {
		return os.ReadFile(filepath.Join(folder, name))
	}
	wheel, err := zip.OpenReader(filepath.Join(folder, packed[0]))
	if err != nil {
		return nil, err
	}
	defer wheel.Close()
	return fs.ReadFile(wheel, "highsbox-"+wheelVersion+".data/purelib/"+name)
}
