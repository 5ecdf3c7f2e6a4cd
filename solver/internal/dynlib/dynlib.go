// Package dynlib finds shared libraries and binds their functions at run time.
package dynlib

import (
	"debug/elf"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/ebitengine/purego"
)

var errNotFound = errors.New("not found")

// Bind loads the library at path, and points each function variable at the
// symbol that is its key. The library stays loaded for good.
func Bind(path string, functions map[string]any) error {
	if err := checkWhole(path); err != nil {
		return err
	}
	library, err := open(path)
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(functions)) {
		address, err := symbol(library, name)
		if err != nil {
			return fmt.Errorf("%s has no function %s: it is another library, or too old", path, name)
		}
		purego.RegisterFunc(functions[name], address)
	}
	return nil
}

// checkWhole refuses a truncated ELF file, on which the system's loader would
// kill the process rather than return an error.
func checkWhole(path string) error {
	info, err := os.Stat(path)
	if err != nil || runtime.GOOS != "linux" {
		return err
	}
	file, err := elf.Open(path)
	if err != nil {
		return fmt.Errorf("%s is not a whole shared library: %w", path, err)
	}
	defer file.Close()
	for _, segment := range file.Progs {
		if segment.Off+segment.Filesz > uint64(info.Size()) {
			return fmt.Errorf("%s is cut short", path)
		}
	}
	return nil
}

// Search says where to look for a library.
type Search struct {
	// Variable names the environment variable that, if set, gives the only
	// file or folder to look in.
	Variable string
	// Names are the names that the library's file may have.
	Names []string
	// Folders are tried in order.
	Folders []string
}

// Overridden says whether the user has named the library's place.
func (s Search) Overridden() bool { return os.Getenv(s.Variable) != "" }

// First returns the first library that load accepts.
func First[T any](s Search, load func(path string) (T, error)) (T, error) {
	if !s.Overridden() {
		return first(s.filesIn(s.Folders...), load)
	}
	place := os.Getenv(s.Variable)
	files := []string{place}
	if info, err := os.Stat(place); err == nil && info.IsDir() {
		files = s.filesIn(place, filepath.Join(place, "lib"), filepath.Join(place, "lib64"), filepath.Join(place, "bin"))
	}
	library, err := first(files, load)
	if err != nil {
		err = fmt.Errorf("%s is set to %q, which gives no usable library (%w); correct it or unset it", s.Variable, place, err)
	}
	return library, err
}

// first reports the earliest failure, since that file was the one most wanted.
func first[T any](files []string, load func(path string) (T, error)) (library T, failure error) {
	failure = errNotFound
	for i, file := range files {
		path, err := filepath.Abs(file)
		if err == nil {
			library, err = load(path)
		}
		if err == nil {
			return library, nil
		}
		if i == 0 {
			failure = err
		}
	}
	return library, failure
}

func (s Search) filesIn(folders ...string) []string {
	var files []string
	for _, folder := range folders {
		for _, name := range s.Names {
			if _, err := os.Stat(filepath.Join(folder, name)); err == nil {
				files = append(files, filepath.Join(folder, name))
			}
		}
	}
	return files
}

// BesideExecutable returns the program's own folder and the lib folder in it.
func BesideExecutable() []string {
	path, err := os.Executable()
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err != nil {
		return nil
	}
	return []string{filepath.Dir(path), filepath.Join(filepath.Dir(path), "lib")}
}

// SystemFolders returns where the system, Homebrew and conda keep libraries.
func SystemFolders() []string {
	var folders []string
	add := func(variable string, below ...string) {
		for _, folder := range filepath.SplitList(os.Getenv(variable)) {
			// A relative entry would load code from wherever the user happens to be.
			if filepath.IsAbs(folder) {
				folders = append(folders, filepath.Join(append([]string{folder}, below...)...))
			}
		}
	}
	switch runtime.GOOS {
	case "windows":
		add("PATH")
		add("CONDA_PREFIX", "Library", "bin")
		return folders
	case "darwin":
		add("DYLD_LIBRARY_PATH")
		folders = append(folders, "/usr/local/lib", "/opt/homebrew/lib", "/opt/local/lib")
	default:
		add("LD_LIBRARY_PATH")
		machine := map[string]string{"amd64": "x86_64", "arm64": "aarch64"}[runtime.GOARCH]
		folders = append(folders, "/usr/local/lib", "/usr/local/lib64", "/usr/lib/"+machine+"-linux-gnu",
			"/usr/lib64", "/usr/lib", "/home/linuxbrew/.linuxbrew/lib")
	}
	add("HOMEBREW_PREFIX", "lib")
	add("CONDA_PREFIX", "lib")
	return folders
}
