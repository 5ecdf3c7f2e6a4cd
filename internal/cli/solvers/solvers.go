// Package solvers is the command "spanplan solvers".
package solvers

import (
	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/highs"
	"github.com/spanplan/spanplan/solver/lpsolve"
)

// New returns the command.
func New(con *console.Console) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "solvers",
		GroupID: cmdline.GroupTools,
		Short:   "Show which solvers were found and where, or install HiGHS",
		Long: `Show which solvers were found and where. This installs nothing.

HiGHS is looked for beside this program, in the user's cache, and then where the
system, Homebrew and conda keep libraries; lp_solve likewise, but not in the cache.
SPANPLAN_HIGHS and SPANPLAN_LPSOLVE name a library, or its folder, to use instead.`,
		Example: `  spanplan solvers
  spanplan solvers install`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return listSolvers(con) },
	}
	cmd.AddCommand(&cobra.Command{
		Use:   "install",
		Short: "Install HiGHS in the user's cache, unless it is already here",
		Long: `Install HiGHS in the user's cache, unless it is already on this machine.

The first solve does the same by itself. It needs pip or uv, and changes no Python
environment. SPANPLAN_OFFLINE=1 forbids it.`,
		Example: "  spanplan solvers install",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if _, err := solving.LoadSolver(cmd.Context(), con, "highs"); err != nil {
				return err
			}
			return listSolvers(con)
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

func listSolvers(con *console.Console) error {
	statuses := []solverStatus{findSolver("highs", highs.Find), findSolver("lp_solve", lpsolve.Load)}
	if con.JSON {
		return con.PrintJSON(map[string]any{"solvers": statuses})
	}
	rows := [][]string{{"Solver", "Version", "Library"}}
	for _, s := range statuses {
		if s.Found {
			rows = append(rows, []string{s.Name, s.Version, s.Path})
		} else {
			rows = append(rows, []string{s.Name, "-", "not found"})
		}
	}
	con.PrintTable(rows)
	for _, s := range statuses {
		if !s.Found {
			con.Printf("\n%s\n", s.Problem)
		}
	}
	return nil
}
