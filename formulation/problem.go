package formulation

import (
	"cmp"
	"slices"
	"time"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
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

// Tolerance is the share to which a bound, and so the status Optimal, is
// proven: no design's objective lies below the bound by more than that share.
const Tolerance = search.Tolerance

// defaultWorkingRoutes come within a few percent of all routes, in a small model.
const defaultWorkingRoutes = 5

// Settled returns the problem as Solve takes it: with defaults filled in, and
// without what the model ignores, so that equal problems look equal.
//
// Working routes must be free to use new spans. So if the network has
// candidates, the model becomes its joint form, if it has one, over all routes.
func (p Problem) Settled() Problem {
	p.Model = cmp.Or(p.Model, design.SCP)
	if traits := p.Model.Traits(); p.Network != nil && p.Network.HasCandidates() {
		p.Model, p.Options.WorkingRoutes = cmp.Or(traits.JointModel, p.Model), design.AllRoutes
		p.Options.Joint = p.Options.Joint || traits.Routing == design.EitherRouting
	}
	p.Options.Joint = p.Options.Joint && !p.Model.Joint()
	switch {
	case !p.joint():
		p.Options.WorkingRoutes = 0
	case p.Options.WorkingRoutes != 0:
	case p.Model.Joint() && p.Model.Traits().Scheme == design.EndToEnd:
		p.Options.WorkingRoutes = design.AllRoutes
	default:
		p.Options.WorkingRoutes = defaultWorkingRoutes
	}
	p.Options.Modules = slices.SortedFunc(slices.Values(p.Options.Modules), func(a, b design.Module) int { return a.Size - b.Size })
	return p
}

func (p Problem) joint() bool { return p.Model.Joint() || p.Options.Joint }

func (p Problem) instance() *instance.Instance { return instance.New(p.Network, p.Model, p.Options) }
