//go:build unix

package highs

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestAnyDamageToTheCacheIsNoticed(t *testing.T) {
	openDiet(t) // which installs HiGHS if need be
	installed, _ := cacheFolder()
	whole, err := os.ReadFile(filepath.Join(installed, libraryNames()[0]))
	if err != nil {
		t.Skip("the HiGHS of this machine is not in the cache")
	}
	path := filepath.Join(machine(t, nil), libraryNames()[0])
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	middle := len(whole) / 2
	for name, data := range map[string][]byte{
		"whole": whole, "empty": nil, "cut short": whole[:middle], "garbage": []byte("not a library"),
		"a hole":  slices.Concat(whole[:middle], make([]byte, 4096), whole[middle+4096:]),
		"one bit": slices.Concat(whole[:middle], []byte{whole[middle] ^ 1}, whole[middle+1:]),
	} {
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		if cacheIsIntact() != (name == "whole") {
			t.Fatalf("%s: intact is %v", name, cacheIsIntact())
		}
		if name == "whole" {
			continue
		}
		if _, err := openLibrary(path); err == nil || !strings.Contains(err.Error(), "is damaged") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
