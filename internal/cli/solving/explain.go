package solving

import "github.com/spanplan/spanplan/formulation"

// flagNames has the command line's word for each option that formulation's errors may name.
var flagNames = map[string]string{
	"Problem.Model":             "--model",
	"a Problem.Premium of 0.12": "--budget +12%",
	"Network.Demands":           "--demands FILE, --uniform-demand N or --gravity-demand N",
	"Options.Routes":            "--routes",
	"Options.WorkingRoutes":     "--working-routes",
	"Options.Joint":             "--joint",
	"Options.NodeFailures":      "--failures nodes",
	"Options.StubRelease":       "--stub-release",
	"Options.Unsplit":           "--unsplit",
	"Options.MaxHops":           "--max-hops",
	"Options.MaxLength":         "--max-length",
	"Options.MaxExposure":       "--max-exposure",
	"Options.Modules":           "--modules",
	"Options.Budget":            "--budget",
	"Options.SkipUnprotectable": "--skip-unprotectable",
	"Settings.Solver":           "--solver",
	"Settings.Gap":              "--gap",
	"Settings.Whole":            "--method",
	"Settings.Whole = false":    "--method auto",
	"Settings.RelaxFlows":       "--relax-flows",
	"the context's timeout":     "--time-limit",
	"unit of traffic":           "--unit",
	"Solve":                     "'spanplan design'",
	"package restorability":     "'spanplan check'",
	"NewTCMFExport":             "'spanplan export'",
	"routes.SuggestSpans":       "'spanplan inspect'",

	"Options.Modules = {{12, 12}, {24, 18}, {48, 28}}":        "--modules 12:12,24:18,48:28",
	"NewExport the problem that the model file was made from": "'design' the same network and flags that 'export' had, which are at the top of the model file",
}

// Explain returns an error's message with flags in place of the library's options.
func Explain(err error) string { return formulation.Explain(err, flagNames) }
