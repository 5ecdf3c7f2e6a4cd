# run.sh applies this once the Job of bench.yaml has ended. Its log is the table of results.
apiVersion: batch/v1
kind: Job
metadata:
  name: spanplan-merge
spec:
  backoffLimit: 0
  template:
    spec:
      restartPolicy: Never
      securityContext:
        fsGroup: 1000
      containers:
        - name: merge
          image: spanplan:local
          workingDir: /results
          command: [spanplan, bench, merge, shard-1.jsonl, shard-2.jsonl, shard-3.jsonl, shard-4.jsonl, -o, results.jsonl]
          volumeMounts:
            - {name: results, mountPath: /results}
      volumes:
        - name: results
          persistentVolumeClaim: {claimName: spanplan-results}
