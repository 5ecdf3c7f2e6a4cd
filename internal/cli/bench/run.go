package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/benchmarks"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/study/benchtable"
	"github.com/spanplan/spanplan/internal/words"
)

type runOptions struct {
	presenter
	choices      benchmarks.Choices
	runner       benchmarks.Runner
	variants     []string
	cases, shard string
	folder       string
	timeLimit    cmdline.TimeLimit
	list         bool
}

func newRun(con *console.Console) *cobra.Command {
	f := runOptions{presenter: presenter{Console: con}}
	cmd := &cobra.Command{
		Use:   "run SUITE",
		Short: "Run a suite, each case in its own process, and judge the answers",
		Long: `Run each case of a suite with each variant, solver, method and seed, one process at
a time. It exits 1 if a result contradicts a known answer, or a run ends in an error.
With -o, results are saved as they come, and the same command resumes a killed run.

SUITE is a JSON file, such as {"cases": [{"network": "my.json", "flags": "--model dfmc"}]},
or one of:
  smoke       small cases of most models, solved in seconds
  thesis      the published networks, with capacity bought by the unit
  modular     MSCP and MJCP on the published networks
  end-to-end  1+1, shared backup, path restoration and rerouting
  scale       SCP and DFMC on meshes of 60 to 300 nodes
  sndlib      four of SNDlib's problems with proven optima; needs --folder
  speed       dual-failure models, by cuts and by the textbook block form`,
		Example: `  spanplan bench run smoke
  spanplan bench run thesis --case '^cost239/' --method auto,whole --seed 1,2,3 -o results.jsonl
  spanplan bench run my-suite.json --variant default --variant exact='--gap 0' --profile profile.svg
  spanplan bench run thesis --shard 2/4 -o 'shard-{shard}.jsonl'`,
		Args: cmdline.OneArg("SUITE"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd.Context(), args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.runner.Path, "output", "o", "", "append the results to `FILE`, in which {shard} stands for the shard's number")
	flags.BoolVar(&f.runner.Fresh, "fresh", false, "discard the results that are already in the file")
	flags.StringVar(&f.cases, "case", "", "run only the cases whose names match `REGEXP`")
	flags.StringVar(&f.folder, "folder", "", "find the cases' files in `FOLDER`, and not beside the suite")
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

func (f *runOptions) run(ctx context.Context, suite string) error {
	plan, planErr := f.plan(suite)
	shard, shardErr := benchmarks.FindShard(f.shard, f.runner.Path, os.Getenv)
	if err := cmp.Or(planErr, shardErr, f.check(), checkResultsPath(f.runner.Path)); err != nil {
		return err
	}
	if f.list {
		return f.printRuns(plan.Runs(shard))
	}
	f.runner.Path = shard.Path(f.runner.Path)
	if err := cmp.Or(f.Files.Write(f.runner.Path), f.Files.Read(suite, f.runner.Program)); err != nil {
		return err
	}
	if err := f.prepare(ctx, plan, shard); err != nil {
		return err
	}
	ran := 0
	f.runner.Starting = func(run benchmarks.Run, position, total int) {
		f.StatusLine(fmt.Sprintf("[%d/%d] %.60s", position, total, words.Printable(run.Case)))
	}
	f.runner.Finished = func(r benchmarks.Record, position, total int) {
		ran++
		f.StatusLine("")
		f.Notef("[%d/%d] %s in %s s", position, total, words.Printable(fmt.Sprintf("%s: %s", r.Run, benchtable.RunStatus(r))), benchtable.Seconds(r.Seconds))
	}
	results, err := f.runner.Run(ctx, plan, shard)
	f.StatusLine("")
	switch {
	case errors.Is(err, benchmarks.ErrCannotResume):
		return fmt.Errorf("%w with --fresh", err)
	case errors.Is(err, context.Canceled) && f.runner.Path != "":
		return console.ExitError{Code: console.ExitInterrupted, Err: fmt.Errorf("interrupted; the same command, without --fresh, resumes %s", f.runner.Path)}
	case err != nil:
		return err
	}
	if kept := len(results.Records) - ran; kept > 0 {
		f.Notef("Kept %s from %s; --fresh runs them again.", words.Count(kept, "earlier result"), f.runner.Path)
	}
	return f.showResults(results)
}

func (f *runOptions) plan(arg string) (*benchmarks.Plan, error) {
	load := benchmarks.Builtin
	if info, err := os.Stat(arg); err == nil && !info.IsDir() {
		load = benchmarks.ReadSuite
	}
	suite, err := load(arg)
	if err != nil {
		return nil, err
	}
	builtin := suite.Dir == ""
	suite.Dir = cmp.Or(f.folder, suite.Dir)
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
	if err := f.Files.Read(filesOf(suite)...); err != nil {
		return nil, err
	}
	plan, err := benchmarks.NewPlan(suite, f.choices)
	if err == nil && builtin && !f.list {
		err = f.findFiles(plan)
	}
	return plan, err
}

// findFiles refuses a built-in suite whose networks are files that the user must bring.
func (f *runOptions) findFiles(plan *benchmarks.Plan) error {
	var missing []string
	for _, c := range plan.Cases {
		if _, err := os.Stat(filepath.Join(f.folder, c.Network)); err != nil && filepath.Ext(c.Network) == ".txt" {
			missing = append(missing, c.Network)
		}
	}
	switch {
	case missing == nil:
		return nil
	case f.folder == "":
		return fmt.Errorf("suite %s reads %s, which spanplan does not come with: name their folder with --folder", plan.Suite, words.Listed(missing))
	}
	return fmt.Errorf("the folder %s lacks %s: add what is missing, or choose other cases with --case", f.folder, words.Listed(missing))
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

// prepare installs the solvers before any clock starts.
func (f *runOptions) prepare(ctx context.Context, plan *benchmarks.Plan, shard benchmarks.Shard) (err error) {
	if shard.Count > 1 {
		f.Notef("Shard %s of suite %s.", shard, words.Printable(plan.Suite))
	}
	if f.runner.Program != "" {
		return nil
	}
	for _, config := range plan.Configs {
		if _, err := solving.LoadSettings(ctx, f.Console, &solving.Flags{Solver: config.Solver, Method: config.Method, Gap: "0"}); err != nil {
			return err
		}
	}
	f.runner.Program, err = os.Executable()
	return err
}
