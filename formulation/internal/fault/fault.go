package fault

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/design"
)

// The kinds of error. Package formulation exports and explains them.
var (
	ErrInfeasible = errors.New("no design exists")
	ErrNotFound   = errors.New("no design found")
	ErrRejected   = errors.New("the solution is refused")
)

// Option is something that a caller can change or use to mend an error, under
// its name in the library. A program with other names for them gives those to Explain.
type Option string

// The options. The command line's table in internal/cli has a row for each.
const (
	Model             Option = "Problem.Model"
	SomePremium       Option = "a Problem.Premium of 0.12"
	MaxCapacity       Option = "max_capacity"
	Demands           Option = "Network.Demands"
	Routes            Option = "Options.Routes"
	WorkingRoutes     Option = "Options.WorkingRoutes"
	MaxHops           Option = "Options.MaxHops"
	MaxLength         Option = "Options.MaxLength"
	MaxExposure       Option = "Options.MaxExposure"
	Modules           Option = "Options.Modules"
	SomeModules       Option = "Options.Modules = {{12, 12}, {24, 18}, {48, 28}}"
	Budget            Option = "Options.Budget"
	SkipUnprotectable Option = "Options.SkipUnprotectable"
	Joint             Option = "Options.Joint"
	NodeFailures      Option = "Options.NodeFailures"
	StubRelease       Option = "Options.StubRelease"
	Unsplit           Option = "Options.Unsplit"
	Solver            Option = "Settings.Solver"
	Gap               Option = "Settings.Gap"
	Method            Option = "Settings.Whole"
	NotWhole          Option = "Settings.Whole = false"
	RelaxFlows        Option = "Settings.RelaxFlows"
	TimeLimit         Option = "the context's timeout"
	Unit              Option = "unit of traffic"
	Solve             Option = "Solve"
	MeasurePairs      Option = "package restorability"
	ExportPairs       Option = "NewTCMFExport"
	SameProblem       Option = "NewExport the problem that the model file was made from"
	SuggestSpans      Option = "routes.SuggestSpans"
)

// AnyOf lists options in a message, with "or" between them.
type AnyOf []Option

func (options AnyOf) String() string { return options.spell(nil) }

func (options AnyOf) spell(names map[string]string) string {
	spelt := make([]string, len(options))
	for x, option := range options {
		spelt[x] = cmp.Or(names[string(option)], string(option))
	}
	return strings.Join(spelt, " or ")
}

// optionsIn returns the options that an argument of Errorf names.
func optionsIn(arg any) AnyOf {
	if option, ok := arg.(Option); ok {
		return AnyOf{option}
	}
	options, _ := arg.(AnyOf)
	return options
}

// OptionError is an error whose message names options.
type OptionError struct {
	format string
	args   []any
}

// Errorf is fmt.Errorf, but returns an *OptionError if any argument is an Option or AnyOf.
func Errorf(format string, args ...any) error {
	if e := (&OptionError{format, args}); e.Options() != nil {
		return e
	}
	return fmt.Errorf(format, args...)
}

func (e *OptionError) Error() string { return fmt.Errorf(e.format, e.args...).Error() }
func (e *OptionError) Unwrap() error { return fmt.Errorf(e.format, e.args...) }

// Options lists the options that the message names, such as "Options.MaxHops".
func (e *OptionError) Options() (names []string) {
	for _, arg := range e.args {
		for _, option := range optionsIn(arg) {
			names = append(names, string(option))
		}
	}
	return names
}

// Explain returns an error's message, with its options renamed as a table says.
func Explain(err error, names map[string]string) string {
	message := err.Error()
	var wrapped []error
	switch e := err.(type) { //nolint:errorlint // this walks the tree of errors itself
	case *OptionError:
		args := slices.Clone(e.args)
		for x, arg := range args {
			if options := optionsIn(arg); options != nil {
				args[x] = options.spell(names)
			}
		}
		return Explain(fmt.Errorf(e.format, args...), names)
	case interface{ Unwrap() error }:
		wrapped = []error{e.Unwrap()}
	case interface{ Unwrap() []error }:
		wrapped = e.Unwrap()
	}
	for _, inner := range wrapped {
		if inner != nil {
			message = strings.Replace(message, inner.Error(), Explain(inner, names), 1)
		}
	}
	return message
}

// Infeasible says why no design exists.
func Infeasible(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrInfeasible, Errorf(format, args...))
}

// NotFound says why no design was found, although one may exist.
func NotFound(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrNotFound, Errorf(format, args...))
}

// Rejected says why another solver's solution is not a valid design.
func Rejected(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrRejected, Errorf(format, args...))
}

// solverError is a failure of the solver's, which it may not repeat on another scale.
type solverError struct{ error }

func (e solverError) Unwrap() error { return e.error }

// FromSolver makes a solver's error, unless it is nil, a reason for ErrNotFound and for another attempt.
func FromSolver(err error) error {
	if err == nil {
		return nil
	}
	return solverError{NotFound("%w", err)}
}

// IsFromSolver reports whether an error came through FromSolver.
func IsFromSolver(err error) bool { return errors.As(err, new(solverError)) }

// ErrCalledInfeasible is a solver's word that a model has no point. That proves
// nothing: solvers say it of sound models whose numbers are awkward.
var ErrCalledInfeasible = FromSolver(errors.New("the solver calls the model infeasible, but cannot back that up"))

// Ended is both ErrNotFound and a context's error, without the latter's jargon.
func Ended(cause error, format string, args ...any) error {
	return fmt.Errorf("%w %w%.0w", ErrNotFound, Errorf(format, args...), cause) // %.0w wraps, and prints nothing
}

// OrEnded puts an error of no known kind down to the context, if that has ended.
func OrEnded(ctx context.Context, err error) error {
	switch {
	case err == nil || ctx.Err() == nil || errors.Is(err, ErrNotFound) || errors.Is(err, ErrInfeasible):
		return err
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return Ended(ctx.Err(), "before the time limit: raise %s", TimeLimit)
	}
	return Ended(ctx.Err(), "before the interrupt")
}

// List joins the first dozen names, and counts the rest.
func List(names []string) string {
	const shown = 12
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}

// Disconnected says that failures, which causes describes, split protected traffic.
func Disconnected(causes string) error {
	return Infeasible("protected traffic is disconnected by %s.\n"+
		"Add %s to protect all the rest, or run %s for new spans that would mend this", causes, SkipUnprotectable, SuggestSpans)
}

// Plural lists names after a noun, as in "the bridge S1" or "the bridges S1, S2".
func Plural(noun string, names []string) string {
	if len(names) > 1 {
		noun += "s"
	}
	return noun + " " + List(names)
}

// Limits returns those limits on routes or cycles that the options set, so that
// a hint never speaks of one that the run did not have.
func Limits(o design.Options) (set AnyOf) {
	limits := []Option{Routes, MaxHops, MaxLength, MaxExposure}
	for x, value := range []float64{float64(o.Routes), float64(o.MaxHops), o.MaxLength, o.MaxExposure} {
		if value > 0 {
			set = append(set, limits[x])
		}
	}
	return set
}

// FewerRoutes is a phrase, to be wrapped with %w, on how to make a model with too many routes smaller.
func FewerRoutes(o design.Options) error {
	if limits := Limits(o); limits != nil {
		return Errorf("lower %s", limits)
	}
	return Errorf("keep restoration routes short with %s", MaxHops)
}
