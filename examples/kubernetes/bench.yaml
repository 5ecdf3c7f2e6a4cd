# A benchmark in four shards, as an Indexed Job. Build the project's Dockerfile,
# push the image where the cluster can pull it, and name it here and in merge.yaml.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: spanplan-results
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 1Gi
---
apiVersion: batch/v1
kind: Job
metadata:
  name: spanplan-bench
spec:
  completionMode: Indexed
  completions: 4 # must be the N of --shard auto/N
  parallelism: 4
  # A pod that is evicted or killed resumes from its file, and the other shards go on.
  backoffLimitPerIndex: 3
  podFailurePolicy:
    rules:
      # A wrong answer, or bad input, will not mend on a second try.
      - action: FailIndex
        onExitCodes: {operator: In, values: [1, 2]}
  template:
    spec:
      restartPolicy: Never
      securityContext:
        fsGroup: 1000
      containers:
        - name: bench
          image: spanplan:local
          command: [spanplan, bench, run, thesis, --shard, auto/4, -o, "/results/shard-{shard}.jsonl"]
          # Equal requests and limits keep times comparable.
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {cpu: "2", memory: 2Gi}
          volumeMounts:
            - {name: results, mountPath: /results}
      volumes:
        - name: results
          persistentVolumeClaim: {claimName: spanplan-results}
