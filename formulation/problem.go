// Package formulation turns a design problem into a linear model, solves it,
// and returns a design that package restorability has verified. It also
// exports the model for other solvers, and reads their solutions back.
//
// All models are built from the same constraint families, one to a file:
// working routes, capacity, restoration blocks and cut conditions.
package formulation

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver"
)

// Problem is what to design.
type Problem struct {
	Network *networks.Network
	// Model is design.SCP when empty.
	Model   design.Model
	Options design.Options
	// Premium, if not nil, sets DFMR's budget to that share above the cost of
	// the SCP design with the same options: 0.12 allows 12% more.
	Premium *float64
}

// Settings say how to solve a problem. Only Solver is required.
type Settings struct {
	Solver solver.Solver
	// Gap is the relative gap at which to stop. Zero asks for a proven optimum.
	Gap float64
	// Whole gives the solver the exported model in one piece.
	Whole bool
	// RelaxFlows makes the restoration flows of a whole or exported model
	// continuous. The design is still verified in whole units.
	RelaxFlows bool
	// Seed varies the search's arbitrary choices.
	Seed int
	// Progress, if not nil, is called whenever the design or the bound improves.
	Progress func(Progress)
	// Swept, if not nil, is given each design of a sweep as soon as it is found.
	// The time that it takes comes out of the later points' shares.
	Swept func(*design.Design)
}

// Progress is the state of a search.
type Progress struct {
	Elapsed time.Duration
	// Objective is that of the best verified design, or +Inf. The design
	// returned in the end is never worse.
	Objective float64
	// Bound is proven, or −Inf.
	Bound float64
	// Size is that of the largest model given to the solver so far.
	Size Size
}

// Size measures a linear model.
type Size struct {
	Rows, Columns, Nonzeros int64
}

var (
	// ErrInfeasible is wrapped by errors that say why no design exists.
	ErrInfeasible = errors.New("no design exists")
	// ErrNotFound is wrapped by errors that say why no design was found,
	// although one may exist: time ran out, or the solver failed.
	ErrNotFound = errors.New("no design found")
	// ErrRejected is wrapped by errors that say why another solver's solution
	// is not a valid design.
	ErrRejected = errors.New("the solution is refused")
)

func infeasible(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrInfeasible, fmt.Sprintf(format, args...))
}

const (
	defaultWorkingRoutes = 5
	maxRouteCount        = 10_000
	maxModuleSize        = 1_000_000
	maxModuleSizes       = 32
)

// Models lists the models that Solve accepts.
func Models() []design.Model {
	return []design.Model{
		design.SCP, design.MSCP, design.JCP, design.MJCP, design.DFMC, design.DFMR, design.MRCP, design.QoP,
		design.PCycle, design.Ring,
	}
}

// Validate reports what is wrong with the problem as stated, without solving it.
func (p Problem) Validate() error {
	p = p.withDefaults()
	if p.Network == nil {
		return errors.New("the problem has no network")
	}
	if p.Model == tcmf {
		return errors.New("model tcmf measures a design, and makes none: 'spanplan check' gives its optimum, and 'spanplan export' writes it")
	}
	if !slices.Contains(Models(), p.Model) {
		var names []string
		for _, model := range Models() {
			names = append(names, string(model))
		}
		return fmt.Errorf("unknown model %q: use one of %s", p.Model, strings.Join(names, ", "))
	}
	return errors.Join(p.Network.Validate(), p.validateTraffic(), p.validateLimits(), p.validateModules(), p.validateBudget(), p.validateCycles())
}

// withDefaults also drops what the model ignores, so equal problems look equal.
func (p Problem) withDefaults() Problem {
	if p.Model == "" {
		p.Model = design.SCP
	}
	switch {
	case !p.Model.Joint():
		p.Options.WorkingRoutes = 0
	case p.Options.WorkingRoutes == 0:
		p.Options.WorkingRoutes = defaultWorkingRoutes
	}
	p.Options.Modules = slices.SortedFunc(slices.Values(p.Options.Modules), func(a, b design.Module) int { return a.Size - b.Size })
	return p
}

func (p Problem) validateTraffic() error {
	switch {
	case len(p.Network.Demands) > 0:
	case !p.Network.GivesWorking():
		return errors.New("the network has no demands: give some with --demands FILE, --uniform-demand N or --gravity-demand N")
	case p.Model.Joint():
		return fmt.Errorf("model %s routes demands, but the network gives only its spans' working units: add demands, or use scp, dfmc or dfmr", p.Model)
	}
	return nil
}

func (p Problem) validateLimits() error {
	o := p.Options
	switch {
	case o.Routes < 0 || o.Routes > maxRouteCount:
		return fmt.Errorf("--routes is %d: give 1 to %d, or all", o.Routes, maxRouteCount)
	case o.WorkingRoutes < 0 || o.WorkingRoutes > maxRouteCount:
		return fmt.Errorf("--working-routes is %d: give 1 to %d", o.WorkingRoutes, maxRouteCount)
	case o.MaxHops < 0:
		return fmt.Errorf("--max-hops is %d: give a positive number", o.MaxHops)
	case !isAmount(o.MaxLength):
		return fmt.Errorf("--max-length is %v: give a positive number", o.MaxLength)
	}
	return nil
}

func (p Problem) validateModules() error {
	modules := p.Options.Modules
	if len(modules) > maxModuleSizes {
		return fmt.Errorf("--modules lists %d sizes: give at most %d", len(modules), maxModuleSizes)
	}
	for i, m := range modules {
		if m.Size < 1 || m.Size > maxModuleSize || !isAmount(m.Factor) || m.Factor == 0 || m.Factor > 1e9 {
			return fmt.Errorf("module %d:%v is impossible: give a size from 1 to %d and a positive cost factor", m.Size, m.Factor, maxModuleSize)
		}
		if i > 0 && m.Size == modules[i-1].Size {
			return fmt.Errorf("--modules lists size %d twice: keep one", m.Size)
		}
	}
	if (p.Model == design.MSCP || p.Model == design.MJCP) && !p.modular() {
		return fmt.Errorf("model %s buys modules: list them, as in --modules 12:12,24:18,48:28", p.Model)
	}
	return nil
}

func (p Problem) validateBudget() error {
	switch given := p.Options.Budget != 0 || p.Premium != nil; {
	case given && p.Model != design.DFMR:
		return fmt.Errorf("model %s minimises cost and takes no budget: use --model dfmr, or drop --budget", p.Model)
	case !given && p.Model == design.DFMR:
		return errors.New("model dfmr needs a budget: give a total, as in --budget 532000, or a share over the SCP optimum, as in --budget +12%")
	case !isAmount(p.Options.Budget), p.Premium != nil && !isAmount(*p.Premium):
		return errors.New("the budget must be a finite number, and not negative")
	}
	return nil
}

func (p Problem) modular() bool {
	return slices.ContainsFunc(p.Network.Spans, func(s networks.Span) bool { return len(p.Options.ModulesOn(s)) > 0 })
}

func isAmount(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }

func (s Settings) validate() error {
	if s.Solver == nil {
		return errors.New("the settings name no solver")
	}
	if !(s.Gap >= 0 && s.Gap < 1) {
		return fmt.Errorf("the gap is %v: give a share from 0 to below 1, such as 0.001", s.Gap)
	}
	return nil
}
