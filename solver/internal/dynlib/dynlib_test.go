package dynlib

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func folderWith(t *testing.T, contents string) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "libx.so"), []byte(contents), 0o600); err != nil {
		t.Fatal(err)
	}
	return folder
}

func loadUnlessBad(path string) (string, error) {
	data, err := os.ReadFile(path)
	if string(data) == "bad" {
		return "", errors.New("damaged")
	}
	return string(data), err
}

func TestSearchOrder(t *testing.T) {
	chosen, bad := folderWith(t, "chosen"), folderWith(t, "bad")
	s := Search{Variable: "LIBRARY_X", Names: []string{"libx.so"}}
	s.Folders = []string{t.TempDir(), bad, folderWith(t, "first"), folderWith(t, "second")}
	for place, want := range map[string]string{"": "first", chosen: "chosen", filepath.Join(chosen, "libx.so"): "chosen"} {
		t.Setenv(s.Variable, place)
		if got, err := First(s, loadUnlessBad); got != want {
			t.Errorf("with %q: got %q, %v; want %q", place, got, err, want)
		}
	}
	for _, place := range []string{bad, t.TempDir(), "missing"} {
		t.Setenv(s.Variable, place)
		if got, err := First(s, loadUnlessBad); err == nil || !strings.Contains(err.Error(), s.Variable) {
			t.Errorf("with %q: got %q, %v; want an error and no fallback", place, got, err)
		}
	}
}

func TestTruncatedLibraryIsAnErrorNotACrash(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only ELF files are checked")
	}
	whole, err := os.ReadFile("/bin/sh")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(folderWith(t, string(whole[:len(whole)/2])), "libx.so")
	if err := Bind(path, nil); err == nil || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v", err)
	}
}
