package solving

import (
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/planning/targets"
	"github.com/spanplan/spanplan/networks"
)

// NoteIgnoredTargets is for commands that solve a problem just as it is stated.
func NoteIgnoredTargets(con *console.Console, n *networks.Network) {
	if targets.Wanted(n) {
		con.Notef("Availability targets are ignored here; 'spanplan design' and 'spanplan plan' meet them.")
	}
}

// NoteIdle warns of flags that change nothing in a problem, which may be one that is exported.
func (f *Flags) NoteIdle(con *console.Console, p formulation.Problem, exported bool) {
	switch routes := p.Settled().Options.WorkingRoutes; {
	case p.Options.WorkingRoutes == 0 || routes == p.Options.WorkingRoutes || targets.Wanted(p.Network):
	case routes == 0:
		con.Notef("Model %s does not choose working routes here, so --working-routes changes nothing: use a joint model, or --joint.", p.Model)
	default:
		con.Notef("With new spans to choose from, every working route is allowed, so --working-routes changes nothing.")
	}
	if f.RelaxFlows && !exported && f.Method != "whole" {
		con.Notef("--relax-flows changes nothing without --method whole.")
	}
}

// NoteModel says why another model is used than the problem asks for.
func NoteModel(con *console.Console, p formulation.Problem, used design.Model) {
	switch used {
	case p.Model:
	case p.Settled().Model:
		con.Notef("Working routes must be free to use new spans, so the model is %s.", used)
	default:
		con.Notef("The targets need services to be told apart, so the model is %s.", used)
	}
}
