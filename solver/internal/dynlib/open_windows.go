package dynlib

import (
	"fmt"

	"golang.org/x/sys/windows"
)

func open(path string) (uintptr, error) {
	// The altered search path finds the DLLs that lie beside this one.
	library, err := windows.LoadLibraryEx(path, 0, windows.LOAD_WITH_ALTERED_SEARCH_PATH)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", path, err)
	}
	return uintptr(library), nil
}

func symbol(library uintptr, name string) (uintptr, error) {
	return windows.GetProcAddress(windows.Handle(library), name)
}
