package benchmarks

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

const maxShards = 100_000

// Shard is one machine's share of a plan: the Index-th of Count, counting from 1.
// The zero value, like 1/1, is the whole plan.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

var wholePlan = Shard{1, 1}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// shardMark stands for a shard's number in the name of its results file.
const shardMark = "{shard}"

// Path returns a file's name with the shard's number in place of each {shard}.
func (s Shard) Path(name string) string {
	return strings.ReplaceAll(name, shardMark, strconv.Itoa(s.Index))
}

func (s Shard) takes(position int) bool { return s.Count <= 1 || position%s.Count == s.Index-1 }

func (s Shard) validate() error {
	if s.Index < 1 || s.Index > s.Count || s.Count > maxShards {
		return fmt.Errorf("there is no shard %s: give I/N with I from 1 to N, and N at most %d", s, maxShards)
	}
	return nil
}

// ParseShard reads "I/N", "auto" or "auto/N". With auto, the shard is the task
// of a Slurm job array or the index of a Kubernetes Indexed Job, found through
// getenv. Kubernetes does not pass on the number of shards, so it needs auto/N.
// So does a Slurm array that reruns only some shards. Under neither, plain auto
// is the whole plan.
func ParseShard(text string, getenv func(string) string) (Shard, error) {
	return FindShard(text, "", getenv)
}

// FindShard is ParseShard for a run that saves its results under a name as
// [Shard.Path] takes it. A Slurm array that reruns only some shards can then
// learn their number from the results that are already there.
func FindShard(text, results string, getenv func(string) string) (Shard, error) {
	index, count, hasCount := strings.Cut(text, "/")
	var s Shard
	var indexErr, countErr error
	s.Index, indexErr = strconv.Atoi(index)
	s.Count, countErr = strconv.Atoi(count)
	if text != "auto" && (index != "auto" && indexErr != nil || countErr != nil || s.Count < 1) {
		return s, fmt.Errorf("cannot read the shard %q: give I/N as in 2/4, auto/N or auto", text)
	}
	var err error
	switch {
	case index != "auto":
	case getenv("SLURM_ARRAY_TASK_ID") != "":
		s, err = slurmShard(getenv, s.Count, results)
	case getenv("JOB_COMPLETION_INDEX") != "" && !hasCount:
		err = errors.New("JOB_COMPLETION_INDEX does not say how many shards there are: give the shard as auto/N, with the Job's completions for N")
	case getenv("JOB_COMPLETION_INDEX") != "":
		s.Index, err = wholeVariable(getenv, "JOB_COMPLETION_INDEX")
		s.Index++
	case hasCount:
		err = fmt.Errorf("the shard %s needs SLURM_ARRAY_TASK_ID or JOB_COMPLETION_INDEX, and neither is set: give it as I/N", text)
	default:
		s = wholePlan
	}
	return s, cmp.Or(err, s.validate())
}

func wholeVariable(getenv func(string) string, name string) (int, error) {
	n, err := strconv.Atoi(getenv(name))
	if err != nil {
		return 0, fmt.Errorf("%s is %q, not a whole number: set it, or give the shard as I/N", name, getenv(name))
	}
	return n, nil
}
