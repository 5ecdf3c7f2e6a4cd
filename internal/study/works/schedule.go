package works

import (
	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/design"
)

// The document that "maintenance --jobs --json" prints.
type (
	// Schedule puts jobs in windows.
	Schedule struct {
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

// NewSchedule names the spans and jobs in a schedule.
func NewSchedule(d *design.Design, jobs []maintenance.Job, crews int, s *maintenance.Schedule) Schedule {
	jobsOf := func(w maintenance.Window) (docs []jobDocument) {
		for x, n := range w.Jobs {
			job := jobs[n]
			docs = append(docs, jobDocument{n + 1, d.Spans[job.Span].ID, job.Type, job.Hours, job.Priority, w.Separate[x], w.Stranded})
		}
		return docs
	}
	doc := Schedule{Crews: crews, Least: s.Least, Windows: []windowDocument{}, Unscheduled: []jobDocument{}}
	for _, w := range s.Windows {
		doc.Windows = append(doc.Windows, windowDocument{w.Hours, w.Risk, w.Exposure, w.SeparateExposure, jobsOf(w)})
		doc.Hours += w.Hours
	}
	for _, w := range s.Unfit {
		doc.Unscheduled = append(doc.Unscheduled, jobsOf(w)...)
	}
	return doc
}

// Rows leaves the window empty for a job that has none.
func (doc Schedule) Rows() [][]any {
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
