#!/bin/sh
# Run a benchmark as a Slurm job array, and merge its shards when all have ended.
#
#   sh submit.sh SHARDS SUITE [flags of "spanplan bench run"]
#
# Run it in a folder that the nodes share, with spanplan on the PATH. The same
# command resumes an unfinished benchmark. Set SBATCH_PARTITION, SBATCH_ACCOUNT
# or SBATCH_TIMELIMIT as your cluster needs.
set -eu

if [ $# -lt 2 ]; then
	echo "usage: sh $0 SHARDS SUITE [FLAG...]" >&2
	exit 2
fi
shards=$1
shift

# Find mistakes, and install HiGHS, before anything waits in the queue.
spanplan bench run "$@" --shard "1/$shards" --list >/dev/null
spanplan solvers install >/dev/null

array=$(sbatch --parsable --array="1-$shards" "$(dirname "$0")/shard.sbatch" "$@" --shard "auto/$shards")
array=${array%%;*}

# A shard with a wrong answer exits 1, and its results must be merged all the same.
merge=$(sbatch --parsable --dependency="afterany:$array" --job-name=spanplan-merge --output=merge.log \
	--wrap='spanplan bench merge shard-*.jsonl -o results.jsonl')
echo "Job $array runs the shards. Job ${merge%%;*} will then write results.jsonl and merge.log."
