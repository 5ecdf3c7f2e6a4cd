package restorability

import (
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability/internal/cycle"
	"github.com/spanplan/spanplan/restorability/internal/endtoend"
	"github.com/spanplan/spanplan/restorability/internal/protection"
	"github.com/spanplan/spanplan/restorability/internal/span"
)

// schemes has the checker's side of every scheme in the table of models.
var schemes = map[design.Scheme]protection.Protection{
	design.SpanRestoration: span.Protection{},
	design.CycleProtection: cycle.Protection{},
	design.EndToEnd:        endtoend.Protection{},
}
