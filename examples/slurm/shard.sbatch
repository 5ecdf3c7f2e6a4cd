#!/bin/sh
# One shard of a benchmark. spanplan reads which from Slurm's array variables.
# To rerun the third of four: sbatch --array=3 shard.sbatch SUITE --shard auto/4
#SBATCH --job-name=spanplan-bench
#SBATCH --cpus-per-task=2
#SBATCH --mem=2G
#SBATCH --time=04:00:00
#SBATCH --output=shard-%a.log
#SBATCH --open-mode=append
#SBATCH --requeue

exec spanplan bench run "$@" -o 'shard-{shard}.jsonl'
