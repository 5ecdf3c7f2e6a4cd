package endtoend

import (
	"context"

	"github.com/spanplan/spanplan/formulation/internal/endtoend/admit"
	"github.com/spanplan/spanplan/formulation/internal/instance"
	"github.com/spanplan/spanplan/formulation/internal/search"
)

// Stepwise takes even a tiny problem through the steps that large ones go through.
type Stepwise struct{ Scheme }

func (Stepwise) Solve(ctx context.Context, in *instance.Instance, inc *search.Incumbent) error {
	p, err := admit.Admit(ctx, in)
	if err != nil {
		return err
	}
	return newRun(in, p, inc).solve(ctx, 0)
}
