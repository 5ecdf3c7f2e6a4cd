// Package lpsolve solves models with the lp_solve 5.5 library, which it loads
// at run time.
//
// lp_solve reports no bound during a search, so a MIP that stops early has only
// the bound of its LP relaxation. It ignores Options.Seed, Lean and NoPresolve, and
// needs a lower bound on each integer variable.
//
// lp_solve can lose accuracy unawares, so its answers are checked: an LP's by its
// duals, and a doubtful search by a second one with other settings.
package lpsolve

import (
	"fmt"
	"runtime"
	"sync"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/internal/dynlib"
)

var loaded struct {
	sync.Mutex
	library solver.Solver
}

// Load returns lp_solve if it is on this machine. It looks in the file or
// folder $SPANPLAN_LPSOLVE alone if that is set; otherwise beside the
// executable, and then where the system, Homebrew and conda keep libraries.
// Once found, the library serves the whole process.
//
// The solver has a method Path() string that gives the library's file.
func Load() (solver.Solver, error) {
	loaded.Lock()
	defer loaded.Unlock()
	if loaded.library != nil {
		return loaded.library, nil
	}
	search := dynlib.Search{
		Variable: "SPANPLAN_LPSOLVE",
		Names:    []string{"liblpsolve55.so", "liblpsolve55.dylib", "lpsolve55.dll"},
		Folders:  append(append(dynlib.BesideExecutable(), dynlib.SystemFolders()...), "/usr/lib/lp_solve"),
	}
	library, err := dynlib.First(search, openLibrary)
	switch {
	case err == nil:
		loaded.library = library
		return library, nil
	case search.Overridden():
		return nil, fmt.Errorf("lp_solve: %w", err)
	}
	return nil, fmt.Errorf("lp_solve: %w; %s, or set SPANPLAN_LPSOLVE to an lp_solve 5.5 library", err, remedy())
}

func remedy() string {
	switch runtime.GOOS {
	case "darwin":
		return "run 'brew install lp_solve'"
	case "windows":
		return "put lpsolve55.dll beside the program"
	}
	return "on Debian and Ubuntu run 'sudo apt-get install lp-solve'"
}
