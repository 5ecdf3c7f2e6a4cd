//go:build unix

package benchmarks

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// runExample runs a script of examples/ with shell scripts in place of the
// cluster's programs. It returns what was printed, and the exit code.
func runExample(t *testing.T, programs map[string]string, script string, arguments ...string) (string, int) {
	folder := t.TempDir()
	for name, body := range programs {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+body+"\n"), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	command := exec.CommandContext(t.Context(), "sh", append([]string{filepath.Join("..", "examples", script)}, arguments...)...)
	command.Env = []string{"PATH=" + folder + ":/usr/bin:/bin", "STATE=" + folder}
	output, _ := command.CombinedOutput()
	return string(output), command.ProcessState.ExitCode()
}

func TestTheKubernetesWaitEndsHoweverTheJobDoes(t *testing.T) {
	for ending, want := range map[string]int{"echo SuccessCriteriaMet Complete": 0, "echo FailureTarget Failed": 1, "exit 1": 2} {
		output, code := runExample(t, map[string]string{
			"sleep": `test ! -e "$STATE/waited" && touch "$STATE/waited" || kill $PPID`,
			"kubectl": `case "$1 $2" in
				"get job/spanplan-bench") test ! -e "$STATE/waited" || ` + ending + ` ;;
				"get job/spanplan-merge") echo Complete ;;
				logs*) echo the table ;;
			esac`,
		}, "kubernetes/run.sh")
		if code != want || strings.Contains(output, "the table") != (want < 2) {
			t.Errorf("%s: exit code %d, want %d; output:\n%s", ending, code, want, output)
		}
	}
}

func TestSlurmTasksAreToldTheNumberOfShards(t *testing.T) {
	output, code := runExample(t, map[string]string{"spanplan": "", "sbatch": `echo "$*" >&2; echo 7`}, "slurm/submit.sh", "4", "smoke")
	if code != 0 || !strings.Contains(output, "--array=1-4 ../examples/slurm/shard.sbatch smoke --shard auto/4") {
		t.Errorf("exit code %d; output:\n%s", code, output)
	}
}
