package atomicfile

import "io"

// Writer names its target in an error, and keeps the first. So code that prints
// many lines need check only once, at the end.
type Writer struct {
	target io.Writer
	name   string
	err    error
}

// NewWriter returns a Writer to a target that messages call name.
func NewWriter(target io.Writer, name string) *Writer { return &Writer{target: target, name: name} }

// Write writes nothing once a write has failed.
func (w *Writer) Write(data []byte) (n int, err error) {
	if w.err == nil {
		n, err = w.target.Write(data)
		w.err = cannotWrite(w.name, err)
	}
	return n, w.err
}

// Err returns the error of the first write that failed.
func (w *Writer) Err() error { return w.err }
