package benchmarks

import (
	"encoding/json"
	"errors"
	"io"

	"github.com/spanplan/spanplan/design"
)

// headline is the part of a design file that a benchmark needs. Taking no more
// lets it measure other releases too.
type headline struct {
	Outcome
	Gap    *float64
	Solver design.Solver
}

// readHeadline parses a design file only until it has the headline, as the routes
// that follow can fill a gigabyte. It reads to the end all the same.
func readHeadline(file io.Reader) (h headline, _ error) {
	defer io.Copy(io.Discard, file) //nolint:errcheck // this only keeps the writer from blocking
	wanted := map[any]any{"status": &h.Status, "objective": &h.Objective, "bound": &h.Bound, "gap": &h.Gap, "solver": &h.Solver}
	decoder := json.NewDecoder(file)
	if first, err := decoder.Token(); err != nil || first != json.Delim('{') {
		return h, errors.New("it is not a JSON object")
	}
	for len(wanted) > 0 && decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return h, err
		}
		field, isWanted := wanted[key]
		if delete(wanted, key); !isWanted {
			field = new(json.RawMessage)
		}
		if err := decoder.Decode(field); err != nil {
			return h, err
		}
	}
	if h.Status == "" || h.Objective == nil {
		return h, errors.New("it has no status or no objective")
	}
	return h, nil
}

// runForHeadline calls run, and reads what that writes as it comes.
func runForHeadline(run func(stdout io.Writer)) (headline, error) {
	output, stdout := io.Pipe()
	go func() {
		run(stdout)
		stdout.Close()
	}()
	return readHeadline(output)
}
