// Package atomicfile replaces a file all at once, or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write gives fill a temporary file beside path, and renames it to path once
// fill has succeeded. A symbolic link is followed, and a replaced file keeps
// its permissions. Devices and pipes, such as /dev/stdout, are written directly.
func Write(path string, fill func(io.Writer) error) error {
	if isStream(path) {
		stream, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return cannotWrite(path, err)
		}
		return errors.Join(fill(stream), stream.Close())
	}
	target := followLinks(path)
	temporary, err := createBeside(target)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer discard(temporary)

	buffered := bufio.NewWriterSize(temporary, 1<<16)
	if err := fill(buffered); err != nil {
		return err
	}
	mode := fs.FileMode(0o644)
	if old, err := os.Stat(target); err == nil {
		mode = old.Mode().Perm()
	}
	err = errors.Join(buffered.Flush(), temporary.Sync(), temporary.Close(), os.Chmod(temporary.Name(), mode))
	if err == nil {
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
	temporary, err := createBeside(followLinks(path))
	if err == nil {
		discard(temporary)
	}
	return cannotWrite(path, err)
}

func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func followLinks(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

func createBeside(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, errors.New("it is a folder")
	}
	return os.CreateTemp(filepath.Dir(path), ".spanplan-*.tmp")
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
	return fmt.Errorf("cannot write %s: %w; name a file in a folder that exists and is writable", path, err)
}
