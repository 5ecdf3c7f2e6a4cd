package formulation

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/solver"
)

// tcmf is the model of the most that given capacities restore in each pair of cuts.
const tcmf design.Model = "tcmf"

// maxExportNonzeros is about 30 GB of MPS, more than any solver can use.
const maxExportNonzeros = 400_000_000

// Export is a problem's complete model, with a block of flows for each failure.
// Its optimum is the objective of the best design.
type Export struct {
	b          *builder
	relaxFlows bool
	// cycles is nil in a mesh model. A model of cycles has no blocks.
	cycles *cycleModel
	// signature names a column that marks the solutions of this model.
	signature string
}

// NewExport prepares a problem's model. Of the settings it uses RelaxFlows,
// and needs a solver only to work out a Premium.
func NewExport(ctx context.Context, p Problem, settings Settings) (*Export, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	p = p.withDefaults()
	if p.Premium != nil {
		r, err := newRun(ctx, p, settings)
		if err == nil {
			p, err = r.settleBudget(ctx, p)
		}
		if err != nil {
			return nil, err
		}
		if r.hurried { // the model would differ from run to run
			return nil, endedError{"for the budget to start from, within its half of the time limit: " +
				"raise --time-limit or --gap, or give --budget as a total", context.DeadlineExceeded}
		}
	}
	e, err := newExport(ctx, p, settings.RelaxFlows)
	return e, notFoundIfEnded(ctx, err)
}

// NewTCMFExport prepares the model whose optimum is ΣN for a design's working
// and spare units: the fewest units left down, summed over ordered pairs of
// cuts. Like R2, it counts only the classes that the design protects. Of the
// options it uses the route limits.
func NewTCMFExport(ctx context.Context, d *design.Design, options design.Options, relaxFlows bool) (*Export, error) {
	network := d.Network.Clone()
	if len(d.Spans) != len(network.Spans) {
		return nil, errors.New("the design's spans are not those of its network")
	}
	network.Demands, network.RiskGroups = nil, nil
	given := map[string]*design.Span{}
	for _, span := range d.Spans {
		given[span.ID] = &span
	}
	for _, route := range d.WorkingRoutes {
		for _, id := range route.Spans {
			if span := given[id]; span != nil && d.Model.CutsSurvived(route.Class) == 0 {
				span.Working -= route.Units
				if d.Model.Seizes(route.Class) {
					span.Spare += route.Units
				}
			}
		}
	}
	for k := range network.Spans {
		s, span := &network.Spans[k], given[d.Spans[k].ID]
		capacity := span.Working + span.Spare
		s.Working, s.Spare, s.Installed, s.MaxCapacity, s.Modules = &span.Working, &span.Spare, capacity, &capacity, nil
	}
	p := Problem{Network: network, Options: design.Options{Routes: options.Routes, MaxHops: options.MaxHops, MaxLength: options.MaxLength}}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	p.Model = tcmf
	e, err := newExport(ctx, p, relaxFlows)
	return e, notFoundIfEnded(ctx, err)
}

const signaturePrefix = "model_"

func newExport(ctx context.Context, p Problem, relaxFlows bool) (*Export, error) {
	t, err := newTopology(ctx, p)
	if err != nil {
		return nil, err
	}
	in, err := newInstance(ctx, p, t)
	if err != nil {
		return nil, err
	}
	if in.eligible == nil && !p.Model.Cyclic() { // with all routes, the check takes no solver
		if err := newSearch(in, &run{}).checkLimits(ctx); err != nil {
			return nil, err
		}
	}
	stated, err := json.Marshal([]any{in.Model, in.Options, in.Network.Spans, in.Network.Demands, in.Network.RiskGroups})
	if err != nil {
		return nil, err
	}
	e := &Export{
		b: newBuilder(in, newLabels(in), unscaled), relaxFlows: relaxFlows,
		signature: fmt.Sprintf("%s%s_%.6x", signaturePrefix, in.Model, sha256.Sum256(stated)),
	}
	if p.Model.Cyclic() {
		if e.cycles, err = newCycleProblem(in).wholeModel(ctx, e.b); err != nil {
			return nil, err
		}
	}
	// It carries the objective's constant too, which file formats disagree about.
	one := e.b.m.AddVar(solver.Variable{Name: e.signature, Lower: 1, Upper: 1, Cost: e.b.m.Offset})
	e.b.m.Equal("signature", solver.Expr{Terms: []solver.Term{{Var: one, Coef: 1}}}, 1)
	e.b.m.Offset = 0
	return e, nil
}

// Size estimates the model from above. It fails for a model too large to write.
func (e *Export) Size() (Size, error) {
	if e.cycles != nil {
		return sizeOf(e.b.m), nil
	}
	size := e.b.sizeWithBlocks(maxExportNonzeros)
	if size.Nonzeros > maxExportNonzeros {
		return size, fmt.Errorf("the model would have more than %d nonzeros, which is tens of gigabytes: "+
			"%s, or let 'spanplan design' solve it without writing it out", maxExportNonzeros, fewerRoutes(e.b.Options))
	}
	return size, nil
}

// Write streams the model one failure at a time. The header's lines become
// comments, before a key to the names.
func (e *Export) Write(ctx context.Context, w io.Writer, format solver.Format, header ...string) error {
	if _, err := e.Size(); err != nil {
		return err
	}
	blocks := func(yield func(func(*solver.Model)) bool) {
		for f := range e.b.failures() {
			if ctx.Err() != nil || e.cycles != nil || !yield(func(m *solver.Model) { e.addBlock(m, f) }) {
				return
			}
		}
	}
	return errors.Join(solver.Write(w, format, e.b.m, slices.Concat(header, e.key()), blocks), ctx.Err())
}

func (e *Export) addBlock(m *solver.Model, f failure) {
	b := *e.b
	b.m, b.down = m, map[[2]int]solver.Var{}
	b.addBlock(f, !e.relaxFlows)
}

// key explains the names, and lists the ids that had to be respelt.
func (e *Export) key() []string {
	lines := []string{
		"Minimise the total cost.",
		"buy_K: units or modules bought for span K. spare_K, working_K: its idle and working units.",
		"route_D_Q: units of demand D on its working route Q.",
		"flow_F_I_P: units of span I restored in failure F, on its route P or along span P.",
	}
	if e.b.softPairs {
		lines[0] = "Minimise the units left down, summed over ordered pairs of cuts; down_I_J counts for both orders."
	}
	if e.cycles != nil {
		lines = append(lines[:2], e.cycles.key()...)
	}
	respelt := func(kind, label, id string) {
		if label != id {
			lines = append(lines, fmt.Sprintf("%s %s is %+.100q", kind, label, id))
		}
	}
	for k, span := range e.b.Network.Spans {
		respelt("Span", e.b.spanLabel[k], span.ID)
	}
	for v, node := range e.b.Network.Nodes {
		respelt("Node", e.b.nodeLabel[v], node.ID)
	}
	for g, group := range e.b.Network.RiskGroups {
		respelt("Risk group", e.b.groupLabel[g], group.ID)
	}
	return lines
}
