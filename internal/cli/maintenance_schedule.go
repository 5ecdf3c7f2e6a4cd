package cli

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/analysis/failures"
	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks/textfile"
)

// The document that "maintenance --jobs --json" prints.
type (
	scheduleDocument struct {
		Crews       int              `json:"crews"`
		Hours       float64          `json:"hours"`
		Least       int              `json:"least_windows"`
		Windows     []windowDocument `json:"windows"`
		Unscheduled []jobDocument    `json:"unscheduled"`
	}
	windowDocument struct {
		Hours            float64       `json:"hours"`
		Risk             int           `json:"joint_risk"`
		Exposure         float64       `json:"exposure"`
		SeparateExposure float64       `json:"separate_exposure"`
		Jobs             []jobDocument `json:"jobs"`
	}
	jobDocument struct {
		Job      int              `json:"job"`
		Span     string           `json:"span"`
		Type     maintenance.Type `json:"type"`
		Hours    float64          `json:"hours"`
		Priority int              `json:"priority"`
		Risk     int              `json:"risk"`
		Stranded int              `json:"stranded,omitempty"`
	}
)

func (a *app) schedule(ctx context.Context, d *design.Design, planner *maintenance.Planner, f *maintenanceFlags) error {
	jobs, err := a.readJobs(d, f)
	if err != nil {
		return err
	}
	crews := cmp.Or(f.crews, len(jobs))
	a.statusLine("Scheduling " + count(len(jobs), "job"))
	s, err := planner.Schedule(ctx, jobs, crews)
	if a.statusLine(""); err != nil {
		return err
	}
	doc := newScheduleDocument(d, jobs, crews, s)
	err = a.present(&f.result, result{print: func() { a.printSchedule(doc, d, len(jobs)) }, document: doc, sheet: "Schedule", rows: doc.rows})
	if err == nil && len(s.Unfit) > 0 {
		return exitError{exitCheckFailed, fmt.Errorf("%s cannot be done without an outage: try a lower type of work, or add spare", count(len(s.Unfit), "job"))}
	}
	return err
}

func (a *app) readJobs(d *design.Design, f *maintenanceFlags) ([]maintenance.Job, error) {
	options := maintenance.ReadOptions{Encoding: f.encoding, Decimal: f.decimal, Hours: float64(f.hours)}
	if len(f.types) > 0 {
		options.Type = maintenance.Type(f.types[0])
	}
	file, err := a.readFile(f.jobs)
	if err != nil {
		return nil, err
	}
	jobs, notes, err := maintenance.ReadJobs(file.Data, d.Network, options)
	a.printNotes(f.jobs, notes)
	return jobs, textfile.InFile(file.Name, err)
}

func newScheduleDocument(d *design.Design, jobs []maintenance.Job, crews int, s *maintenance.Schedule) scheduleDocument {
	jobsOf := func(w maintenance.Window) (docs []jobDocument) {
		for x, n := range w.Jobs {
			job := jobs[n]
			docs = append(docs, jobDocument{n + 1, d.Spans[job.Span].ID, job.Type, job.Hours, job.Priority, w.Separate[x], w.Stranded})
		}
		return docs
	}
	doc := scheduleDocument{Crews: crews, Least: s.Least, Windows: []windowDocument{}, Unscheduled: []jobDocument{}}
	for _, w := range s.Windows {
		doc.Windows = append(doc.Windows, windowDocument{w.Hours, w.Risk, w.Exposure, w.SeparateExposure, jobsOf(w)})
		doc.Hours += w.Hours
	}
	for _, w := range s.Unfit {
		doc.Unscheduled = append(doc.Unscheduled, jobsOf(w)...)
	}
	return doc
}

// rows leaves the window empty for a job that has none.
func (doc scheduleDocument) rows() [][]any {
	rows := [][]any{{"window", "span", "type", "hours", "priority", "risk"}}
	add := func(window any, jobs []jobDocument) {
		for _, job := range jobs {
			rows = append(rows, []any{window, job.Span, int(job.Type), job.Hours, job.Priority, job.Risk})
		}
	}
	for n, w := range doc.Windows {
		add(n+1, w.Jobs)
	}
	add(nil, doc.Unscheduled)
	return rows
}

func (a *app) printSchedule(doc scheduleDocument, d *design.Design, jobs int) {
	quality := "which is the fewest possible"
	if len(doc.Windows) > doc.Least {
		quality = fmt.Sprintf("the fewest found (the lower bound is %d)", doc.Least)
	}
	crews := "a crew for every job"
	if doc.Crews < jobs {
		crews = count(doc.Crews, "crew")
	}
	a.printf("Schedule for %s, with %s\n", designTitle(d), crews)
	a.printf("%s in %s, %s; %s hours in all\n", count(jobs-len(doc.Unscheduled), "job"), count(len(doc.Windows), "window"), quality, number(doc.Hours))
	rows := [][]string{{"Window", "Lasts", "Risk-hours", "If apart", "Jobs (type, time, priority)"}}
	for n, w := range doc.Windows {
		var names []string
		for _, job := range w.Jobs {
			names = append(names, fmt.Sprintf("%s (%d, %s, %d)", job.Span, job.Type, failures.FormatDuration(job.Hours), job.Priority))
		}
		rows = append(rows, []string{strconv.Itoa(n + 1), failures.FormatDuration(w.Hours), number(w.Exposure), number(w.SeparateExposure), strings.Join(names, ", ")})
	}
	a.printSection(rows)
	rows = [][]string{{"Not scheduled", "Type", "Units that cannot be rerouted"}}
	for _, job := range doc.Unscheduled {
		rows = append(rows, []string{job.Span, strconv.Itoa(int(job.Type)), number(job.Stranded)})
	}
	a.printSection(rows)
	a.printf("\n%s\n", riskNote)
}
