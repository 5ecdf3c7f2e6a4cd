package search

import (
	"context"
	"iter"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver"
)

// Scheme designs networks under one kind of protection. One value serves, in
// turn, instances that differ only in their traffic, budget or model, as the
// points of a sweep do. It may keep what it learns of their topology.
type Scheme interface {
	// Validate refuses what the scheme cannot do. The network may not be valid.
	Validate(*networks.Network, design.Model, design.Options) error
	// Solve offers designs and bounds to the incumbent, until that is Done, no
	// more can be gained, or ctx ends. It returns the errors of Offer at once.
	// Run may call it again with the same incumbent, on another scale.
	Solve(context.Context, *instance.Instance, *Incumbent) error
	// Whole returns the model to export, with costs unscaled. With relaxFlows,
	// the flows of recovery are continuous.
	Whole(ctx context.Context, in *instance.Instance, relaxFlows bool) (*WholeModel, error)
}

// WholeModel is a complete model, whose optimum is that of the best design.
type WholeModel struct {
	// Core has every column that Design reads, and the rows that a solution
	// from outside is checked against.
	Core *solver.Model
	// Blocks, if not nil, yields the rest. They are written out one at a time, and never held together.
	Blocks iter.Seq[Block]
	// Key explains the objective and the names, a line at a time.
	Key []string
	// Design reads a whole point of Core as a design that is yet to be verified.
	Design func(ctx context.Context, values []float64) (*design.Design, error)
}

// Block is a part of a whole model.
type Block struct {
	// Size is estimated from above.
	Size Size
	// Add adds the block's columns and rows to a model that has the columns of Core.
	Add func(*solver.Model)
}

// Size estimates the model from above, and stops counting past a number of nonzeros.
func (w *WholeModel) Size(limit int64) Size {
	size := SizeOf(w.Core)
	if w.Blocks == nil {
		return size
	}
	for block := range w.Blocks {
		size = Size{size.Rows + block.Size.Rows, size.Columns + block.Size.Columns, size.Nonzeros + block.Size.Nonzeros}
		if size.Nonzeros > limit {
			break
		}
	}
	return size
}

// Size measures a linear model.
type Size struct{ Rows, Columns, Nonzeros int64 }

// SizeOf measures a model.
func SizeOf(m *solver.Model) Size {
	size := Size{Rows: int64(len(m.Rows())), Columns: int64(len(m.Vars()))}
	for _, row := range m.Rows() {
		size.Nonzeros += int64(len(row.Terms))
	}
	return size
}

// CostKey is how the Key of a least-cost model starts.
func CostKey() []string {
	return []string{"Minimise the total cost.", "buy_K: units or modules bought for span K. spare_K, working_K: its idle and working units."}
}
