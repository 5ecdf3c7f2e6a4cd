package benchmarks

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spanplan/spanplan/networks/textfile"
)

const maxResultsBytes = 1 << 30

// Results are the records of a plan, or of one shard of it. Their file is JSON
// Lines: the header, and then a record a line.
type Results struct {
	Header
	// Records are in the plan's order. A run has one at most.
	Records []Record `json:"records"`

	path string
}

// Header says what was run, and by which build of spanplan.
type Header struct {
	FormatVersion int    `json:"format_version"`
	Build         string `json:"build"`
	Shard         Shard  `json:"shard"`
	Plan          *Plan  `json:"plan"`
}

// ReadResults reads a results file and judges its records. It ignores a last
// line that a killed run left unfinished.
func ReadResults(path string) (*Results, error) {
	r, err := readFile(path, maxResultsBytes, parseResults)
	if err != nil {
		return nil, err
	}
	r.path = path
	return r, nil
}

func parseResults(data []byte) (*Results, error) {
	first, rest, _ := bytes.Cut(data, []byte("\n"))
	r, place := &Results{}, textfile.Place{Line: 1}
	err := json.Unmarshal(first, &r.Header)
	if r.FormatVersion > FormatVersion {
		return nil, place.Errorf("the results have format_version %d, and this release reads %d: upgrade spanplan", r.FormatVersion, FormatVersion)
	} else if err != nil || r.FormatVersion != FormatVersion || r.Plan == nil {
		return nil, place.Errorf("these are not benchmark results: give a file that a benchmark saved")
	} else if err := cmp.Or(r.Shard.validate(), r.Plan.validate()); err != nil {
		return nil, place.Errorf("%v", err)
	}
	jobs := map[Run]job{}
	for _, j := range r.Plan.jobs(r.Shard) {
		jobs[j.Run] = j
	}
	for line := range bytes.Lines(rest) {
		place.Line++
		var record Record
		err := json.Unmarshal(line, &record)
		j, planned := jobs[record.Run]
		switch {
		case err != nil && (!bytes.HasSuffix(line, []byte("\n")) || len(bytes.TrimSpace(line)) == 0):
			continue
		case err != nil:
			return nil, place.Errorf("the record is damaged (%v): delete the line, and run the benchmark again to fill it in", err)
		case !planned:
			return nil, place.Errorf("the first line has no run of %q with %q and seed %d: merge results files rather than joining their lines", record.Case, record.Config, record.Seed)
		}
		record.judge(j)
		r.Records = append(r.Records, record)
	}
	r.arrange()
	return r, nil
}

// arrange puts the records in the plan's order, keeping the last of each run.
func (r *Results) arrange() {
	latest := r.byRun()
	r.Records = []Record{}
	for _, run := range r.Plan.Runs(r.Shard) {
		if record, done := latest[run]; done {
			r.Records = append(r.Records, record)
		}
	}
}

func (r *Results) byRun() map[Run]Record {
	records := make(map[Run]Record, len(r.Records))
	for _, record := range r.Records {
		records[record.Run] = record
	}
	return records
}

// missing lists the runs that have no record yet.
func (r *Results) missing() []Run {
	records := r.byRun()
	return slices.DeleteFunc(r.Plan.Runs(r.Shard), func(run Run) bool {
		_, done := records[run]
		return done
	})
}

// Machines describes each kind of machine that the runs took place on.
func (r *Results) Machines() []string {
	var kinds []string
	for _, record := range r.Records {
		kinds = append(kinds, record.Machine.String())
	}
	return distinct(kinds)
}

// Solvers lists the solvers that gave a design, with their versions.
func (r *Results) Solvers() []string {
	var versions []string
	for _, record := range r.Records {
		if config, _ := r.Plan.config(record.Config); record.SolverVersion != "" {
			versions = append(versions, config.Solver+" "+record.SolverVersion)
		}
	}
	return distinct(versions)
}

// Write writes the results file.
func (r *Results) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	err := encoder.Encode(r.Header)
	for i := 0; i < len(r.Records) && err == nil; i++ {
		err = encoder.Encode(r.Records[i])
	}
	return err
}

// difference names what keeps two sets of results from being parts of one benchmark, or is empty.
func (h Header) difference(other Header) string {
	a, b := h.Plan, other.Plan
	same := func(x, y any) bool {
		first, err1 := json.Marshal(x)
		second, err2 := json.Marshal(y)
		return errors.Join(err1, err2) == nil && bytes.Equal(first, second)
	}
	switch {
	case a.Suite != b.Suite:
		return fmt.Sprintf("another suite (%q, not %q)", a.Suite, b.Suite)
	case !slices.EqualFunc(a.Cases, b.Cases, func(x, y Case) bool { return x.Name == y.Name }):
		return "other cases"
	case !slices.EqualFunc(a.Cases, b.Cases, func(x, y Case) bool { return x.TimeLimitSeconds == y.TimeLimitSeconds }):
		return "other time limits"
	case !same(a.Cases, b.Cases):
		return "cases with other files, flags or known answers"
	case !same(a.Configs, b.Configs):
		return "other variants, solvers or methods"
	case !slices.Equal(a.Seeds, b.Seeds):
		return fmt.Sprintf("other seeds (%v, not %v)", a.Seeds, b.Seeds)
	case h.Build != other.Build:
		return fmt.Sprintf("another build of spanplan (%q, not %q)", h.Build, other.Build)
	case h.Shard.Count != other.Shard.Count:
		return fmt.Sprintf("another number of shards (%d, not %d)", h.Shard.Count, other.Shard.Count)
	}
	return ""
}
