//go:build unix

package main

import (
	"bufio"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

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
	time.Sleep(time.Millisecond)
	_ = command.Process.Signal(os.Interrupt) // as timeout(1) does; the process may have ended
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

func TestCtrlCEndsASweepPlainly(t *testing.T) {
	solvertest.HiGHS(t)
	// Opening a named pipe waits for its reader, by when the program catches signals.
	pipe := filepath.Join(t.TempDir(), "network.json")
	network, err := exec.CommandContext(t.Context(), "spanplan", "convert", "mesh100").Output()
	if err := errors.Join(err, syscall.Mkfifo(pipe, 0o600)); err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), "spanplan", "sweep", pipe, "--budgets", "5%,10%,20%", "--gap", "0")
	var stderr strings.Builder
	command.Stderr = &stderr
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(os.WriteFile(pipe, network, 0o600), command.Process.Signal(os.Interrupt)); err != nil {
		t.Fatal(err)
	}
	_ = command.Wait() // the exit code is checked
	if want := "spanplan: interrupted, with 0 of 3 points found\n"; command.ProcessState.ExitCode() != 130 || stderr.String() != want {
		t.Errorf("got exit code %d and %q, want 130 and %q", command.ProcessState.ExitCode(), stderr.String(), want)
	}
}
