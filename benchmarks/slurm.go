package benchmarks

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
)

// slurmShard finds the shard of a task. A whole array numbers its tasks in order,
// wherever it starts. In an array that reruns some of the shards, a task's id is
// its shard, and their number is asked or else found in the others' results.
func slurmShard(getenv func(string) string, asked int, results string) (Shard, error) {
	id, idErr := wholeVariable(getenv, "SLURM_ARRAY_TASK_ID")
	tasks, tasksErr := wholeVariable(getenv, "SLURM_ARRAY_TASK_COUNT")
	first, firstErr := wholeVariable(getenv, "SLURM_ARRAY_TASK_MIN")
	if err := cmp.Or(idErr, tasksErr, firstErr); err != nil {
		return Shard{}, err
	}
	step, _ := strconv.Atoi(getenv("SLURM_ARRAY_TASK_STEP"))
	step = max(step, 1)
	last, err := strconv.Atoi(getenv("SLURM_ARRAY_TASK_MAX"))
	if err != nil {
		last = first + (tasks-1)*step
	}
	even := last == first+(tasks-1)*step && (id-first)%step == 0
	count := asked
	if fromStart := even && tasks > 1 && first <= 1 && step == 1; count == 0 && !fromStart {
		count = shardsSaved(results, id)
	}
	switch {
	case count == 0 && (!even || tasks == 1 && id > 1):
		return Shard{}, errors.New("the Slurm array holds only some of the shards, and does not say how many there are: give the shard as auto/N")
	case even && (count == 0 || count == tasks):
		return Shard{(id-first)/step + 1, tasks}, nil
	case first < 1 || last > count:
		return Shard{}, fmt.Errorf("the Slurm array has tasks from %d to %d, but the shards are 1 to %d: give each task the number of its shard", first, last, count)
	}
	return Shard{id, count}, nil
}

// shardsSaved returns the number of shards that is stated in the results of a
// shard, or failing that of the first other one that has any. It may be zero.
func shardsSaved(results string, index int) int {
	if !strings.Contains(results, shardMark) {
		return 0
	}
	const othersTried = 100
	for other := range othersTried + 1 {
		file, err := os.Open(Shard{Index: cmp.Or(other, index)}.Path(results))
		if err != nil {
			continue
		}
		var h Header
		err = json.NewDecoder(file).Decode(&h)
		if file.Close(); err == nil && h.Plan != nil {
			return h.Shard.Count
		}
	}
	return 0
}
