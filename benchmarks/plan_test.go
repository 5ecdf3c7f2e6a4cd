package benchmarks

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestAVariantsOwnMethodIsNotCrossed(t *testing.T) {
	plan := must(NewPlan(must(Builtin("speed")), Choices{Methods: []string{"auto", "whole"}, Seeds: []int{1, 2, 1}, Cases: regexp.MustCompile("net-a/df")}))
	var names []string
	for _, c := range plan.Configs {
		names = append(names, c.Name)
	}
	const want = "baseline/highs/whole routes20/highs/auto routes20/highs/whole default/highs/auto default/highs/whole"
	if runs := plan.Runs(Shard{}); strings.Join(names, " ") != want || len(runs) != 2*2*5 {
		t.Errorf("%d runs of %v", len(runs), names)
	}
}

func TestAKnownAnswerAppliesOnlyToTheSameProblem(t *testing.T) {
	problem := Case{Flags: Flags{"--model", "dfmc", "--routes", "20"}, Known: Known{Infeasible: true}}
	for flags, applies := range map[string]bool{
		"": true, "--gap 0 --solver lp_solve": true, "--routes=20 --method whole --relax-flows": true,
		"--routes 10": false, "--skip-unprotectable": false, "--relax-flows --max-hops 4": false,
	} {
		if got := (job{problem: problem, config: Config{Flags: strings.Fields(flags)}}).known().Infeasible; got != applies {
			t.Errorf("with %q the answer applies: %v", flags, got)
		}
	}
}

func TestShardsShareOutEveryRunOnce(t *testing.T) {
	suite := must(Builtin("speed"))
	rapid.Check(t, func(t *rapid.T) {
		plan := must(NewPlan(suite, Choices{Seeds: rapid.SliceOfN(rapid.Int(), 0, 4).Draw(t, "seeds")}))
		count, all := rapid.IntRange(1, 40).Draw(t, "shards"), plan.Runs(Shard{})
		var shared []Run
		for i := 1; i <= count; i++ {
			runs := plan.Runs(Shard{i, count})
			if len(runs)%len(plan.Configs) != 0 || len(runs) > len(all)/count+len(plan.Configs) {
				t.Fatalf("shard %d has %d of %d runs", i, len(runs), len(all))
			}
			shared = append(shared, runs...)
		}
		if len(shared) != len(all) || slices.ContainsFunc(all, func(r Run) bool { return !slices.Contains(shared, r) }) {
			t.Fatalf("the shards have %v", shared)
		}
	})
}

func slurm(id, first, last, step, count int) map[string]string {
	env := map[string]string{}
	for name, value := range map[string]int{"ID": id, "MIN": first, "MAX": last, "STEP": step, "COUNT": count} {
		env["SLURM_ARRAY_TASK_"+name] = fmt.Sprint(value)
	}
	return env
}

func TestARerunLearnsTheNumberOfShardsFromTheirResults(t *testing.T) {
	results := filepath.Join(t.TempDir(), "shard-{shard}.jsonl")
	if err := os.WriteFile(Shard{2, 4}.Path(results), []byte(`{"shard": {"index": 2, "count": 4}, "plan": {}}`), 0o600); err != nil {
		t.Fatal(err)
	}
	for want, env := range map[Shard]map[string]string{
		{3, 4}: slurm(3, 3, 3, 1, 1),
		{1, 4}: slurm(1, 1, 1, 1, 1),
		{4, 4}: slurm(4, 3, 4, 1, 2),
		{2, 2}: slurm(2, 1, 2, 1, 2), // a new array, in fewer shards
	} {
		if got, err := FindShard("auto", results, func(name string) string { return env[name] }); err != nil || got != want {
			t.Errorf("%v gave %v and error %v, want %v", env, got, err, want)
		}
	}
}

func TestParseShard(t *testing.T) {
	pod := map[string]string{"JOB_COMPLETION_INDEX": "2"}
	for _, c := range []struct {
		text string
		env  map[string]string
		want string
	}{
		{"auto", nil, "1/1"},
		{"2/4", slurm(1, 1, 9, 1, 9), "2/4"},
		{"auto", slurm(0, 0, 3, 1, 4), "1/4"},
		{"auto/4", slurm(4, 1, 4, 1, 4), "4/4"},
		{"auto", slurm(20, 10, 30, 5, 5), "3/5"},
		{"auto/3", pod, "3/3"},
		{"auto/4", slurm(3, 3, 3, 1, 1), "3/4"},
		{"auto/8", slurm(2, 1, 7, 1, 3), "2/8"},
		{"auto/3", slurm(4, 1, 4, 1, 4), "the shards are 1 to 3"},
		{"auto/4", slurm(0, 0, 0, 1, 1), "the shards are 1 to 4"},
		{"auto/0", slurm(1, 1, 4, 1, 4), "cannot read"},
		{"auto", slurm(1, 1, 1, 1, 1), "1/1"},
		{"auto", slurm(3, 3, 3, 1, 1), "give the shard as auto/N"},
		{"auto", slurm(2, 1, 7, 1, 3), "give the shard as auto/N"},
		{"auto", map[string]string{"SLURM_ARRAY_TASK_ID": "1"}, "SLURM_ARRAY_TASK_COUNT is"},
		{"auto", pod, "does not say how many"},
		{"auto/2", pod, "no shard 3/2"},
		{"auto/2", nil, "neither is set"},
		{"0/4", nil, "from 1 to N"},
		{"2", nil, "cannot read"},
		{"x/2", nil, "cannot read"},
	} {
		shard, err := ParseShard(c.text, func(name string) string { return c.env[name] })
		if err == nil && shard.String() != c.want || err != nil && (!strings.Contains(err.Error(), c.want) || len(c.want) == len("1/1")) {
			t.Errorf("%s in %v gave %v and error %v, want %s", c.text, c.env, shard, err, c.want)
		}
	}
}

func TestEndToEndSwitchesMakeAnotherProblem(t *testing.T) {
	suite := must(Builtin("end-to-end"))
	for text, same := range map[string]bool{
		"whole": true, "again=--failures nodes --gap 0": true,
		"a=--joint": false, "b=--stub-release --gap 0": false, "c=--unsplit": false, "d=--working-routes all": false,
	} {
		choices := Choices{Variants: []Variant{must(suite.Variant(text))}, Cases: regexp.MustCompile("^cost239/path-nodes$")}
		if known := must(NewPlan(suite, choices)).jobs(wholePlan)[0].known(); (known.Upper != nil) != same {
			t.Errorf("%s: the known answer is %+v", text, known)
		}
	}
}
