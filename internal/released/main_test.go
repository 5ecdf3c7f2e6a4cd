package released

import (
	"bytes"
	"cmp"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/internal/cli"
)

var program = flag.String("program", "", "run this spanplan executable, given by its full path, in place of today's code")

// asProgram makes the test binary act as spanplan, which saves building one.
const asProgram = "SPANPLAN_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		os.Exit(cli.Main())
	}
	m.Run()
}

// eachRelease runs a subtest on the folder of each record.
func eachRelease(t *testing.T, test func(t *testing.T, record string)) {
	for _, record := range glob(t, "testdata", "releases", "*") {
		t.Run(filepath.Base(record), func(t *testing.T) { test(t, record) })
	}
}

// outcome is what a run of spanplan left behind.
type outcome struct {
	exit           int
	stdout, stderr []byte
}

// spanplan runs a command line in a folder. Its words are split at spaces.
func spanplan(t *testing.T, folder, line string, more ...string) outcome {
	t.Helper()
	self, err := os.Executable()
	must(t, err)
	command := exec.CommandContext(t.Context(), cmp.Or(*program, self), append(strings.Fields(line), more...)...)
	var stdout, stderr bytes.Buffer
	command.Dir, command.Env, command.Stdout, command.Stderr = folder, append(os.Environ(), asProgram+"=1"), &stdout, &stderr
	if err := command.Run(); !errors.As(err, new(*exec.ExitError)) {
		must(t, err)
	}
	return outcome{command.ProcessState.ExitCode(), stdout.Bytes(), stderr.Bytes()}
}

// succeed is spanplan for a command that must exit with 0. It returns the standard output.
func succeed(t *testing.T, folder, line string, more ...string) []byte {
	t.Helper()
	o := spanplan(t, folder, line, more...)
	if o.exit != 0 {
		t.Fatalf("spanplan %s %s: exit code %d\n%s", line, strings.Join(more, " "), o.exit, o.stderr)
	}
	return o.stdout
}

// scratchCopy returns a temporary copy of a folder, for commands to write in.
func scratchCopy(t *testing.T, folder string) string {
	t.Helper()
	scratch := t.TempDir()
	must(t, os.CopyFS(scratch, os.DirFS(folder)))
	return scratch
}

// glob fails if nothing matches, so that no test passes for want of files.
func glob(t *testing.T, pattern ...string) []string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(pattern...))
	if len(paths) == 0 {
		t.Fatalf("there is no %s", filepath.Join(pattern...))
	}
	return paths
}

func read(t *testing.T, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return data
}

// readLines leaves out blank lines and comments.
func readLines(t *testing.T, path ...string) (lines []string) {
	t.Helper()
	for line := range strings.Lines(string(read(t, path...))) {
		if line = strings.TrimRight(line, "\r\n"); line != "" && line[0] != '#' {
			lines = append(lines, line)
		}
	}
	return lines
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
