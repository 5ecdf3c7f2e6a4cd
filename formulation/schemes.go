package formulation

import (
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation/internal/cycle"
	"github.com/spanplan/spanplan/formulation/internal/endtoend"
	"github.com/spanplan/spanplan/formulation/internal/search"
	"github.com/spanplan/spanplan/formulation/internal/span"
)

// schemes has the way to solve each scheme in the table of models.
var schemes = map[design.Scheme]func() search.Scheme{
	design.SpanRestoration: func() search.Scheme { return new(span.Scheme) },
	design.CycleProtection: func() search.Scheme { return cycle.Scheme{} },
	design.EndToEnd:        func() search.Scheme { return endtoend.Scheme{} },
}

func newScheme(model design.Model) search.Scheme { return schemes[model.Traits().Scheme]() }

// Models lists the models that Solve accepts.
func Models() (models []design.Model) {
	for _, row := range design.Models() {
		if schemes[row.Scheme] != nil && !row.Stated {
			models = append(models, row.Model)
		}
	}
	return models
}
