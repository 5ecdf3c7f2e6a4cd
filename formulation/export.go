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
	"github.com/spanplan/spanplan/formulation/internal/fault"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/solver"
)

// maxExportNonzeros is about 30 GB of MPS, more than any solver can use.
const maxExportNonzeros = 400_000_000

// Export is a problem's complete model. Its optimum is the objective of the best design.
type Export struct {
	in    *instance.Instance
	whole *search.WholeModel
	// signature names a column that marks the solutions of this model.
	signature string
}

// NewExport prepares a problem's model. Of the settings it uses RelaxFlows,
// and needs a solver only to work out a Premium.
func NewExport(ctx context.Context, p Problem, settings Settings) (*Export, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	p = p.Settled()
	if p.Premium != nil {
		r, err := newRun(p, settings)
		if err == nil {
			p, err = r.settleBudget(ctx, p)
		}
		if err != nil {
			return nil, err
		}
		if r.hurried() { // the model would differ from run to run
			return nil, fault.Ended(context.DeadlineExceeded, "for the budget to start from, within its half of the time limit: "+
				"raise %s or %s, or give %s as a total", fault.TimeLimit, fault.Gap, fault.Budget)
		}
	}
	return newExport(ctx, p, settings.RelaxFlows)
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
	network.Demands, network.RiskGroups, network.Equipment = nil, nil, nil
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
	p.Model = design.TCMF
	return newExport(ctx, p, relaxFlows)
}

const signaturePrefix = "model_"

func newExport(ctx context.Context, p Problem, relaxFlows bool) (*Export, error) {
	in := p.instance()
	whole, err := newScheme(p.Model).Whole(ctx, in, relaxFlows)
	if err != nil {
		return nil, fault.OrEnded(ctx, err)
	}
	stated, err := json.Marshal([]any{in.Model, in.Options, in.Network.Spans, in.Network.Demands, in.Network.RiskGroups})
	if err != nil {
		return nil, err
	}
	e := &Export{in, whole, fmt.Sprintf("%s%s_%.6x", signaturePrefix, in.Model, sha256.Sum256(stated))}
	// The signature's column carries the objective's constant too, which file formats disagree about.
	one := whole.Core.AddVar(solver.Variable{Name: e.signature, Lower: 1, Upper: 1, Cost: whole.Core.Offset})
	whole.Core.Equal("signature", solver.Expr{Terms: []solver.Term{{Var: one, Coef: 1}}}, 1)
	whole.Core.Offset = 0
	return e, nil
}

// Size estimates the model from above. It fails for a model too large to write.
func (e *Export) Size() (Size, error) {
	size := Size(e.whole.Size(maxExportNonzeros))
	if size.Nonzeros > maxExportNonzeros {
		return size, fault.Errorf("the model would have more than %d nonzeros, which is tens of gigabytes: "+
			"%w, or let %s solve it without writing it out", maxExportNonzeros, fault.FewerRoutes(e.in.Options), fault.Solve)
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
		if e.whole.Blocks != nil {
			e.whole.Blocks(func(block search.Block) bool { return ctx.Err() == nil && yield(block.Add) })
		}
	}
	return errors.Join(solver.Write(w, format, e.whole.Core, slices.Concat(header, e.whole.Key, e.respellings()), blocks), ctx.Err())
}

// respellings lists the ids that names could not hold as they are.
func (e *Export) respellings() (lines []string) {
	respelt := func(kind, label, id string) {
		if label != id {
			lines = append(lines, fmt.Sprintf("%s %s is %+.100q", kind, label, id))
		}
	}
	for k, span := range e.in.Network.Spans {
		respelt("Span", e.in.SpanLabels[k], span.ID)
	}
	for v, node := range e.in.Network.Nodes {
		respelt("Node", e.in.NodeLabels[v], node.ID)
	}
	for g, group := range e.in.Network.RiskGroups {
		respelt("Risk group", e.in.GroupLabels[g], group.ID)
	}
	return lines
}
