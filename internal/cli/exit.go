package cli

import (
	"context"
	"errors"
)

// The exit codes. Scripts depend on them.
const (
	exitCheckFailed = 1
	exitBadInput    = 2
	exitNoneExists  = 3
	exitNoneFound   = 4
	exitInterrupted = 130
)

// exitError gives an error its exit code. Without an error it prints nothing.
type exitError struct {
	code int
	err  error
}

func (e exitError) Error() string {
	if e.err == nil {
		return ""
	}
	return e.err.Error()
}

func (e exitError) Unwrap() error { return e.err }

// exitCode takes an error with no code of its own for bad usage or input.
func exitCode(err error) int {
	var coded exitError
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	case errors.As(err, &coded):
		return coded.code
	}
	return exitBadInput
}
