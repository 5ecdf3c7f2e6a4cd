// Package solver holds a linear model, the interface of the programs that
// solve it, and its file formats. It knows nothing of networks.
package solver

import "context"

// Solver is an LP and MIP back end. It is safe for concurrent use.
type Solver interface {
	Name() string
	Version() string
	// Open starts a session on a model. The caller must close it.
	Open(m *Model) (Session, error)
}

// Session solves one model, repeatedly, from one goroutine at a time.
type Session interface {
	// Solve solves the model as it now stands: variables, columns and rows
	// added, and bounds, costs and integrality changed, since the last call are
	// taken up, and an LP is re-solved warm. When ctx ends, Solve returns at
	// once with the best point so far; that is a Result, not an error.
	Solve(ctx context.Context, options Options) (Result, error)
	Close()
}

// Options steer one solve. The zero value solves to optimality.
type Options struct {
	// Relax drops integrality.
	Relax bool
	// Gap and AbsoluteGap let a MIP stop when its bound is that near.
	Gap, AbsoluteGap float64
	// Start is a point, one value per variable, that may speed up a MIP.
	// NaN stands for an unknown value, which a short search fills in.
	Start []float64
	// Cutoff, if not nil, makes a MIP look only for points with a lower
	// objective. A search that finds none is Solved, with Cutoff as its Bound.
	Cutoff *float64
	// Lean skips the back end's costly heuristics, for a caller that brings
	// good starts and solves many small models.
	Lean bool
	// NoPresolve searches a MIP as it is stated, for a second opinion.
	NoPresolve bool
	// NodeLimit stops a MIP after that many nodes, reproducibly, unless zero.
	NodeLimit int
	// Seed varies the back end's arbitrary choices.
	Seed int
	// Progress is called now and then during a MIP, never after Solve returns.
	Progress func(Progress)
	// Improved is called with each better MIP point, never after Solve returns.
	// The search waits for it, and ends with Stopped if it returns false.
	Improved func(values []float64, at Progress) (goOn bool)
}

// Progress is the state of a running MIP. Objective is +Inf before the first
// point, and Bound is −Inf while none is proven.
type Progress struct {
	Objective, Bound float64
}

// Result keeps apart why a solve stopped, whether it has a point and what it
// has proven.
type Result struct {
	Stop Stop
	// Feasible says whether Objective and Values hold a point.
	Feasible  bool
	Objective float64
	Values    []float64
	// Bound is a proven lower bound on the optimum, or −Inf. That of an LP is what
	// its duals prove, which is less than Objective if the solver lost accuracy.
	Bound float64
	// Duals, one per row, and ReducedCosts, one per variable, come with an
	// optimal LP. The dual of a binding ≥ row is not negative.
	Duals, ReducedCosts []float64
	// Nodes is the size of a MIP's search tree.
	Nodes int
	// Message is the back end's own word for the stop.
	Message string
}

// Stop is the reason that a solve ended.
type Stop int

// The reasons to stop.
const (
	Solved     Stop = iota + 1 // optimal, or within the gap allowed: Bound says which
	Infeasible                 // no point exists
	Unbounded                  // the objective has no minimum
	NodeLimit                  // Options.NodeLimit was reached
	TimeLimit                  // the context's deadline passed
	Cancelled                  // the context was cancelled
	Stopped                    // Options.Improved asked to stop
)

var stopNames = map[Stop]string{
	Solved: "solved", Infeasible: "infeasible", Unbounded: "unbounded", NodeLimit: "node limit",
	TimeLimit: "time limit", Cancelled: "cancelled", Stopped: "stopped",
}

func (s Stop) String() string { return stopNames[s] }

// Solve solves a model once.
func Solve(ctx context.Context, s Solver, m *Model, options Options) (Result, error) {
	session, err := s.Open(m)
	if err != nil {
		return Result{}, err
	}
	defer session.Close()
	return session.Solve(ctx, options)
}
