package formulation_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// meddling is a solver that lets a test step into every solve.
type meddling struct {
	solver.Solver
	solver.Session
	solve func(context.Context, solver.Session, solver.Options) (solver.Result, error)
}

func (m meddling) Open(model *solver.Model) (_ solver.Session, err error) {
	m.Session, err = m.Solver.Open(model)
	return m, err
}

func (m meddling) Solve(ctx context.Context, options solver.Options) (solver.Result, error) {
	return m.solve(ctx, m.Session, options)
}

// The first integer search, which is SCP's, takes all the time that it is given.
func TestDFMRKeepsTimeForItself(t *testing.T) {
	highs := solvertest.HiGHS(t)
	// Half a spare unit on each span would do, so the LP does not settle it.
	n := sketch("AB:1:1 AC:1:1 AD:1:1 BC:1:1 BD:1:1 CD:1:1")
	synctest.Test(t, func(t *testing.T) {
		var stalled atomic.Bool
		stalling := meddling{Solver: highs, solve: func(ctx context.Context, s solver.Session, o solver.Options) (solver.Result, error) {
			if !o.Relax && !stalled.Swap(true) {
				<-ctx.Done()
			}
			return s.Solve(ctx, o)
		}}
		began := time.Now()
		ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
		defer cancel()
		d, err := formulation.Solve(ctx, formulation.Problem{Network: n, Model: design.DFMR, Premium: new(0.1)}, by(stalling))
		if err != nil {
			t.Fatal(err)
		}
		if d.Model != design.DFMR || d.Status != design.TimeLimit || time.Since(began) != time.Hour/2 {
			t.Errorf("got a %s design with status %s after %v; want dfmr and time_limit after half the hour", d.Model, d.Status, time.Since(began))
		}
	})
}

func TestAPointOfASweepOutstaysItsShareUntilItHasADesign(t *testing.T) {
	highs := solvertest.HiGHS(t)
	synctest.Test(t, func(t *testing.T) {
		const points, share = 5, time.Minute
		ctx, cancel := context.WithTimeout(t.Context(), points*share)
		defer cancel()
		dawdle := sync.OnceFunc(func() { time.Sleep(2 * share) })
		slow := meddling{Solver: highs, solve: func(ctx context.Context, s solver.Session, o solver.Options) (solver.Result, error) {
			dawdle()
			return s.Solve(ctx, o)
		}}
		p := formulation.Problem{Network: withDemands(sketch(theta), networks.Demand{From: "A", To: "B", Units: 1}), Model: design.MRCP}
		if designs, err := formulation.SweepPlatinum(ctx, p, make([]float64, points), by(slow)); err != nil || slices.Contains(designs, nil) {
			t.Errorf("the sweep lacks designs: %v", err)
		}
	})
}

func TestTheDesignReturnedIsTheBestShown(t *testing.T) {
	shown := math.Inf(1)
	p := formulation.Problem{Network: builtin(t, "cost239"), Model: design.MJCP, Options: design.Options{Modules: thesisModules}}
	d := mustSolve(t, p, formulation.Settings{Solver: solvertest.HiGHS(t), Gap: 0.08, Progress: func(at formulation.Progress) {
		shown = min(shown, at.Objective)
	}})
	if d.Objective != shown {
		t.Errorf("showed %v and returned %v", shown, d.Objective)
	}
}

func TestASweepThatIsCutShortKeepsItsBestDesign(t *testing.T) {
	p := formulation.Problem{Network: builtin(t, "06n14s1"), Model: design.MRCP, Options: design.Options{Modules: thesisModules}}
	for _, interrupted := range []bool{false, true} {
		s := brokenOnDemand{solvertest.HiGHS(t), new(atomic.Bool)}
		ctx, cancel := context.WithCancel(t.Context())
		shown, swept := math.Inf(1), 0
		designs, err := formulation.SweepPlatinum(ctx, p, []float64{50, 0}, formulation.Settings{
			Solver: s, Swept: func(*design.Design) { swept++ },
			Progress: func(at formulation.Progress) {
				switch shown = at.Objective; {
				case math.IsInf(shown, 1):
				case interrupted:
					cancel()
				default:
					s.broken.Store(true)
				}
			},
		})
		cancel()
		if !errors.Is(err, formulation.ErrNotFound) || swept != 1 || designs[0].Objective > shown || designs[0].Status != design.Interrupted {
			t.Errorf("interrupted %v: got %d designs and %v; want the one shown, marked interrupted, and the error", interrupted, swept, err)
		}
	}
}

func TestHintsNameOnlyTheLimitsThatWereSet(t *testing.T) {
	for option, p := range map[string]formulation.Problem{
		"Options.Routes":      {Model: design.DFMC, Options: design.Options{Routes: 1}},
		"Options.MaxHops":     {Options: design.Options{MaxHops: 1}},
		"Options.MaxLength":   {Options: design.Options{MaxLength: 1}},
		"Options.MaxExposure": {Model: design.PCycle, Options: design.Options{MaxExposure: 2}},
	} {
		p.Network = sketch(loadedTheta)
		_, err := formulation.Solve(t.Context(), p, by(solvertest.HiGHS(t)))
		hint, typed := errors.AsType[*formulation.OptionError](err)
		if !typed || !errors.Is(err, formulation.ErrInfeasible) || !slices.Equal(hint.Options(), []string{option}) {
			t.Fatalf("got %v, want a hint at %s alone", err, option)
		}
		explained := formulation.Explain(errors.Join(errors.New("first"), fmt.Errorf("then %w", err)), map[string]string{option: "--limit"})
		if want := "first\nthen " + strings.ReplaceAll(err.Error(), option, "--limit"); explained != want || !strings.Contains(want, " --limit") {
			t.Errorf("got %q, want %q", explained, want)
		}
	}
}
