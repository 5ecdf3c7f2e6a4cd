package convert

import (
	"context"
	"io"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/study/atlas"
	"github.com/spanplan/spanplan/networks/formats"
)

// mapOf returns what writes a design's map. That says what is exposed, so the design is verified first.
func mapOf(ctx context.Context, con *console.Console, arg string, d *design.Design, format formats.Format) (func(io.Writer) error, error) {
	options, err := solving.CheckerOptions(ctx, con, "highs")
	if err != nil {
		return nil, err
	}
	verdict, err := input.Verify(ctx, arg, d, options)
	if err != nil {
		return nil, err
	}
	d.Unprotected = verdict.Unprotected
	return func(w io.Writer) error { return atlas.Write(w, d, format) }, nil
}
