package convert

import (
	"context"
	"fmt"
	"io"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/study/atlas"
	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/restorability"
)

// mapOf returns what writes a design's map. That says what is exposed, so the design is verified first.
func mapOf(ctx context.Context, con *console.Console, arg string, d *design.Design, format formats.Format) (func(io.Writer) error, error) {
	options, err := solving.CheckerOptions(ctx, con, "highs")
	if err != nil {
		return nil, err
	}
	verdict, err := restorability.Verify(ctx, d, options)
	if err != nil {
		return nil, err
	}
	if !verdict.Valid {
		return nil, console.ExitError{Code: console.ExitCheckFailed, Err: fmt.Errorf("%s is not valid: %s; see 'spanplan check %s'", input.Name(arg), verdict.Problems[0], arg)}
	}
	d.Unprotected = verdict.Unprotected
	return func(w io.Writer) error { return atlas.Write(w, d, format) }, nil
}
