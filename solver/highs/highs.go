// Package highs solves models with the HiGHS library, which it loads at run
// time and, if need be, installs in the user's cache.
//
// Each solve uses one thread and is reproducible; separate sessions run in
// parallel.
package highs

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/dynlib"
)

// Options steer Load.
type Options struct {
	// Notify, unless nil, is given one line of text before an installation.
	Notify func(line string)
}

var loaded struct {
	sync.Mutex
	library solver.Solver
}

// Find returns HiGHS if it is on this machine. It looks in the file or folder
// $SPANPLAN_HIGHS alone if that is set; otherwise beside the executable, in
// the user's cache, and then where the system, Homebrew and conda keep
// libraries. Once found, the library serves the whole process.
//
// The solver has a method Path() string that gives the library's file.
func Find() (solver.Solver, error) {
	s, err := find()
	switch {
	case err == nil || search().Overridden():
		return s, err
	case cacheIsIntact():
		return nil, lacksSystemLibrary(err)
	}
	return nil, fmt.Errorf("%w; run 'spanplan solvers install', or set SPANPLAN_HIGHS to a HiGHS library", err)
}

// lacksSystemLibrary explains why a library that is whole does not load.
func lacksSystemLibrary(err error) error {
	needs := "libstdc++ and zlib (Debian and Ubuntu: 'sudo apt-get install libstdc++6 zlib1g')"
	if runtime.GOOS == "windows" {
		needs = "the Microsoft Visual C++ runtime"
	}
	return fmt.Errorf("%w; HiGHS is installed whole, but it also needs %s, and a cache folder from which programs may run", err, needs)
}

func find() (solver.Solver, error) {
	loaded.Lock()
	defer loaded.Unlock()
	if loaded.library == nil {
		library, err := dynlib.First(search(), openLibrary)
		if err != nil {
			return nil, fmt.Errorf("HiGHS: %w", err)
		}
		loaded.library = library
	}
	return loaded.library, nil
}

// Load is Find, but where there is no HiGHS, or only a damaged one, it installs one
// in the user's cache with pip or uv, unless SPANPLAN_OFFLINE=1 forbids that.
func Load(ctx context.Context, options Options) (solver.Solver, error) {
	s, err := find()
	switch {
	case err == nil || search().Overridden():
		return s, err
	case cacheIsIntact():
	case offline():
		return nil, fmt.Errorf("%w, and SPANPLAN_OFFLINE forbids installing it; "+
			"run 'spanplan solvers install' without that variable, or set SPANPLAN_HIGHS to a HiGHS library", err)
	default:
		if err := install(ctx, options, cacheIsIntact); err != nil {
			return nil, fmt.Errorf("cannot install HiGHS %s: %w", wheelVersion, err)
		}
	}
	return Find()
}

func offline() bool {
	switch strings.ToLower(os.Getenv("SPANPLAN_OFFLINE")) {
	case "", "0", "false", "no":
		return false
	}
	return true
}

func search() dynlib.Search {
	s := dynlib.Search{Variable: "SPANPLAN_HIGHS", Names: libraryNames(), Folders: dynlib.BesideExecutable()}
	if folder, err := cacheFolder(); err == nil {
		s.Folders = append(s.Folders, folder)
	}
	s.Folders = append(s.Folders, dynlib.SystemFolders()...)
	return s
}

// libraryNames gives the wheel's name for the library first.
func libraryNames() []string {
	switch runtime.GOOS {
	case "windows":
		return []string{"highs.dll", "libhighs.dll"}
	case "darwin":
		return []string{"libhighs.dylib", "libhighs.1.dylib"}
	}
	return []string{"libhighs.so", "libhighs.so.1"}
}
