//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/solver/solvertest"
)

func TestCtrlCSavesTheBestDesign(t *testing.T) {
	solvertest.HiGHS(t)
	file := filepath.Join(t.TempDir(), "design.json")
	command := exec.CommandContext(t.Context(), "spanplan", "design", "net-b", "--model", "mjcp", "--modules", "12:12,24:18,48:28", "--progress-json", "-o", file)
	progress, err := command.StderrPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	for lines := bufio.NewScanner(progress); lines.Scan(); {
		if strings.Contains(lines.Text(), `"objective":`) && !strings.Contains(lines.Text(), `"objective":null`) {
			break
		}
	}
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	_, _ = io.Copy(io.Discard, progress)
	if err := command.Wait(); command.ProcessState.ExitCode() != 130 {
		t.Errorf("got %v, want exit code 130", err)
	}
	if saved, err := os.ReadFile(file); err != nil || !strings.Contains(string(saved), `"status": "interrupted"`) {
		t.Errorf("the saved design is not marked as interrupted: %v", err)
	}
	if output, err := exec.CommandContext(t.Context(), "spanplan", "check", file).CombinedOutput(); err != nil {
		t.Errorf("check: %v: %s", err, output)
	}
}
