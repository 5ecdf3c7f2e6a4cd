package backend

import (
	"sync"
	"sync/atomic"
)

// Handles lets a C callback find its Go value by number, since C may keep no
// Go pointer and a process can make only so many callbacks.
type Handles[T any] struct {
	last   atomic.Uintptr
	values sync.Map
}

// Add returns a new handle to a value.
func (h *Handles[T]) Add(value *T) uintptr {
	handle := h.last.Add(1)
	h.values.Store(handle, value)
	return handle
}

// Get returns a handle's value, or nil.
func (h *Handles[T]) Get(handle uintptr) *T {
	value, _ := h.values.Load(handle)
	typed, _ := value.(*T)
	return typed
}

// Delete forgets a handle.
func (h *Handles[T]) Delete(handle uintptr) { h.values.Delete(handle) }
