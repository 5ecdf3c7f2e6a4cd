package subject

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/planning/targets"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

// PriorityHelp is the usage of --priority.
const PriorityHelp = "restore this `SHARE` of each demand first, such as 10%"

// ScenarioFlags say how often spans and sites fail, and how the network reacts.
type ScenarioFlags struct {
	Cmd    *cobra.Command
	values failures.Scenario
}

// Add gives a command the flags.
func (f *ScenarioFlags) Add(cmd *cobra.Command) {
	f.Cmd, f.values = cmd, failures.DefaultScenario()
	cmdline.Under(cmd, cmdline.Rates, func(flags *pflag.FlagSet) {
		flags.Var((*cmdline.Hours)(&f.values.MTTR), "mttr", "mean `TIME` to repair a span that gives none, such as 12h or 0.5d")
		flags.Var((*cmdline.Hours)(&f.values.MTBF), "mtbf", "mean `TIME` between cuts of a span that gives none, such as 1y (default by length)")
		flags.Float64Var(&f.values.LengthPerCut, "km-per-cut", f.values.LengthPerCut, "the `LENGTH` of cable that is cut once a year")
		flags.Var((*cmdline.Hours)(&f.values.NodeMTBF), "node-mtbf", "mean `TIME` between failures of a site that gives none, such as 20y (default never)")
		flags.Var((*cmdline.Hours)(&f.values.NodeMTTR), "node-mttr", "mean `TIME` to repair a site that gives none (default --mttr)")
		flags.Var((*cmdline.Hours)(&f.values.RestorationTime), "restoration-time", "the `TIME` for which a restored path is down, such as 50ms or 2s")
		flags.TextVar(&f.values.Mechanism, "mechanism", f.values.Mechanism, "the `MECHANISM` by which a mesh reacts: static, partly_adaptive, fully_adaptive or optimal")
		flags.Var((*cmdline.PriorityShare)(&f.values.Priority), "priority", PriorityHelp)
	})
}

// Scenario checks the flags. It takes the name of the checker's solver of last resort.
func Scenario(ctx context.Context, con *console.Console, f *ScenarioFlags, solverName string) (s failures.Scenario, err error) {
	s, given := f.values, f.Cmd.Flags().Changed
	switch {
	case given("mtbf") && given("km-per-cut"):
		return s, errors.New("--mtbf and --km-per-cut both set the rate of cuts: give one")
	case s.MTTR == 0:
		return s, errors.New("--mttr must be more than zero")
	case given("mtbf") && s.MTBF == 0:
		return s, errors.New("--mtbf must be more than zero")
	case given("node-mtbf") && s.NodeMTBF == 0, given("node-mttr") && s.NodeMTTR == 0:
		return s, errors.New("--node-mtbf and --node-mttr must be more than zero")
	case !(s.LengthPerCut > 0) || math.IsInf(s.LengthPerCut, 1):
		return s, fmt.Errorf("--km-per-cut is %g: give a positive length", s.LengthPerCut)
	}
	s.Checker, err = solving.CheckerOptions(ctx, con, solverName)
	return s, err
}

// NoteScenario warns of what may surprise when a design is put under a scenario.
func NoteScenario(con *console.Console, f *ScenarioFlags, d *design.Design, routing failures.Routing) {
	switch routing {
	case failures.Shortest:
		con.Notef("The design has no working routes, so each demand is taken to follow its shortest route.")
	case failures.PerSpan:
		con.Notef("The design has no working routes, nor demands that its working units could carry, so each span's units count as one demand between its ends.")
	}
	if !study.Adapts(d.Model) && f.Cmd.Name() != "compare" && (f.Cmd.Flags().Changed("mechanism") || f.values.Priority > 0) {
		con.Notef("A %s design has one fixed reaction, so --mechanism and --priority change nothing.", d.Model)
	}
	if f.values.NodeMTTR > 0 && f.values.NodeMTBF == 0 && !slices.ContainsFunc(d.Network.Nodes, func(n networks.Node) bool { return n.MTBFHours != 0 }) {
		con.Notef("No site has an MTBF, so none fails and --node-mttr changes nothing: add --node-mtbf.")
	}
	if f.values.MTBF == 0 && !slices.ContainsFunc(d.Network.Spans, func(s networks.Span) bool { return s.Length != 1 || s.MTBFHours != 0 }) {
		con.Notef("Every span has length 1, so cuts by length are very rare: give lengths, or --mtbf.")
	}
}

// For fills in what the flags leave open from the rates and the mechanism under
// which a design met its availability targets, if it had any.
func (f *ScenarioFlags) For(con *console.Console, d *design.Design, s failures.Scenario) (failures.Scenario, error) {
	assumed, err := targets.Assumed(d, s)
	if err != nil {
		return s, err
	}
	var taken []string
	take := func(flag string, differs bool, set func()) {
		if differs && !f.Cmd.Flags().Changed(flag) {
			set()
			taken = append(taken, "--"+flag)
		}
	}
	if given := f.Cmd.Flags().Changed; !given("mtbf") && !given("km-per-cut") {
		take("mtbf", s.MTBF != assumed.MTBF, func() { s.MTBF = assumed.MTBF })
		take("km-per-cut", s.LengthPerCut != assumed.LengthPerCut, func() { s.LengthPerCut = assumed.LengthPerCut })
	}
	take("mttr", s.MTTR != assumed.MTTR, func() { s.MTTR = assumed.MTTR })
	take("node-mtbf", s.NodeMTBF != assumed.NodeMTBF, func() { s.NodeMTBF = assumed.NodeMTBF })
	take("node-mttr", s.NodeMTTR != assumed.NodeMTTR, func() { s.NodeMTTR = assumed.NodeMTTR })
	take("restoration-time", s.RestorationTime != assumed.RestorationTime, func() { s.RestorationTime = assumed.RestorationTime })
	take("mechanism", s.Mechanism != assumed.Mechanism, func() { s.Mechanism = assumed.Mechanism })
	if len(taken) > 0 {
		con.Notef("Taking %s from the design, as set for its availability targets.", words.Listed(taken))
	}
	return s, nil
}

// Given returns the first of the flags that the user set, or else an empty name.
func (f *ScenarioFlags) Given() string {
	for _, name := range []string{"mttr", "mtbf", "km-per-cut", "node-mtbf", "node-mttr", "restoration-time", "mechanism", "priority"} {
		if f.Cmd.Flags().Changed(name) {
			return name
		}
	}
	return ""
}

// ParseSLA reads an availability such as 99.999, and returns it as a share.
func ParseSLA(text string) (float64, error) {
	share, err := cmdline.ParseFraction(text)
	if err != nil || share < 0.1 || share == 1 {
		return 0, fmt.Errorf("--sla is %q: give a percentage from 10 to below 100, such as 99.999", text)
	}
	return share, nil
}
