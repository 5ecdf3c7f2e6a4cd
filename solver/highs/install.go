package highs

import (
	"context"
	_ "embed" // for the requirements
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

// requirements pins the wheel, here and for the release archives.
//
//go:embed requirements.txt
var requirements []byte

var (
	wheelVersion   = string(regexp.MustCompile(`highsbox==(\S+)`).FindSubmatch(requirements)[1])
	wheelPlatforms = []string{"linux-amd64", "linux-arm64", "darwin-amd64", "darwin-arm64", "windows-amd64"}

	errNoInstaller = errors.New("neither pip nor uv was found; install one (Debian and Ubuntu: 'sudo apt-get install python3-pip') " +
		"and run 'spanplan solvers install', or set SPANPLAN_HIGHS to a HiGHS library")
)

const platform = runtime.GOOS + "-" + runtime.GOARCH

func cacheFolder() (string, error) {
	cache, err := os.UserCacheDir()
	return filepath.Join(cache, "spanplan", "highs-"+wheelVersion+"-"+platform), err
}

// install fills the cache folder. A lock makes other first runs wait, and the
// folder appears by one rename, so that a run cut short leaves no half of it.
// Once it has the lock, it asks installed whether another run has done the job.
func install(ctx context.Context, options Options, installed func() bool) error {
	if !slices.Contains(wheelPlatforms, platform) {
		return fmt.Errorf("it is not packaged for %s; build HiGHS and set SPANPLAN_HIGHS to its library", platform)
	}
	folder, err := cacheFolder()
	if err == nil {
		err = os.MkdirAll(filepath.Dir(folder), 0o755)
	}
	lock := flock.New(folder + ".lock")
	if err == nil {
		_, err = lock.TryLockContext(ctx, 100*time.Millisecond)
	}
	if err != nil {
		return fmt.Errorf("%w; the user's cache folder must be writable, or SPANPLAN_HIGHS set to a HiGHS library", err)
	}
	defer lock.Close()
	if installed() {
		return nil
	}
	if options.Notify != nil {
		options.Notify(fmt.Sprintf("No usable HiGHS was found; installing HiGHS %s (about 10 MB) in %s", wheelVersion, folder))
	}
	removeLeftovers(folder)
	work, err := os.MkdirTemp(filepath.Dir(folder), filepath.Base(folder)+partial)
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	if err := unpackWheel(ctx, work); err != nil {
		return err
	}
	return publish(work, folder)
}

// partial marks the folders of installations under way.
const partial = ".partial-"

func removeLeftovers(folder string) {
	entries, _ := os.ReadDir(filepath.Dir(folder))
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), filepath.Base(folder)+partial) {
			_ = os.RemoveAll(filepath.Join(filepath.Dir(folder), entry.Name())) // they only waste space
		}
	}
}

// unpackWheel has pip, or failing that uv, unpack the wheel in work/wheel.
func unpackWheel(ctx context.Context, work string) error {
	if err := os.WriteFile(filepath.Join(work, "requirements.txt"), requirements, 0o600); err != nil {
		return err
	}
	arguments := []string{"install", "--quiet", "--require-hashes", "--no-deps", "--only-binary", ":all:", "--target", "wheel", "-r", "requirements.txt"}
	failure := errNoInstaller
	for _, alternatives := range [][][]string{
		{{"python3", "-m", "pip"}, {"python", "-m", "pip"}, {"py", "-m", "pip"}, {"pip3"}, {"pip"}},
		{{"uv", "pip"}},
	} {
		installer := firstWorking(ctx, work, alternatives)
		if installer == nil {
			continue
		}
		output, err := command(ctx, work, installer, arguments...).CombinedOutput()
		if err == nil {
			return nil
		}
		failure = fmt.Errorf("'%s install' failed (%w):\n%s\nWith Python and its package index at hand, run 'spanplan solvers install'; "+
			"or set SPANPLAN_HIGHS to a HiGHS library", strings.Join(installer, " "), err, lastLines(string(output), 6))
		_ = os.RemoveAll(filepath.Join(work, "wheel")) // the next installer reports what is in its way
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return failure
}

func firstWorking(ctx context.Context, work string, installers [][]string) []string {
	for _, installer := range installers {
		if command(ctx, work, installer, "--help").Run() == nil {
			return installer
		}
	}
	return nil
}

// command runs in work, so that Python imports nothing from the user's folder.
func command(ctx context.Context, work string, program []string, arguments ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program[0], slices.Concat(program[1:], arguments)...)
	cmd.Dir = work
	// These settings guard or choose a Python environment, and none is touched.
	cmd.Env = append(os.Environ(), "PIP_USER=0", "PIP_REQUIRE_VIRTUALENV=0", "PIP_DISABLE_PIP_VERSION_CHECK=1", "PIP_NO_INPUT=1")
	// Otherwise uv would fetch a whole Python, unasked, on a machine with none.
	cmd.Env = append(cmd.Env, "UV_PYTHON_DOWNLOADS=never")
	cmd.WaitDelay = time.Second
	return cmd
}

func lastLines(text string, n int) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	return "  " + strings.Join(lines[max(0, len(lines)-n):], "\n  ")
}

// publish moves the library and its licence from the unpacked wheel to folder.
func publish(work, folder string) error {
	files := []string{"lib/" + libraryNames()[0], "share/doc/HIGHS/LICENSE.txt"}
	if runtime.GOOS == "windows" {
		files[0] = "bin/highs.dll"
	}
	ready := filepath.Join(work, "ready")
	if err := os.Mkdir(ready, 0o755); err != nil {
		return err
	}
	for _, file := range files {
		from := filepath.Join(work, "wheel", "highsbox", "highs_dist", file)
		if err := errors.Join(flush(from), os.Rename(from, filepath.Join(ready, filepath.Base(file)))); err != nil {
			return err
		}
	}
	if err := os.RemoveAll(folder); err != nil { // a damaged copy
		return err
	}
	return os.Rename(ready, folder)
}

// flush keeps a power cut from leaving an empty file under the final name.
func flush(path string) error {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	return errors.Join(file.Sync(), file.Close())
}
