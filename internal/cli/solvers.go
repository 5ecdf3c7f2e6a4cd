package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/highs"
	"github.com/spanplan/spanplan/solver/lpsolve"
)

func init() { register(newSolversCommand) }

// loadSolver returns the back end that --solver names, installing HiGHS if need be.
func (a *app) loadSolver(ctx context.Context, name string) (s solver.Solver, err error) {
	switch name {
	case "highs":
		s, err = highs.Load(ctx, highs.Options{Notify: func(line string) { a.notef("%s", line) }})
	case "lp_solve":
		s, err = lpsolve.Load()
	default:
		return nil, fmt.Errorf("unknown solver %q; choose highs or lp_solve (for other solvers, see 'spanplan export --help')", name)
	}
	if err != nil {
		return nil, exitError{exitNoneFound, err}
	}
	return s, nil
}

func newSolversCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "solvers",
		GroupID: groupTools,
		Short:   "Show which solvers were found and where, or install HiGHS",
		Long: `Show which solvers were found and where. This installs nothing.

HiGHS is looked for beside this program, in the user's cache, and then where the
system, Homebrew and conda keep libraries; lp_solve likewise, but not in the cache.
SPANPLAN_HIGHS and SPANPLAN_LPSOLVE name a library, or its folder, to use instead.`,
		Example: `  spanplan solvers
  spanplan solvers install`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return a.listSolvers() },
	}
	cmd.AddCommand(&cobra.Command{
		Use:   "install",
		Short: "Install HiGHS in the user's cache, unless it is already on this machine",
		Long: `Install HiGHS in the user's cache, unless it is already on this machine.

The first solve does the same by itself. It needs pip or uv, and changes no Python
environment. SPANPLAN_OFFLINE=1 forbids it.`,
		Example: "  spanplan solvers install",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if _, err := a.loadSolver(cmd.Context(), "highs"); err != nil {
				return err
			}
			return a.listSolvers()
		},
	})
	return cmd
}

type solverStatus struct {
	Name    string `json:"name"`
	Found   bool   `json:"found"`
	Version string `json:"version,omitempty"`
	Path    string `json:"path,omitempty"`
	Problem string `json:"problem,omitempty"`
}

func findSolver(name string, find func() (solver.Solver, error)) solverStatus {
	s, err := find()
	if err != nil {
		return solverStatus{Name: name, Problem: err.Error()}
	}
	status := solverStatus{Name: name, Found: true, Version: s.Version()}
	if library, ok := s.(interface{ Path() string }); ok {
		status.Path = library.Path()
	}
	return status
}

func (a *app) listSolvers() error {
	statuses := []solverStatus{findSolver("highs", highs.Find), findSolver("lp_solve", lpsolve.Load)}
	if a.json {
		return a.printJSON(map[string]any{"solvers": statuses})
	}
	rows := [][]string{{"Solver", "Version", "Library"}}
	for _, s := range statuses {
		if s.Found {
			rows = append(rows, []string{s.Name, s.Version, s.Path})
		} else {
			rows = append(rows, []string{s.Name, "-", "not found"})
		}
	}
	a.printTable(rows)
	for _, s := range statuses {
		if !s.Found {
			a.printf("\n%s\n", s.Problem)
		}
	}
	return nil
}
