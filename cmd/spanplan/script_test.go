package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/spanplan/spanplan/solver/highs"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"spanplan": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("COLUMNS", "300") // so that a pattern can match a whole sentence; width.txtar tests the folding
			return errors.Join(shareSolvers(env), os.CopyFS(filepath.Join(env.WorkDir, "examples"), os.DirFS(filepath.Join(checkout, "examples"))))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// shareSolvers lets scripts, which have no home folder, find the solvers.
func shareSolvers(env *testscript.Env) error {
	// Installing it here uses the real pip settings. A script that needs it says if it is missing.
	_, _ = highs.Load(context.Background(), highs.Options{})
	cache, err := os.UserCacheDir()
	env.Setenv("XDG_CACHE_HOME", cache)
	return err
}

// exits runs a program and requires its exit code: "exits 3 spanplan design x".
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM [ARG...]")
	}
	code := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}
