package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/restorability"
)

func init() { register(newCheckCommand) }

type checkFlags struct {
	mechanisms        []string
	worst             int
	pairs             string
	skipUnprotectable bool
	revenue           []string
	against           string
	subject           subjectFlags
}

func newCheckCommand(a *app) *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:     "check DESIGN",
		GroupID: groupAnalyse,
		Short:   "Verify a design, and give its restorability after one cut (R1) and two (R2)",
		Long: `Verify a design, and give its restorability after one cut (R1) and two (R2).

DESIGN is a design file, or a network whose spans give working and spare. Loads
and costs are recomputed, and every failure that the design promises to survive
is routed in whole units. The exit code is 1 if anything is wrong.

R2 depends on how the network reacts to the second cut:
` + mechanismHelp,
		Example: `  spanplan check design.json
  spanplan check design.json --mechanism optimal --pairs pairs.csv
  spanplan check qop.json --revenue gold=1,silver=0.6,economy=0.3 --against gold.json`,
		Args: oneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.check(cmd.Context(), args[0], &f) },
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.mechanisms, "mechanism", nil, "give R2 only for these `MECHANISMS` (default all four)")
	flags.IntVar(&f.worst, "worst", 3, "list the `N` pairs of cuts that leave most down")
	flags.StringVar(&f.pairs, "pairs", "", "write every pair of cuts that leaves units down to a CSV `FILE`")
	flags.BoolVar(&f.skipUnprotectable, "skip-unprotectable", false, "for a network: accept failures that split it, which no spare can restore")
	flags.StringSliceVar(&f.revenue, "revenue", nil, "revenue per unit and hop of each class, as `CLASS=RATE,...`; needs --against")
	flags.StringVar(&f.against, "against", "", "compare cost and revenue with this all-gold `DESIGN` of the same demands")
	f.subject.add(cmd)
	return cmd
}

const mechanismHelp = `  static           each span follows its single-cut plan, as far as spare allows
  partly_adaptive  all that the second span carried is rerouted round it
  fully_adaptive   cut restoration paths are released, and rerouted end to end
  optimal          both spans are routed together, for the most whole units`

// checkResult is all that check finds. A design too broken to analyse has only a verdict.
type checkResult struct {
	design     *design.Design
	verdict    *restorability.Verdict
	r2         []*restorability.R2 // least adaptive first
	preemption []*restorability.Preemption
	revenue    *restorability.Revenue
}

func (a *app) check(ctx context.Context, arg string, f *checkFlags) error {
	mechanisms, rates, err := f.parse()
	if err := cmp.Or(err, a.files.Write(f.pairs), a.files.Read(f.against)); err != nil {
		return err
	}
	options, err := a.checkerOptions(ctx, f.subject.solver)
	if err != nil {
		return err
	}
	var c checkResult
	if c.design, err = a.loadDesign(arg, &f.subject.input); err != nil {
		return err
	}
	if f.skipUnprotectable {
		if c.design.Model != design.Given && !c.design.Options.SkipUnprotectable {
			return errors.New("--skip-unprotectable is for networks: a design file is judged by the options it was made with")
		}
		c.design.Options.SkipUnprotectable = true
	}
	if c.verdict, err = restorability.Verify(ctx, c.design, options); err != nil {
		return err
	}
	if f.against != "" && c.verdict.Valid {
		if c.revenue, err = a.compareRevenue(ctx, c.design, f, rates, options); err != nil {
			return err
		}
	}
	if err := a.analyseRestorability(ctx, &c, mechanisms, options); err != nil {
		return err
	}
	if f.pairs != "" && len(c.r2) > 0 {
		if err := atomicfile.Write(f.pairs, c.writePairs); err != nil {
			return err
		}
	}
	if a.json {
		err = a.printJSON(c.document(f.worst))
	} else {
		a.printCheck(&c, inputName(arg), f.worst)
	}
	if err == nil && !c.verdict.Valid {
		return exitError{exitCheckFailed, fmt.Errorf("%s is not valid: %s", inputName(arg), c.verdict.Problems[0])}
	}
	return err
}

func (f *checkFlags) parse() (mechanisms []restorability.Mechanism, rates map[networks.Class]float64, err error) {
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
	case f.pairs == "-" || extension(f.pairs) == ".json" || extension(f.pairs) == ".xlsx":
		return nil, nil, errors.New("--pairs writes CSV: give it a file name such as pairs.csv")
	}
	rates, err = parseByClass("--revenue", f.revenue, "class=rate, as in gold=1,silver=0.6,economy=0.3")
	return slices.Compact(mechanisms), rates, err
}

func (a *app) compareRevenue(ctx context.Context, d *design.Design, f *checkFlags, rates map[networks.Class]float64, o restorability.Options) (*restorability.Revenue, error) {
	allGold, err := a.loadVerified(ctx, f.against, &f.subject.input, o)
	if err != nil {
		return nil, err
	}
	revenue, err := restorability.CompareRevenue(d, allGold, rates)
	if err != nil {
		return nil, fmt.Errorf("cannot compare revenue with %s: %w", f.against, err)
	}
	return &revenue, nil
}

func (a *app) analyseRestorability(ctx context.Context, c *checkResult, mechanisms []restorability.Mechanism, o restorability.Options) error {
	defer a.statusLine("")
	analyzer, err := restorability.NewAnalyzer(ctx, c.design, o)
	if err != nil {
		if c.verdict.Valid {
			return err
		}
		return ctx.Err() // the verdict already says what is broken
	}
	for _, m := range mechanisms {
		if c.design.Model.Cyclic() && len(c.r2) > 0 { // cycles react alike under all
			same := *c.r2[0]
			same.Mechanism = m
			c.r2 = append(c.r2, &same)
			continue
		}
		a.statusLine(fmt.Sprintf("Cutting every pair of spans: %v", m))
		r2, err := analyzer.R2(ctx, m)
		if err != nil {
			return err
		}
		c.r2 = append(c.r2, r2)
	}
	if !c.design.Model.ByClass() || longestEconomyPath(c.design) == 0 {
		return nil
	}
	for _, policy := range restorability.Policies() {
		p, err := analyzer.Preemption(ctx, policy)
		if err != nil {
			return err
		}
		c.preemption = append(c.preemption, p)
	}
	return nil
}

// writePairs streams a row for each ordered pair that leaves units down under
// any mechanism.
func (c *checkResult) writePairs(w io.Writer) error {
	header := []any{"first", "second", "units"}
	for _, r2 := range c.r2 {
		header = append(header, "down_"+r2.Mechanism.String())
	}
	if slices.ContainsFunc(c.design.Spans, func(s design.Span) bool { return utf8.RuneCountInString(s.ID) < len(s.ID) }) {
		header[0] = "\uFEFFfirst" // or Excel garbles the names
	}
	rows := [][]any{header}
	for i, first := range c.design.Spans {
		for j, second := range c.design.Spans {
			if i == j || !slices.ContainsFunc(c.r2, func(r2 *restorability.R2) bool { return r2.Pair(i, j).Down > 0 }) {
				continue
			}
			row := []any{first.ID, second.ID, c.r2[0].Pair(i, j).Protected}
			for _, r2 := range c.r2 {
				row = append(row, r2.Pair(i, j).Down)
			}
			rows = append(rows, row)
		}
		if err := table.WriteCSV(w, rows); err != nil {
			return err
		}
		rows = rows[:0]
	}
	return nil
}
