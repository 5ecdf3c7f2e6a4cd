package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
)

// problemFlags state a design problem and how to solve it.
type problemFlags struct {
	input   inputFlags
	model   string
	options design.Options
	routes  string
	modules string
	budget  string

	solver     string
	method     string
	relaxFlows bool
	gap        string
	seed       int
	timeLimit  timeLimit
}

func (f *problemFlags) add(cmd *cobra.Command, models []design.Model) {
	flags := cmd.Flags()
	flags.SortFlags = false
	if len(models) > 0 {
		flags.StringVar(&f.model, "model", "scp", "the `MODEL`: "+listed(models))
		completeWith(cmd, "model", names(models)...)
	}
	flags.StringVar(&f.routes, "routes", "all", "restore each span over its `N` shortest routes, or all")
	flags.IntVar(&f.options.MaxHops, "max-hops", 0, "at most `N` spans in a restoration route or a cycle")
	flags.Float64Var(&f.options.MaxLength, "max-length", 0, "the greatest `LENGTH` of a restoration route or a cycle")
	flags.Float64Var(&f.options.MaxExposure, "max-exposure", 0, "in a cycle, at most `N` spans plus half the straddlers")
	flags.IntVar(&f.options.WorkingRoutes, "working-routes", 5, "in joint models, route each demand over its `N` shortest routes")
	flags.StringVar(&f.modules, "modules", "", "buy capacity in `MODULES` of size:cost-factor, such as 12:12,24:18,48:28")
	flags.StringVar(&f.budget, "budget", "", "DFMR's limit on `COST`: a total, or a share over the SCP optimum such as +12%")
	flags.BoolVar(&f.options.SkipUnprotectable, "skip-unprotectable", false, "design for all that the topology can survive, and list the rest")
	f.input.add(cmd)

	f.timeLimit = timeLimit(5 * time.Minute)
	flags.StringVar(&f.solver, "solver", "highs", "the `SOLVER`: highs or lp_solve")
	flags.StringVar(&f.method, "method", "auto", "the `METHOD`: auto, or whole to give the solver the exported model in one piece")
	flags.BoolVar(&f.relaxFlows, "relax-flows", false, "in exports and --method whole, make restoration flows continuous")
	flags.StringVar(&f.gap, "gap", "0.001", "stop within this relative `GAP` of the optimum; 0 proves it")
	flags.Var(&f.timeLimit, "time-limit", "stop after this `TIME`, with the best design so far")
	flags.IntVar(&f.seed, "seed", 0, "vary the search's arbitrary choices by `N`")
}

// limited starts the clock of --time-limit.
func (f *problemFlags) limited(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	return context.WithTimeout(cmd.Context(), time.Duration(f.timeLimit))
}

// parseOptions reads the flags that limit routes and modules.
func (f *problemFlags) parseOptions() (design.Options, error) {
	options := f.options
	if f.routes != "all" {
		var err error
		if options.Routes, err = strconv.Atoi(f.routes); err != nil || options.Routes < 1 {
			return options, fmt.Errorf("--routes is %q: give a number from 1 up, or all", f.routes)
		}
	}
	if options.WorkingRoutes < 1 {
		return options, fmt.Errorf("--working-routes is %d: give a number from 1 up", options.WorkingRoutes)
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

// loadProblem reads the network and the flags. It leaves validation to the caller.
func (a *app) loadProblem(arg string, f *problemFlags) (formulation.Problem, error) {
	p := formulation.Problem{Model: design.Model(strings.ToLower(f.model))}
	var err error
	if p.Options, err = f.parseOptions(); err != nil {
		return p, err
	}
	if f.budget != "" {
		budget, err := parseBudget("--budget", f.budget)
		if err != nil {
			return p, err
		}
		p = p.With(budget)
	}
	if p.Network, err = a.loadNetwork(arg, &f.input); err != nil {
		return p, err
	}
	classed := slices.ContainsFunc(p.Network.Demands, func(d networks.Demand) bool { return d.Class != networks.Gold })
	if classed && !p.Model.ByClass() && slices.Contains(formulation.Models(), p.Model) {
		a.notef("Model %s protects every class alike; mrcp and qop tell them apart.", p.Model)
	}
	if own := slices.DeleteFunc(slices.Clone(p.Network.Spans), func(s networks.Span) bool { return len(s.Modules) == 0 }); len(own) > 0 && f.modules != "" {
		a.notef("--modules overrides the modules that the network gives for %s, such as %s; leave it out to buy those.", count(len(own), "span"), own[0].ID)
	}
	return p, nil
}

func parseBudget(flag, text string) (formulation.Budget, error) {
	text = strings.TrimSpace(text)
	amount, relative, err := parseShare(text)
	if err != nil || !relative && (amount == 0 || strings.HasPrefix(text, "+")) {
		return formulation.Budget{}, fmt.Errorf("%s: cannot read %q: give a total cost, such as 532000, or a share over the SCP optimum, such as +12%%", flag, text)
	}
	return formulation.Budget{Amount: amount, Relative: relative}, nil
}

// parseSettings reads how to solve, but loads no solver.
func (f *problemFlags) parseSettings() (formulation.Settings, error) {
	settings := formulation.Settings{Whole: f.method == "whole", RelaxFlows: f.relaxFlows, Seed: f.seed}
	if f.method != "auto" && f.method != "whole" {
		return settings, fmt.Errorf("unknown method %q: use auto or whole", f.method)
	}
	var err error
	if settings.Gap, _, err = parseShare(f.gap); err != nil || settings.Gap >= 1 {
		return settings, fmt.Errorf("--gap is %q: give a share from 0 to below 1, such as 0.001, or a percentage, such as 0.1%%", f.gap)
	}
	return settings, nil
}

// loadSettings is parseSettings with the solver loaded.
func (a *app) loadSettings(ctx context.Context, f *problemFlags) (formulation.Settings, error) {
	settings, err := f.parseSettings()
	if err == nil {
		settings.Solver, err = a.loadSolver(ctx, f.solver)
	}
	return settings, err
}

// designError gives an error from package formulation its exit code.
func designError(err error) error {
	switch {
	case errors.Is(err, formulation.ErrInfeasible):
		return exitError{exitNoneExists, err}
	case errors.Is(err, formulation.ErrNotFound):
		return exitError{exitNoneFound, err}
	case errors.Is(err, formulation.ErrRejected):
		return exitError{exitCheckFailed, err}
	}
	return err
}
