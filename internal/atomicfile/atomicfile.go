// Package atomicfile replaces a file all at once, or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Write gives fill a temporary file beside path, and renames it to path once
// fill has succeeded. A symbolic link is followed, and a replaced file keeps
// its permissions, but a read-only one is refused. Devices and pipes, such as
// /dev/stdout, are written directly.
func Write(path string, fill func(io.Writer) error) error {
	if isStream(path) {
		stream, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return cannotWrite(path, err)
		}
		named := NewWriter(stream, path)
		err = fill(named)
		return cmp.Or(named.Err(), err, cannotWrite(path, stream.Close()))
	}
	target := Target(path)
	temporary, err := createBeside(target)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer discard(temporary)
	if old, err := os.Stat(target); err == nil {
		if err := os.Chmod(temporary.Name(), old.Mode().Perm()); err != nil {
			return cannotWrite(path, err)
		}
	}

	named := NewWriter(temporary, path)
	buffered := bufio.NewWriterSize(named, 1<<16)
	if err = fill(buffered); err == nil {
		err = buffered.Flush()
	}
	if err != nil {
		return cmp.Or(named.Err(), err)
	}
	if err = cmp.Or(temporary.Sync(), temporary.Close()); err == nil {
		err = os.Rename(temporary.Name(), target)
	}
	return cannotWrite(path, err)
}

// Check reports whether Write could create path, so that long work need not
// end in a file that cannot be saved.
func Check(path string) error {
	if isStream(path) {
		return nil
	}
	temporary, err := createBeside(Target(path))
	if err == nil {
		discard(temporary)
	}
	return cannotWrite(path, err)
}

func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// mostLinks ends a loop of symbolic links.
const mostLinks = 40

// Target is the file that writing to path creates or replaces: the end of any
// symbolic links, whether or not it exists yet.
func Target(path string) string {
	for range mostLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path) // not cleaned, since ".." may follow a link
			next = folder + next
		}
		path = next
	}
	return path
}

var errReadOnly = errors.New("it is read-only")

func createBeside(path string) (*os.File, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
	case info.IsDir():
		return nil, errors.New("it is a folder")
	case info.Mode().Perm()&0o222 == 0 || !mayOpen(path):
		return nil, errReadOnly // a rename would replace it all the same
	}
	folder, _ := filepath.Split(path)
	// Unlike os.CreateTemp, this leaves a new file's permissions to the umask.
	return os.OpenFile(folder+".spanplan-"+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func mayOpen(path string) bool {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		_ = file.Close() // nothing was written
	}
	return !errors.Is(err, fs.ErrPermission)
}

// discard is harmless once the file has been closed and renamed.
func discard(temporary *os.File) {
	_ = temporary.Close()
	_ = os.Remove(temporary.Name())
}

func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	// The temporary file's name would only confuse.
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	advice := "name a file in a folder that exists and is writable"
	switch {
	case errors.Is(err, errReadOnly):
		advice = "name another file, or make this one writable"
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EFBIG):
		advice = "make room, or write somewhere else"
	}
	return fmt.Errorf("cannot write %s: %w; %s", path, err, advice)
}
