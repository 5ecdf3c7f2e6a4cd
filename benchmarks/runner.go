package benchmarks

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// ErrCannotResume says that the results file is of another benchmark. [Runner.Fresh] would replace it.
var ErrCannotResume = errors.New("cannot resume")

// Runner runs a plan, one process at a time, so that runs do not slow each other.
type Runner struct {
	// Program is the spanplan executable to measure.
	Program string
	// Path, if set, is the results file. Each record is appended as it comes, and
	// what is already there is kept, so a killed run resumes. Errors are run again.
	Path string
	// Fresh discards the results that are already in the file.
	Fresh bool
	// Grace is how long after its time limit a run is stopped, 30 s unless set.
	Grace time.Duration
	// Starting and Finished, if set, are called around each run. Its position
	// counts from 1, and includes the runs that were already done.
	Starting func(run Run, position, total int)
	Finished func(record Record, position, total int)
}

// Run carries out a shard of the plan. A wrong answer or a crash is no error:
// see [Record.Failed]. When ctx is cancelled, the run under way is not recorded.
func (r Runner) Run(ctx context.Context, plan *Plan, shard Shard) (*Results, error) {
	program, err := exec.LookPath(r.Program)
	if err == nil {
		program, err = filepath.Abs(program) // runs start in the suite's folder
	}
	if err != nil {
		return nil, fmt.Errorf("cannot find the program %q: give the path of a spanplan executable", r.Program)
	}
	results := &Results{Header: Header{FormatVersion, buildOf(program), cmp.Or(shard, wholePlan), plan}, path: r.Path}
	if err := cmp.Or(plan.validate(), results.Shard.validate()); err != nil {
		return nil, err
	}
	if r.Path == "" {
		return results, r.runRest(ctx, program, results, func(Record) error { return nil })
	}
	unlock, err := lockBeside(r.Path)
	if err != nil {
		return nil, err
	}
	defer unlock()
	file, err := r.resume(results)
	if err != nil {
		return nil, err
	}
	err = r.runRest(ctx, program, results, func(record Record) error {
		return errors.Join(json.NewEncoder(file).Encode(record), file.Sync())
	})
	return results, errors.Join(err, file.Close())
}

func (r Runner) runRest(ctx context.Context, program string, results *Results, save func(Record) error) error {
	defer results.arrange()
	earlier, jobs := results.byRun(), results.Plan.jobs(results.Shard)
	for i, j := range jobs {
		if record, done := earlier[j.Run]; done && record.Status != Error {
			continue
		}
		if r.Starting != nil {
			r.Starting(j.Run, i+1, len(jobs))
		}
		record, err := j.execute(ctx, program, results.Plan.dir, cmp.Or(r.Grace, 30*time.Second))
		if err != nil {
			return err
		}
		if err := save(record); err != nil {
			return err
		}
		if results.Records = append(results.Records, record); r.Finished != nil {
			r.Finished(record, i+1, len(jobs))
		}
	}
	return nil
}

// lockBeside keeps a second runner away from a results file. On a file system
// that has no locks, as on some clusters, it does nothing.
func lockBeside(path string) (unlock func(), err error) {
	lock := flock.New(path + ".lock")
	if locked, err := lock.TryLock(); err == nil && !locked {
		return nil, fmt.Errorf("another benchmark is writing %s: wait for it, or name another file", path)
	}
	return func() {
		_ = lock.Close()
		_ = os.Remove(lock.Path())
	}, nil
}

// resume adds what the file holds to the results, and opens it for appending.
func (r Runner) resume(results *Results) (*os.File, error) {
	keep, err := r.recall(results)
	if err != nil {
		return nil, err
	}
	file, err := os.OpenFile(r.Path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return nil, fmt.Errorf("%w; name a file in a folder that exists and is writable", err)
	}
	_, err = file.Seek(keep, io.SeekStart)
	if err = errors.Join(err, file.Truncate(keep)); err == nil && keep == 0 {
		err = json.NewEncoder(file).Encode(results.Header)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

// recall returns how many bytes of the file to keep: its whole lines.
func (r Runner) recall(results *Results) (keep int64, err error) {
	if info, err := os.Stat(r.Path); err == nil && !info.Mode().IsRegular() {
		return 0, fmt.Errorf("%s is not an ordinary file: name one, so that the benchmark can be resumed", r.Path)
	}
	data, err := os.ReadFile(r.Path)
	if errors.Is(err, os.ErrNotExist) || err == nil && len(data) == 0 {
		return 0, nil
	} else if err != nil {
		return 0, err
	}
	// Even a fresh start overwrites only results: anything else is a slip of the hand.
	if header, _ := json.Marshal(results.Header); bytes.HasPrefix(header, data) || r.Fresh && startsWithHeader(data) {
		return 0, nil
	}
	data = data[:bytes.LastIndexByte(data, '\n')+1]
	earlier, err := parseResults(data)
	if err != nil {
		return 0, fmt.Errorf("cannot add to %s: %w", r.Path, err)
	}
	difference := earlier.difference(results.Header)
	if difference == "" && earlier.Shard != results.Shard {
		difference = "shard " + earlier.Shard.String()
	}
	if difference != "" {
		return 0, fmt.Errorf("%w %s, as it has %s: name another file, or start afresh", ErrCannotResume, r.Path, difference)
	}
	results.Records = earlier.Records
	return int64(len(data)), nil
}

func startsWithHeader(data []byte) bool {
	var h Header
	return json.NewDecoder(bytes.NewReader(data)).Decode(&h) == nil && h.Plan != nil
}
