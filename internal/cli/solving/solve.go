package solving

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/planning"
)

// Solve shows progress since started, as JSON lines if asJSON.
func Solve(ctx context.Context, con *console.Console, solve planning.Solve, p formulation.Problem, f *Flags, started time.Time, asJSON bool) (*design.Design, error) {
	settings, err := LoadSettings(ctx, con, f)
	if err != nil {
		return nil, err
	}
	progress := ShowProgress(con, started, asJSON)
	defer progress.Stop()
	settings.Progress = progress.Update
	d, err := solve(ctx, p, settings)
	return d, OfferCandidates(err, p)
}

// NewExport loads a solver only if the budget depends on one.
func NewExport(ctx context.Context, con *console.Console, p formulation.Problem, f *Flags) (*formulation.Export, error) {
	settings, err := f.parseSettings()
	if err = errors.Join(err, p.Validate()); err != nil {
		return nil, err
	}
	if p.Premium != nil {
		if settings.Solver, err = LoadSolver(ctx, con, f.Solver); err != nil {
			return nil, fmt.Errorf("a budget given as a percentage takes a solver, but one given as a total does not: %w", err)
		}
	}
	return formulation.NewExport(ctx, p, settings)
}

// LoadSettings is parseSettings with the solver loaded.
func LoadSettings(ctx context.Context, con *console.Console, f *Flags) (formulation.Settings, error) {
	settings, err := f.parseSettings()
	if err == nil {
		settings.Solver, err = LoadSolver(ctx, con, f.Solver)
	}
	return settings, err
}

// WithExitCode gives an error from package formulation its exit code.
func WithExitCode(err error) error {
	switch {
	case errors.Is(err, formulation.ErrInfeasible):
		return console.ExitError{Code: console.ExitNoneExists, Err: err}
	case errors.Is(err, formulation.ErrNotFound):
		return console.ExitError{Code: console.ExitNoneFound, Err: err}
	case errors.Is(err, formulation.ErrRejected):
		return console.ExitError{Code: console.ExitCheckFailed, Err: err}
	}
	return err
}
