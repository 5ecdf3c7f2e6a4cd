package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/benchmarks"
	"github.com/spanplan/spanplan/internal/atomicfile"
)

func init() { register(newBenchCommand) }

func newBenchCommand(a *app) *cobra.Command {
	return withSubcommands(&cobra.Command{
		Use:     "bench",
		GroupID: groupTools,
		Short:   "Measure solver times and gaps against known answers, and catch regressions",
		Example: `  spanplan bench run smoke -o old.jsonl
  spanplan bench run smoke -o new.jsonl
  spanplan bench compare old.jsonl new.jsonl`,
	}, newBenchRunCommand(a), newBenchCompareCommand(a), newBenchMergeCommand(a))
}

type benchRunFlags struct {
	benchOutput
	choices      benchmarks.Choices
	runner       benchmarks.Runner
	variants     []string
	cases, shard string
	timeLimit    timeLimit
	list         bool
}

func newBenchRunCommand(a *app) *cobra.Command {
	f := benchRunFlags{benchOutput: benchOutput{app: a}}
	cmd := &cobra.Command{
		Use:   "run SUITE",
		Short: "Run a suite, each case in its own process, and judge the answers",
		Long: `Run each case of a suite with each variant, solver, method and seed, one process at
a time. It exits 1 if a result contradicts a known answer, or a run ends in an error.
With -o, results are saved as they come, and the same command resumes a killed run.

SUITE is a JSON file, such as {"cases": [{"network": "my.json", "flags": "--model dfmc"}]},
or one of:
  smoke    small cases of most models, solved in seconds
  thesis   the published networks, with capacity bought by the unit
  modular  MSCP and MJCP on the published networks
  scale    SCP and DFMC on meshes of 60 to 300 nodes
  speed    dual-failure models, by cuts and by the textbook block form`,
		Example: `  spanplan bench run smoke
  spanplan bench run thesis --case '^cost239/' --method auto,whole --seed 1,2,3 -o results.jsonl
  spanplan bench run my-suite.json --variant default --variant exact='--gap 0' --profile profile.svg
  spanplan bench run thesis --shard 2/4 -o 'shard-{shard}.jsonl'`,
		Args: oneArg("SUITE"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd.Context(), args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.runner.Path, "output", "o", "", "append the results to `FILE`, in which {shard} stands for the shard's number")
	flags.BoolVar(&f.runner.Fresh, "fresh", false, "discard the results that are already in the file")
	flags.StringVar(&f.cases, "case", "", "run only the cases whose names match `REGEXP`")
	flags.StringSliceVar(&f.choices.Solvers, "solver", []string{"highs"}, "the `SOLVERS`: highs, lp_solve")
	flags.StringSliceVar(&f.choices.Methods, "method", []string{"auto"}, "the `METHODS`: auto, whole")
	flags.IntSliceVar(&f.choices.Seeds, "seed", []int{0}, "the `SEEDS`, such as 1,2,3")
	flags.StringArrayVar(&f.variants, "variant", nil, "run the `VARIANT` default, baseline, one of the suite's, or NAME='FLAGS'; may be repeated")
	flags.Var(&f.timeLimit, "time-limit", "give each run this `TIME`, in place of the suite's limit")
	flags.Lookup("time-limit").DefValue = ""
	flags.StringVar(&f.shard, "shard", "auto", "run shard `I/N`, from 1; auto follows a Slurm array, and auto/N a Kubernetes Indexed Job")
	flags.StringVar(&f.runner.Program, "program", "", "measure the spanplan executable at `PATH`, not this one")
	flags.BoolVar(&f.list, "list", false, "list the runs, and run none")
	f.add(cmd)
	return cmd
}

func (f *benchRunFlags) run(ctx context.Context, suite string) error {
	plan, planErr := f.plan(suite)
	shard, shardErr := benchmarks.ParseShard(f.shard, os.Getenv)
	if err := cmp.Or(planErr, shardErr, f.check(), checkResultsPath(f.runner.Path)); err != nil {
		return err
	}
	if f.list {
		return f.printRuns(plan.Runs(shard))
	}
	f.runner.Path = strings.ReplaceAll(f.runner.Path, "{shard}", strconv.Itoa(shard.Index))
	if err := cmp.Or(f.files.Write(f.runner.Path), f.files.Read(suite, f.runner.Program)); err != nil {
		return err
	}
	if err := f.prepare(ctx, plan, shard); err != nil {
		return err
	}
	ran := 0
	f.runner.Starting = func(run benchmarks.Run, position, total int) {
		f.statusLine(fmt.Sprintf("[%d/%d] %.60s", position, total, printable(run.Case)))
	}
	f.runner.Finished = func(r benchmarks.Record, position, total int) {
		ran++
		f.statusLine("")
		f.notef("[%d/%d] %s in %s s", position, total, printable(fmt.Sprintf("%s: %s", r.Run, runStatus(r))), runSeconds(r.Seconds))
	}
	results, err := f.runner.Run(ctx, plan, shard)
	f.statusLine("")
	if errors.Is(err, context.Canceled) && f.runner.Path != "" {
		return exitError{exitInterrupted, fmt.Errorf("interrupted; the same command, without --fresh, resumes %s", f.runner.Path)}
	} else if err != nil {
		return err
	}
	if kept := len(results.Records) - ran; kept > 0 {
		f.notef("Kept %s from %s; --fresh runs them again.", count(kept, "earlier result"), f.runner.Path)
	}
	return f.showResults(results)
}

func (f *benchRunFlags) plan(arg string) (*benchmarks.Plan, error) {
	load := benchmarks.Builtin
	if info, err := os.Stat(arg); err == nil && !info.IsDir() {
		load = benchmarks.ReadSuite
	}
	suite, err := load(arg)
	if err != nil {
		return nil, err
	}
	for _, text := range f.variants {
		variant, err := suite.Variant(text)
		if err != nil {
			return nil, fmt.Errorf("--variant: %w", err)
		}
		f.choices.Variants = append(f.choices.Variants, variant)
	}
	if f.choices.Cases, err = casePattern(f.cases); err != nil {
		return nil, err
	}
	f.choices.TimeLimit = time.Duration(f.timeLimit)
	if err := f.files.Read(filesOf(suite)...); err != nil {
		return nil, err
	}
	return benchmarks.NewPlan(suite, f.choices)
}

// filesOf lists the words of a suite's cases that could name a file.
func filesOf(suite *benchmarks.Suite) (paths []string) {
	for _, c := range suite.Cases {
		for _, word := range append([]string{c.Network}, c.Flags...) {
			if _, value, joined := strings.Cut(word, "="); joined && strings.HasPrefix(word, "--") {
				word = value
			}
			if !filepath.IsAbs(word) {
				word = filepath.Join(suite.Dir, word)
			}
			paths = append(paths, word)
		}
	}
	return paths
}

func casePattern(text string) (*regexp.Regexp, error) {
	pattern, err := regexp.Compile(text)
	if err != nil {
		return nil, fmt.Errorf("--case: %w; give a regular expression, such as 'net-a|net-b'", err)
	}
	return pattern, nil
}

// prepare installs the solvers before any clock starts.
func (f *benchRunFlags) prepare(ctx context.Context, plan *benchmarks.Plan, shard benchmarks.Shard) (err error) {
	if shard.Count > 1 {
		f.notef("Shard %s of suite %s.", shard, printable(plan.Suite))
	}
	if f.runner.Program != "" {
		return nil
	}
	for _, config := range plan.Configs {
		if _, err := f.loadSettings(ctx, &problemFlags{solver: config.Solver, method: config.Method, gap: "0"}); err != nil {
			return err
		}
	}
	f.runner.Program, err = os.Executable()
	return err
}

func newBenchCompareCommand(a *app) *cobra.Command {
	var (
		out              = benchOutput{app: a}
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
			if options.Tolerance, _, err = parseShare(tolerance); err != nil {
				return fmt.Errorf("--tolerance is %q: give a share, such as 0.002, or a percentage, such as 0.2%%", tolerance)
			}
			if !(options.Shift >= 0 && options.Shift <= 1e6) {
				return fmt.Errorf("--shift is %v: give seconds from 0 to 1000000", options.Shift)
			}
			if options.Cases, err = casePattern(cases); err != nil {
				return err
			}
			results, err := readAllResults(args)
			if err := cmp.Or(err, out.check(), a.files.Read(args...)); err != nil {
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

func newBenchMergeCommand(a *app) *cobra.Command {
	out, path := benchOutput{app: a}, ""
	cmd := &cobra.Command{
		Use:   "merge SHARD...",
		Short: "Join the results of every shard",
		Long: `Join the results of every shard, and show them as 'bench run' does. It refuses a shard
that is missing, repeated or unfinished, or that ran another plan, build or solver version.`,
		Example: "  spanplan bench merge shard-*.jsonl -o results.jsonl",
		RunE: func(_ *cobra.Command, args []string) error {
			shards, err := readAllResults(args)
			if err := cmp.Or(err, out.check(), checkResultsPath(path), a.files.Write(path), a.files.Read(args...)); err != nil {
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
