package highs

import (
	"slices"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"

	"github.com/spanplan/spanplan/solver/internal/backend"
)

// The kinds of callback in use.
const (
	onSimplexPoll = 1
	onBetterPoint = 4
	onMIPPoll     = 6
)

// watch is what the callback knows of a run.
type watch struct {
	c         *library
	run       *backend.Run
	columns   int
	costScale float64
}

var watches backend.Handles[watch]

var callback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(kind, _, out uintptr, interrupt *int32, handle uintptr) uintptr {
		if w := watches.Get(handle); w != nil {
			w.notice(int32(kind), out, interrupt)
		}
		return 0
	})
})

func (w *watch) notice(kind int32, out uintptr, interrupt *int32) {
	item := func(name string) *float64 { return (*float64)(w.c.getCallbackItem(out, name)) }
	if kind != onSimplexPoll {
		w.run.Proved(*item("mip_dual_bound\x00") / w.costScale)
	}
	if kind == onBetterPoint {
		point := unsafe.Slice(item("mip_solution\x00"), w.columns)
		w.run.Found(slices.Clone(point), *item("objective_function_value\x00")/w.costScale)
	}
	if interrupt == nil {
		return
	}
	// HiGHS keeps the flag from run to run, and allows it only in a poll.
	*interrupt = 0
	if kind != onBetterPoint && w.run.Halted() != 0 {
		*interrupt = 1
	}
}
