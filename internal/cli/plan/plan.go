// Package plan is the command "spanplan plan".
package plan

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/goals"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/planning/years"
	"github.com/spanplan/spanplan/internal/report"
	"github.com/spanplan/spanplan/internal/report/pages"
	"github.com/spanplan/spanplan/internal/study/roadmap"
	"github.com/spanplan/spanplan/networks/formats/table"
)

type options struct {
	problem          solving.Flags
	goals            goals.Flags
	years            int
	growth, discount string
	result           output.Flags
}

// New returns the command.
func New(con *console.Console) *cobra.Command {
	var f options
	cmd := &cobra.Command{
		Use:     "plan NETWORK",
		GroupID: cmdline.GroupDesign,
		Short:   "Plan what to buy in each year of growing traffic",
		Long: `Plan what to buy in each year of growing traffic, for the least present value.

Equipment and new spans stay once they are bought, and routes may change from
year to year. Every year's design is verified. The traffic follows the demands'
own columns for later years, if they have any, and then rises by --growth.

The flags are those of 'spanplan design', and the years share --time-limit.
With cards, modules or new spans to buy, --gap is 1% unless you set it. One
year of a saved plan serves as a DESIGN for other commands, as in plan.json:2.

On Ctrl-C, the best plan so far is kept, after a few seconds to complete it.`,
		Example: `  spanplan plan cost239 --years 5 --growth 30% --discount 8%
  spanplan plan network.xlsx --model sbpp -o plan.json -o plan.xlsx`,
		Args: cmdline.OneArg("NETWORK"),
		RunE: func(cmd *cobra.Command, args []string) error { return run(con, cmd, args[0], &f) },
	}
	flags := cmd.Flags()
	flags.IntVar(&f.years, "years", 0, "plan for `N` years, the first included (default: as many as the demands give)")
	flags.StringVar(&f.growth, "growth", "0%", "the yearly rise in traffic, as a `PERCENTAGE`")
	flags.StringVar(&f.discount, "discount", "0%", "the yearly rate of interest, as a `PERCENTAGE`")
	f.result.Add(cmd, "the plan", ".html")
	f.problem.Add(cmd, formulation.Models())
	f.goals.Add(cmd)
	return cmd
}

func run(con *console.Console, cmd *cobra.Command, arg string, f *options) error {
	started := time.Now()
	ctx, cancel := f.problem.Limited(cmd)
	defer cancel()
	growth, growthErr := parseRate("--growth", f.growth)
	discount, discountErr := parseRate("--discount", f.discount)
	if err := cmp.Or(growthErr, discountErr, output.Check(con, &f.result, arg)); err != nil {
		return err
	}
	p, err := solving.LoadProblem(ctx, con, arg, &f.problem)
	if err != nil {
		return err
	}
	if !cmd.Flags().Changed("years") {
		if f.years = p.Network.ForecastYears(); f.years == 1 {
			return errors.New("the demands give no later years: say how long to plan for, as in --years 5 --growth 30%")
		}
	}
	terms, err := f.goals.Apply(ctx, con, &p, f.problem.Solver)
	if err := cmp.Or(err, p.Validate()); err != nil {
		return err
	}
	f.goals.NoteIdleRates(con, p.Network)
	f.problem.NoteIdle(con, p, false)
	if f.years > p.Network.ForecastYears() && !cmd.Flags().Changed("growth") {
		con.Notef("Without --growth, traffic stays level after the last year that the demands give.")
	}
	settings, err := solving.LoadSettings(ctx, con, &f.problem)
	if err != nil {
		return err
	}
	if !cmd.Flags().Changed("gap") && years.Lumpy(p) {
		settings.Gap = years.LumpyGap
	}
	progress := solving.ShowProgress(con, started, false)
	settings.Progress = progress.Update
	plan, err := years.Make(ctx, terms.For, p, years.Horizon{Years: f.years, Growth: growth, Discount: discount}, settings)
	if progress.Stop(); plan == nil {
		return solving.WithExitCode(solving.OfferCandidates(err, p))
	}
	solving.NoteModel(con, p, plan.Years[0].Design.Model)
	if err = errors.Join(present(con, roadmap.Roadmap{Plan: plan}, &f.result), solving.WithExitCode(err)); err == nil && cmd.Context().Err() != nil {
		return console.ExitError{Code: console.ExitInterrupted}
	}
	return err
}

// parseRate reads 30%, 30 and 0.3 alike. It refuses a bare 1, which could be 1% or 100%.
func parseRate(flag, text string) (float64, error) {
	digits, falling := strings.CutPrefix(strings.TrimSpace(text), "-")
	rate, isPercentage, err := cmdline.ParseShare(digits)
	if err != nil || rate == 1 && !isPercentage {
		return 0, fmt.Errorf("%s is %q: give a percentage, such as 8%%", flag, text)
	}
	if rate > 1 && !isPercentage {
		rate /= 100
	}
	if falling {
		rate = -rate
	}
	return rate, nil
}

func present(con *console.Console, r roadmap.Roadmap, f *output.Flags) error {
	return output.Present(con, f, output.Result{
		Document: r, Sheet: "Years", Rows: r.Rows, Page: func() *report.Page { return pages.Plan(r) },
		MoreSheets: []table.Output{{Name: "Purchases", Rows: r.PurchaseRows()}, {Name: "Ports", Rows: r.PortRows()}},
		Print: func() {
			con.Printf("%s\n\n", r.Headline())
			con.PrintTable(r.Facts())
			con.PrintSection(r.Table())
		},
	})
}
