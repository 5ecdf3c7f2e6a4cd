#!/bin/sh
# Run the benchmark of bench.yaml, merge its shards, and print the table of results.
# Exits 1 if a shard or the merge failed.
set -eu
cd "$(dirname "$0")"

# ended JOB waits for a Job, and says whether it succeeded. "kubectl wait" takes
# one condition, so it would sit out its timeout on a Job that has failed.
ended() {
	while conditions=$(kubectl get "job/$1" -o 'jsonpath={.status.conditions[?(@.status=="True")].type}'); do
		case $conditions in
		*Failed*) return 1 ;;
		*Complete*) return 0 ;;
		esac
		sleep 10
	done
	exit 2 # kubectl has said why
}

status=0
kubectl apply -f bench.yaml
if ! ended spanplan-bench; then
	# A shard with a wrong answer fails, and its results must be merged all the same.
	echo "A shard failed. To see why: kubectl logs --selector job-name=spanplan-bench" >&2
	status=1
fi
kubectl delete --ignore-not-found job/spanplan-merge
kubectl apply -f merge.yaml
ended spanplan-merge || status=1
kubectl logs job/spanplan-merge
exit $status
