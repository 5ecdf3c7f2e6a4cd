// Package check is the command "spanplan check".
package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/cli/subject"
	"github.com/spanplan/spanplan/internal/planning/targets"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/audit"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

type options struct {
	mechanisms        []string
	worst             int
	pairs             string
	skipUnprotectable bool
	revenue           []string
	against           string
	subject           subject.Flags
}

// New returns the command.
func New(con *console.Console) *cobra.Command {
	var f options
	cmd := &cobra.Command{
		Use:     "check DESIGN",
		GroupID: cmdline.GroupAnalyse,
		Short:   "Verify a design, and say what a second cut would do",
		Long: `Verify a design, and give its restorability after one cut (R1) and two (R2).

DESIGN is a design file, or a network whose spans give working and spare. Loads
and costs are recomputed, and every failure that the design promises to survive
is routed in whole units. Availability targets that it claims to meet are
measured again. The exit code is 1 if anything is wrong.

The worst site failures are given too, whether or not the design plans for them.

Under span restoration, R2 depends on how the network reacts to the second cut:` + study.MechanismHelp(),
		Example: `  spanplan check design.json
  spanplan check design.json --mechanism optimal --pairs pairs.csv
  spanplan check qop.json --revenue gold=1,silver=0.6,economy=0.3 --against gold.json`,
		Args: cmdline.OneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return run(cmd.Context(), con, args[0], &f) },
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.mechanisms, "mechanism", nil, "give R2 only for these `MECHANISMS` (default all four)")
	flags.IntVar(&f.worst, "worst", 3, "list the `N` pairs of cuts, and the N sites, that leave most down")
	flags.StringVar(&f.pairs, "pairs", "", "write every pair of cuts that leaves units down to a CSV `FILE`")
	flags.BoolVar(&f.skipUnprotectable, "skip-unprotectable", false, "for a network: accept failures that split it, which no spare can restore")
	flags.StringSliceVar(&f.revenue, "revenue", nil, "revenue per unit and hop of each class, as `CLASS=RATE,...`; needs --against")
	flags.StringVar(&f.against, "against", "", "compare cost and revenue with this all-gold `DESIGN` of the same demands")
	f.subject.Add(cmd)
	return cmd
}

func run(ctx context.Context, con *console.Console, arg string, f *options) error {
	mechanisms, rates, err := f.parse()
	if err := cmp.Or(err, con.Files.Write(f.pairs), con.Files.Read(f.against)); err != nil {
		return err
	}
	options, err := solving.CheckerOptions(ctx, con, f.subject.Solver)
	if err != nil {
		return err
	}
	var c audit.Result
	if c.Design, err = input.Design(con, arg, &f.subject.Input); err != nil {
		return err
	}
	if f.skipUnprotectable {
		if !c.Design.Model.Traits().Stated && !c.Design.Options.SkipUnprotectable {
			return errors.New("--skip-unprotectable is for networks: a design file is judged by the options it was made with")
		}
		c.Design.Options.SkipUnprotectable = true
	}
	if c.Verdict, err = restorability.Verify(ctx, c.Design, options); err != nil {
		return err
	}
	if c.Verdict.Valid {
		missed, err := targets.Confirm(ctx, c.Design, options)
		if err != nil {
			return fmt.Errorf("%s: %w", input.Name(arg), err)
		}
		c.Verdict.Valid, c.Verdict.Problems = len(missed) == 0, append(c.Verdict.Problems, missed...)
	}
	if f.against != "" && c.Verdict.Valid {
		if c.Revenue, err = compareRevenue(ctx, con, c.Design, f, rates, options); err != nil {
			return err
		}
	}
	if err := c.Analyse(ctx, mechanisms, options, con.StatusLine); err != nil {
		return err
	}
	if f.pairs != "" && len(c.R2) > 0 {
		if err := atomicfile.Write(f.pairs, c.WritePairs); err != nil {
			return err
		}
	}
	if con.JSON {
		err = con.PrintJSON(c.Document(f.worst))
	} else {
		printCheck(con, &c, input.Name(arg), f.worst)
	}
	if err == nil && !c.Verdict.Valid {
		return console.ExitError{Code: console.ExitCheckFailed, Err: fmt.Errorf("%s is not valid: %s", input.Name(arg), c.Verdict.Problems[0])}
	}
	return err
}

func (f *options) parse() (mechanisms []restorability.Mechanism, rates map[networks.Class]float64, err error) {
	for _, name := range f.mechanisms {
		var m restorability.Mechanism
		if err := m.UnmarshalText([]byte(strings.TrimSpace(name))); err != nil {
			return nil, nil, fmt.Errorf("--mechanism: %w", err)
		}
		mechanisms = append(mechanisms, m)
	}
	if slices.Sort(mechanisms); len(mechanisms) == 0 {
		mechanisms = restorability.Mechanisms()
	}
	switch {
	case f.worst < 0:
		return nil, nil, errors.New("--worst must be 0 or more")
	case (len(f.revenue) == 0) != (f.against == ""):
		return nil, nil, errors.New("--revenue and --against go together: give the rates, and the all-gold design to compare with")
	case f.pairs == "-" || output.Extension(f.pairs) == ".json" || output.Extension(f.pairs) == ".xlsx":
		return nil, nil, errors.New("--pairs writes CSV: give it a file name such as pairs.csv")
	}
	rates, err = cmdline.ParseByClass("--revenue", f.revenue, "class=rate, as in gold=1,silver=0.6,economy=0.3")
	return slices.Compact(mechanisms), rates, err
}

func compareRevenue(ctx context.Context, con *console.Console, d *design.Design, f *options, rates map[networks.Class]float64, o restorability.Options) (*restorability.Revenue, error) {
	allGold, err := input.Verified(ctx, con, f.against, &f.subject.Input, o)
	if err != nil {
		return nil, err
	}
	revenue, err := restorability.CompareRevenue(d, allGold, rates)
	if err != nil {
		return nil, fmt.Errorf("cannot compare revenue with %s: %w", f.against, err)
	}
	return &revenue, nil
}
