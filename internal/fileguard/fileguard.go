// Package fileguard keeps a command from writing over a file that it reads, or
// writing two things to one file.
//
// A command declares each file before it starts any long work. The order does
// not matter: of two declarations that clash, the second fails. Files are
// compared by identity, so links and other spellings of a path make no difference.
package fileguard

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/internal/atomicfile"
)

// Guard holds the files of one command. The zero value knows no standard streams.
type Guard struct {
	stdin, stdout   fs.FileInfo // nil unless redirected to an ordinary file
	inputs, outputs []file
}

// New returns a Guard that also sees where the standard streams are redirected.
func New(stdin, stdout *os.File) *Guard {
	return &Guard{stdin: ordinary(stdin.Stat()), stdout: ordinary(stdout.Stat())}
}

// file is a file that exists, or the place where one will be created.
type file struct {
	name string
	// info is the file's own, or its folder's if base is set.
	info fs.FileInfo
	base string
}

func (f file) is(other file) bool {
	return f.info != nil && other.info != nil && f.base == other.base && os.SameFile(f.info, other.info)
}

// ordinary is nil for a device or a pipe, which loses nothing by being shared.
func ordinary(info fs.FileInfo, err error) fs.FileInfo {
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	return info
}

// Read declares inputs. The path "-" is standard input, and a path that names
// no ordinary file is ignored.
func (g *Guard) Read(paths ...string) error {
	for _, path := range paths {
		in := file{name: "the input " + path, info: ordinary(os.Stat(path))}
		if path == "-" {
			in = file{name: "the file on standard input", info: g.stdin}
		}
		if in.is(file{info: g.stdout}) {
			return overwrites("standard output", in)
		}
		if at := slices.IndexFunc(g.outputs, in.is); at >= 0 {
			return overwrites(g.outputs[at].name, in)
		}
		g.inputs = append(g.inputs, in)
	}
	return nil
}

// Write declares outputs, and checks that they can be written. An empty path is
// ignored. Within one call, a file may be named twice with the same ending,
// since it then gets the same content.
func (g *Guard) Write(paths ...string) error {
	earlier := len(g.outputs)
	for _, path := range paths {
		if path == "" {
			continue
		}
		out := locate(path)
		if at := slices.IndexFunc(g.inputs, out.is); at >= 0 {
			return overwrites(path, g.inputs[at])
		}
		for at, other := range g.outputs {
			if out.is(other) && (at < earlier || !strings.EqualFold(filepath.Ext(path), filepath.Ext(other.name))) {
				return fmt.Errorf("the outputs %s and %s are the same file: give each a name of its own", other.name, path)
			}
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
		g.outputs = append(g.outputs, out)
	}
	return nil
}

func locate(path string) file {
	if info, err := os.Stat(path); err == nil {
		return file{name: path, info: ordinary(info, nil)}
	}
	folder, base := filepath.Split(atomicfile.Target(path))
	info, _ := os.Stat(folder + ".") // atomicfile.Check reports a missing folder
	return file{path, info, base}
}

func overwrites(output string, input file) error {
	return fmt.Errorf("writing %s would overwrite %s: name another file", output, input.name)
}
