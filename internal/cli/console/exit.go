package console

import (
	"context"
	"errors"
)

// The exit codes. Scripts depend on them.
const (
	ExitCheckFailed = 1
	exitBadInput    = 2
	ExitNoneExists  = 3
	ExitNoneFound   = 4
	ExitInterrupted = 130
)

// ExitError gives an error its exit code. Without an error it prints nothing.
type ExitError struct {
	Code int
	Err  error
}

func (e ExitError) Error() string {
	if e.Err == nil {
		return ""
	}
	return e.Err.Error()
}

func (e ExitError) Unwrap() error { return e.Err }

// ExitCode takes an error with no code of its own for bad usage or input.
func ExitCode(err error) int {
	var coded ExitError
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		return ExitInterrupted
	case errors.As(err, &coded):
		return coded.Code
	}
	return exitBadInput
}
