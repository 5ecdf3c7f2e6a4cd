// Package bench is the command "spanplan bench".
package bench

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"regexp"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/benchmarks"
	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/output"
)

// New returns the command.
func New(con *console.Console) *cobra.Command {
	return cmdline.WithSubcommands(&cobra.Command{
		Use:     "bench",
		GroupID: cmdline.GroupTools,
		Short:   "Measure solver times and gaps against known answers",
		Example: `  spanplan bench run smoke -o old.jsonl
  spanplan bench run smoke -o new.jsonl
  spanplan bench compare old.jsonl new.jsonl`,
	}, newRun(con), newCompare(con), newMerge(con))
}

func casePattern(text string) (*regexp.Regexp, error) {
	pattern, err := regexp.Compile(text)
	if err != nil {
		return nil, fmt.Errorf("--case: %w; give a regular expression, such as 'net-a|net-b'", err)
	}
	return pattern, nil
}

func newCompare(con *console.Console) *cobra.Command {
	var (
		out              = presenter{Console: con}
		options          benchmarks.CompareOptions
		cases, tolerance string
	)
	cmd := &cobra.Command{
		Use:   "compare OLD [NEW]",
		Short: "Compare two sets of results, or two configurations within one",
		Long: `Print shifted geometric means, speed-ups and the change in each case. It exits 1 on a
wrong answer, an error, a run that is missing, a lost solve or a worse gap. Being slower
never fails: new results need only match what the old had by half their time limit.

A configuration is called variant/solver/method, and any of its parts chooses it.`,
		Example: `  spanplan bench compare old.jsonl new.jsonl --format markdown
  spanplan bench compare speed.jsonl --old baseline --new default --profile profile.svg`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) < 1 || len(args) > 2 || len(args) == 1 && options.Old+options.New == "" {
				return fmt.Errorf("compare takes two results files, or one with --old and --new; see '%s --help'", cmd.CommandPath())
			}
			return nil
		},
		RunE: func(_ *cobra.Command, args []string) (err error) {
			if options.Tolerance, _, err = cmdline.ParseShare(tolerance); err != nil {
				return fmt.Errorf("--tolerance is %q: give a share, such as 0.002, or a percentage, such as 0.2%%", tolerance)
			}
			if !(options.Shift >= 0 && options.Shift <= 1e6) {
				return fmt.Errorf("--shift is %v: give seconds from 0 to 1000000", options.Shift)
			}
			if options.Cases, err = casePattern(cases); err != nil {
				return err
			}
			results, err := readAllResults(args)
			if err := cmp.Or(err, out.check(), con.Files.Read(args...)); err != nil {
				return err
			}
			return out.compare(results[0], results[len(results)-1], options)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&options.Old, "old", "", "take this `CONFIGURATION` of the old results, such as baseline or lp_solve/whole")
	flags.StringVar(&options.New, "new", "", "take this `CONFIGURATION` of the new results")
	flags.StringVar(&cases, "case", "", "compare only the cases whose names match `REGEXP`")
	flags.StringVar(&tolerance, "tolerance", fmt.Sprint(benchmarks.DefaultTolerance), "let a gap rise by this `SHARE`")
	flags.Float64Var(&options.Shift, "shift", benchmarks.DefaultShift, "add `SECONDS` to each time in the geometric means")
	out.add(cmd)
	return cmd
}

func newMerge(con *console.Console) *cobra.Command {
	out, path := presenter{Console: con}, ""
	cmd := &cobra.Command{
		Use:   "merge SHARD...",
		Short: "Join the results of every shard",
		Long: `Join the results of every shard, and show them as 'bench run' does. It refuses a shard
that is missing, repeated or unfinished, or that ran another plan, build or solver version.`,
		Example: "  spanplan bench merge shard-*.jsonl -o results.jsonl",
		RunE: func(_ *cobra.Command, args []string) error {
			shards, err := readAllResults(args)
			if err := cmp.Or(err, out.check(), checkResultsPath(path), con.Files.Write(path), con.Files.Read(args...)); err != nil {
				return err
			}
			merged, err := benchmarks.Merge(shards...)
			if err == nil && path != "" {
				err = atomicfile.Write(path, merged.Write)
			}
			if err != nil {
				return err
			}
			return out.showResults(merged)
		},
	}
	cmd.Flags().StringVarP(&path, "output", "o", "", "save the joined results in `FILE`")
	out.add(cmd)
	return cmd
}

func readAllResults(paths []string) ([]*benchmarks.Results, error) {
	all := make([]*benchmarks.Results, len(paths))
	for i, path := range paths {
		var err error
		if all[i], err = benchmarks.ReadResults(path); errors.Is(err, os.ErrNotExist) {
			return nil, fmt.Errorf("there is no file %s: give results saved by 'spanplan bench run -o'", path)
		} else if err != nil {
			return nil, err
		}
	}
	return all, nil
}

// checkResultsPath catches -o meant as --report, as it is in other commands.
func checkResultsPath(path string) error {
	if output.IsHTML(path) {
		return fmt.Errorf("-o saves the results as JSON Lines: for a page, give --report %s", path)
	}
	return nil
}
