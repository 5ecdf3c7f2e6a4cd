// Package solving has the flags that state a design problem, and runs the solver with progress shown.
package solving

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

// Flags state a design problem and how to solve it.
type Flags struct {
	growthFlags
	Input         input.Flags
	Model         string
	options       design.Options
	Routes        string
	modules       string
	failures      []string
	workingRoutes string
	Budget        string
	sndlib        sndlibProblem

	Solver     string
	Method     string
	RelaxFlows bool
	Gap        string
	Seed       int
	TimeLimit  cmdline.TimeLimit
}

// Add gives a command the flags, with --model if there are models to choose from.
func (f *Flags) Add(cmd *cobra.Command, models []design.Model) {
	f.TimeLimit = cmdline.TimeLimit(5 * time.Minute)
	cmdline.Under(cmd, cmdline.Protection, func(flags *pflag.FlagSet) {
		if len(models) > 0 {
			flags.StringVar(&f.Model, "model", "scp", "the `MODEL`: "+words.Listed(models))
		}
		flags.StringSliceVar(&f.failures, "failures", nil, "the `KINDS` of failure to survive: nodes adds each site to the spans and risk groups")
		flags.BoolVar(&f.options.SkipUnprotectable, "skip-unprotectable", false, "design for all that the topology can survive, and list the rest")
		flags.StringVar(&f.Budget, "budget", "", "DFMR's limit on `COST`: a total, or a share over the SCP optimum such as +12%")
		flags.BoolVar(&f.options.StubRelease, "stub-release", false, "in path, reuse what is left of a broken route")
	})
	cmdline.Under(cmd, cmdline.Routing, func(flags *pflag.FlagSet) {
		flags.BoolVar(&f.options.Joint, "joint", false, "in dfmc, sbpp and path, choose the working routes too")
		flags.StringVar(&f.workingRoutes, "working-routes", "", "in joint models, route each demand over its `N` shortest routes, or all (default by model)")
		flags.BoolVar(&f.options.Unsplit, "unsplit", false, "in end-to-end models, keep each demand on one route")
		flags.StringVar(&f.Routes, "routes", "all", "restore each span over its `N` shortest routes, or all")
		flags.IntVar(&f.options.MaxHops, "max-hops", 0, "at most `N` spans in a restoration route, a cycle or an end-to-end route")
		flags.Float64Var(&f.options.MaxLength, "max-length", 0, "the greatest `LENGTH` of a restoration route, a cycle or an end-to-end route")
		flags.Float64Var(&f.options.MaxExposure, "max-exposure", 0, "in a cycle, at most `N` spans plus half the straddlers")
		flags.Float64Var(&f.options.LatencyPerKm, "latency-per-km", 0, fmt.Sprintf("the delay of a km of fibre, in `MICROSECONDS` (default %v)", design.DefaultLatencyPerKm))
	})
	cmdline.Under(cmd, cmdline.Buying, func(flags *pflag.FlagSet) {
		flags.StringVar(&f.modules, "modules", "", "buy capacity in `MODULES` of size:cost-factor, such as 12:12,24:18,48:28")
	})
	cmdline.Under(cmd, cmdline.Search, func(flags *pflag.FlagSet) {
		flags.StringVar(&f.Gap, "gap", "0.001", "stop within this relative `GAP` of the optimum; 0 proves it")
		flags.Var(&f.TimeLimit, "time-limit", "stop after this `TIME`, with the best design so far")
		flags.StringVar(&f.Solver, "solver", "highs", "the `SOLVER`: highs or lp_solve")
		flags.StringVar(&f.Method, "method", "auto", "the `METHOD`: auto, or whole to give the solver the exported model in one piece")
		flags.BoolVar(&f.RelaxFlows, "relax-flows", false, "in exports and --method whole, make restoration flows continuous")
		flags.IntVar(&f.Seed, "seed", 0, "vary the search's arbitrary choices by `N`")
	})
	f.addGrowth(cmd)
	f.Input.Add(cmd)
	cmdline.CompleteWith(cmd, "model", words.Names(models)...)
	cmdline.CompleteWith(cmd, "failures", "spans", "nodes")
}

// Limited starts the clock of --time-limit.
func (f *Flags) Limited(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	return context.WithTimeout(cmd.Context(), time.Duration(f.TimeLimit))
}

// ParseOptions reads the flags that define the problem beside its model.
func (f *Flags) ParseOptions() (design.Options, error) {
	options := f.options
	if f.Routes != "all" {
		var err error
		if options.Routes, err = strconv.Atoi(f.Routes); err != nil || options.Routes < 1 {
			return options, fmt.Errorf("--routes is %q: give a number from 1 up, or all", f.Routes)
		}
	}
	if f.workingRoutes == "all" {
		options.WorkingRoutes = design.AllRoutes
	} else if f.workingRoutes != "" {
		var err error
		if options.WorkingRoutes, err = strconv.Atoi(f.workingRoutes); err != nil || options.WorkingRoutes < 1 {
			return options, fmt.Errorf("--working-routes is %q: give a number from 1 up, or all", f.workingRoutes)
		}
	}
	if f.cmd.Flags().Changed("latency-per-km") && !(options.LatencyPerKm > 0 && options.LatencyPerKm < 1e6) {
		return options, fmt.Errorf("--latency-per-km is %v: give microseconds above 0, such as 4.9", options.LatencyPerKm)
	}
	for _, kind := range f.failures {
		switch strings.ToLower(strings.TrimSpace(kind)) {
		case "nodes", "sites":
			options.NodeFailures = true
		case "spans":
		default:
			return options, fmt.Errorf("--failures is %q: give nodes to add each site; spans and risk groups always count", kind)
		}
	}
	for part := range strings.FieldsFuncSeq(f.modules, func(r rune) bool { return r == ',' }) {
		size, factor, priced := strings.Cut(part, ":")
		if !priced {
			factor = size
		}
		var module design.Module
		var sizeErr, factorErr error
		module.Size, sizeErr = strconv.Atoi(strings.TrimSpace(size))
		module.Factor, factorErr = strconv.ParseFloat(strings.TrimSpace(factor), 64)
		if sizeErr != nil || factorErr != nil {
			return options, fmt.Errorf("--modules: cannot read %q: write a whole size and a cost factor, as in 12:12,24:18,48:28", part)
		}
		options.Modules = append(options.Modules, module)
	}
	return options, nil
}

// LoadProblem reads the network and the flags. It leaves validation to the caller.
func LoadProblem(ctx context.Context, con *console.Console, arg string, f *Flags) (formulation.Problem, error) {
	p := formulation.Problem{Model: design.ParseModel(f.Model)}
	err := f.check()
	if err == nil {
		p.Options, err = f.ParseOptions()
	}
	if err == nil {
		err = f.stateSNDlib(&p)
	}
	if err != nil {
		return p, err
	}
	if f.Budget != "" {
		budget, err := ParseBudget("--budget", f.Budget)
		if err != nil {
			return p, err
		}
		p = p.With(budget)
	}
	if p.Network, err = input.Network(con, arg, &f.Input); err != nil {
		return p, err
	}
	f.sndlib.note(con)
	if p.Network, err = f.apply(ctx, con, p.Network, f.Solver); err != nil {
		return p, err
	}
	classed := slices.ContainsFunc(p.Network.Demands, func(d networks.Demand) bool { return d.Class != networks.Gold })
	if classed && !p.Model.ByClass() && slices.Contains(formulation.Models(), p.Model) {
		con.Notef("Model %s protects every class alike; mrcp and qop tell them apart.", p.Model)
	}
	if own := slices.DeleteFunc(slices.Clone(p.Network.Spans), func(s networks.Span) bool { return len(s.Modules) == 0 }); len(own) > 0 && f.modules != "" {
		con.Notef("--modules overrides the modules that the network gives for %s, such as %s; leave it out to buy those.", words.Count(len(own), "span"), own[0].ID)
	}
	if len(p.Network.Equipment) > 0 && f.modules != "" {
		con.Notef("--modules overrides the network's price list of equipment; leave it out to buy from that.")
	}
	return p, nil
}

// ParseBudget reads a total cost, or a share over the SCP optimum. The flag is for its error.
func ParseBudget(flag, text string) (formulation.Budget, error) {
	text = strings.TrimSpace(text)
	amount, relative, err := cmdline.ParseShare(text)
	if err != nil || !relative && (amount == 0 || strings.HasPrefix(text, "+")) {
		return formulation.Budget{}, fmt.Errorf("%s: cannot read %q: give a total cost, such as 532000, or a share over the SCP optimum, such as +12%%", flag, text)
	}
	return formulation.Budget{Amount: amount, Relative: relative}, nil
}

// parseSettings reads how to solve, but loads no solver.
func (f *Flags) parseSettings() (formulation.Settings, error) {
	settings := formulation.Settings{Whole: f.Method == "whole", RelaxFlows: f.RelaxFlows, Seed: f.Seed}
	if f.Method != "auto" && f.Method != "whole" {
		return settings, fmt.Errorf("unknown method %q: use auto or whole", f.Method)
	}
	var err error
	if settings.Gap, _, err = cmdline.ParseShare(f.Gap); err != nil || settings.Gap >= 1 {
		return settings, fmt.Errorf("--gap is %q: give a share from 0 to below 1, such as 0.001, or a percentage, such as 0.1%%", f.Gap)
	}
	return settings, nil
}
