package maintenance

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/cli/output"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/works"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks/textfile"
)

func schedule(ctx context.Context, con *console.Console, d *design.Design, planner *maintenance.Planner, f *options) error {
	jobs, err := readJobs(con, d, f)
	if err != nil {
		return err
	}
	crews := cmp.Or(f.crews, len(jobs))
	con.StatusLine("Scheduling " + words.Count(len(jobs), "job"))
	s, err := planner.Schedule(ctx, jobs, crews)
	if con.StatusLine(""); err != nil {
		return err
	}
	doc := works.NewSchedule(d, jobs, crews, s)
	err = output.Present(con, &f.result, output.Result{Print: func() { printSchedule(con, doc, d, len(jobs)) }, Document: doc, Sheet: "Schedule", Rows: doc.Rows})
	if err == nil && len(s.Unfit) > 0 {
		return console.ExitError{Code: console.ExitCheckFailed, Err: fmt.Errorf("%s cannot be done without an outage: try a lower type of work, or add spare", words.Count(len(s.Unfit), "job"))}
	}
	return err
}

func readJobs(con *console.Console, d *design.Design, f *options) ([]maintenance.Job, error) {
	options := maintenance.ReadOptions{Encoding: f.encoding, Decimal: f.decimal, Hours: float64(f.hours)}
	if len(f.types) > 0 {
		options.Type = maintenance.Type(f.types[0])
	}
	file, err := input.ReadFile(con, f.jobs)
	if err != nil {
		return nil, err
	}
	jobs, notes, err := maintenance.ReadJobs(file.Data, d.Network, options)
	input.PrintNotes(con, f.jobs, notes)
	for _, job := range jobs {
		err = cmp.Or(err, study.CheckBuilt(d, job.Span))
	}
	return jobs, textfile.InFile(file.Name, err)
}

func printSchedule(con *console.Console, doc works.Schedule, d *design.Design, jobs int) {
	quality := "which is the fewest possible"
	if len(doc.Windows) > doc.Least {
		quality = fmt.Sprintf("the fewest found (the lower bound is %d)", doc.Least)
	}
	crews := "a crew for every job"
	if doc.Crews < jobs {
		crews = words.Count(doc.Crews, "crew")
	}
	con.Printf("Schedule for %s, with %s\n", study.Title(d), crews)
	con.Printf("%s in %s, %s; %s hours in all\n", words.Count(jobs-len(doc.Unscheduled), "job"), words.Count(len(doc.Windows), "window"), quality, words.Number(doc.Hours))
	rows := [][]string{{"Window", "Lasts", "Risk-hours", "If apart", "Jobs (type, time, priority)"}}
	for n, w := range doc.Windows {
		var names []string
		for _, job := range w.Jobs {
			names = append(names, fmt.Sprintf("%s (%d, %s, %d)", job.Span, job.Type, failures.FormatDuration(job.Hours), job.Priority))
		}
		rows = append(rows, []string{strconv.Itoa(n + 1), failures.FormatDuration(w.Hours), words.Number(w.Exposure), words.Number(w.SeparateExposure), strings.Join(names, ", ")})
	}
	con.PrintSection(rows)
	rows = [][]string{{"Not scheduled", "Type", "Units that cannot be rerouted"}}
	for _, job := range doc.Unscheduled {
		rows = append(rows, []string{job.Span, strconv.Itoa(int(job.Type)), words.Number(job.Stranded)})
	}
	con.PrintSection(rows)
	con.Printf("\n%s\n", riskNote)
}
