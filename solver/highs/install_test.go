//go:build unix

package highs

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// unpacks is what an installer does that succeeds.
const unpacks = `case "$*" in *--require-hashes*) ;; *) exit 9 ;; esac
for word; do case $last in --dest | --target) dist=$word/highsbox/highs_dist ;; esac; last=$word; done
grep -q hash=sha256 "$last" || exit 9
mkdir -p $dist/lib $dist/share/doc/HIGHS
echo whole | tee $dist/lib/libhighs.so $dist/lib/libhighs.dylib $dist/share/doc/HIGHS/LICENSE.txt`

// machine gives the test an empty cache, and no programs but these shell scripts.
// It returns the cache folder of HiGHS.
func machine(t *testing.T, scripts map[string]string) string {
	t.Helper()
	home := t.TempDir()
	for name, body := range scripts {
		script := "#!/bin/sh\nPATH=/usr/bin:/bin\ncase \"$*\" in *--help) exit 0 ;; esac\n" + body + "\n"
		if err := os.WriteFile(filepath.Join(home, name), []byte(script), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	for _, variable := range []string{"HOME", "XDG_CACHE_HOME", "PATH"} {
		t.Setenv(variable, home)
	}
	folder, _ := cacheFolder()
	return folder
}

func holdsLibrary(folder string) func() bool {
	return func() bool {
		data, _ := os.ReadFile(filepath.Join(folder, libraryNames()[0]))
		return string(data) == "whole\n"
	}
}

func leftovers(folder string) []string {
	paths, _ := filepath.Glob(folder + partial + "*")
	return paths
}

func TestInstallUsesWhicheverInstallerWorks(t *testing.T) {
	for name, scripts := range map[string]map[string]string{
		"python3":              {"python3": unpacks},
		"pip alone":            {"pip": unpacks},
		"uv alone":             {"uv": unpacks},
		"uv after pip's error": {"pip": "exit 1", "uv": unpacks},
	} {
		t.Run(name, func(t *testing.T) {
			folder := machine(t, scripts)
			if err := install(t.Context(), Options{}, holdsLibrary(folder)); err != nil || !holdsLibrary(folder)() {
				t.Errorf("not installed: %v", err)
			}
		})
	}
}

func TestInstallFailuresGiveTheRemedy(t *testing.T) {
	for want, scripts := range map[string]map[string]string{
		"neither pip nor uv":  nil,
		"HASHES DO NOT MATCH": {"pip": "echo HASHES DO NOT MATCH >&2; exit 1"},
	} {
		folder := machine(t, scripts)
		err := install(t.Context(), Options{}, holdsLibrary(folder))
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "spanplan solvers install") {
			t.Errorf("got %v, want %q and the remedy", err, want)
		}
		if _, err := os.Stat(folder); err == nil || leftovers(folder) != nil {
			t.Error("a failed installation left a folder")
		}
	}
}

func TestFirstRunsAtOnceInstallOnce(t *testing.T) {
	folder := machine(t, map[string]string{"pip": unpacks})
	notices := make(chan string, 4)
	var runs sync.WaitGroup
	for range cap(notices) {
		runs.Go(func() {
			err := install(t.Context(), Options{Notify: func(line string) { notices <- line }}, holdsLibrary(folder))
			if err != nil || !holdsLibrary(folder)() {
				t.Errorf("not installed: %v", err)
			}
		})
	}
	runs.Wait()
	if len(notices) != 1 {
		t.Errorf("%d installations", len(notices))
	}
}

func TestInterruptedInstallLeavesNothing(t *testing.T) {
	folder := machine(t, map[string]string{"pip": unpacks + "\nexec sleep 600"})
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	err := install(ctx, Options{}, holdsLibrary(folder))
	if !errors.Is(err, context.DeadlineExceeded) || holdsLibrary(folder)() || leftovers(folder) != nil {
		t.Errorf("got %v, and left %v", err, leftovers(folder))
	}
}

func TestInstallMendsWhatAKilledRunLeft(t *testing.T) {
	folder := machine(t, map[string]string{"pip": unpacks})
	if err := errors.Join(
		os.MkdirAll(folder+partial+"1/wheel", 0o700),
		os.Mkdir(folder, 0o700),
		os.WriteFile(filepath.Join(folder, libraryNames()[0]), []byte("wh"), 0o600),
	); err != nil {
		t.Fatal(err)
	}
	if err := install(t.Context(), Options{}, holdsLibrary(folder)); err != nil || !holdsLibrary(folder)() || leftovers(folder) != nil {
		t.Errorf("got %v, and left %v", err, leftovers(folder))
	}
}
