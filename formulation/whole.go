package formulation

import (
	"context"
	"fmt"

	"github.com/spanplan/spanplan/solver"
)

// maxWholeNonzeros keeps a whole model and its solver within several gigabytes.
const maxWholeNonzeros = 25_000_000

// solveWhole gives the solver every block at once. With relaxed flows, a
// failure that does not restore in whole units gets a second, whole block.
func (s *search) solveWhole(ctx context.Context) error {
	b := s.newBuilder()
	if size := b.sizeWithBlocks(maxWholeNonzeros); size.Nonzeros > maxWholeNonzeros {
		return fmt.Errorf("the whole model would have more than %d nonzeros: use --method auto, or %s", maxWholeNonzeros, fewerRoutes(s.Options))
	}
	for f := range s.failures() {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.addBlock(f, !s.RelaxFlows)
	}
	for {
		s.noteSize(b.m)
		s.report()
		known := len(s.explicit)
		var offerErr error
		offer := func(values []float64) bool {
			offerErr = s.offer(ctx, b.layoutNear(values), b.pointAt(values))
			return offerErr == nil
		}
		options := solver.Options{
			Gap: s.Gap, Seed: s.Seed,
			Progress: func(at solver.Progress) { s.raiseBound(b.objectiveOf(at.Bound)) },
			Improved: func(values []float64, _ solver.Progress) bool { return offer(values) },
		}
		if s.best != nil {
			options.Start = b.valuesOf(s.best.layout)
		}
		result, err := s.solveToGap(ctx, b.m, options)
		switch {
		case err != nil:
			return err
		case result.Stop == solver.Infeasible:
			return errCalledInfeasible
		}
		s.raiseBound(b.objectiveOf(result.Bound))
		if offerErr != nil || ctx.Err() != nil || !result.Feasible || !offer(result.Values) {
			return offerErr
		}
		if s.within(max(s.Gap, closedGap)) || len(s.explicit) == known {
			return nil
		}
		for _, f := range s.explicit[known:] {
			b.addBlock(f, true)
		}
	}
}

// sizeWithBlocks estimates the whole model, and stops counting past a limit.
func (b *builder) sizeWithBlocks(nonzeroLimit int64) Size {
	size := sizeOf(b.m)
	for f := range b.failures() {
		block := b.blockSize(f)
		size = Size{size.Rows + block.Rows, size.Columns + block.Columns, size.Nonzeros + block.Nonzeros}
		if size.Nonzeros > nonzeroLimit {
			break
		}
	}
	return size
}
