package maintenance_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/analysis/maintenance"
	"github.com/spanplan/spanplan/networks/formats/table"
)

func TestReadJobsAsPeopleWriteThem(t *testing.T) {
	var workbook bytes.Buffer
	if err := table.WriteXLSX(&workbook, table.Output{Name: "Notes", Rows: [][]any{{"May"}}},
		table.Output{Name: "Jobs", Rows: [][]any{{"span", "type", "hours", "priority"}, {"AB2", 3, 1.5, 1}, {"AB1", 1, 12, 2}}}); err != nil {
		t.Fatal(err)
	}
	want := []maintenance.Job{job(1, 3, 1.5, 1), job(0, 1, 12, 2)}
	for _, text := range []string{
		"span,type,hours,priority\nAB2,3,1.5,1\nAB1,1,12,2\n",
		"AB2,3,1.5,1\nAB1,1,12,2",
		"\uFEFFWork in May\r\n\r\nPriority;Span ID;Duration (h);Type;Note\r\nhigh;AB2;1,5;Type 3;splice\r\nmedium;AB1;12;1;\r\n",
		"span\ttype\thours\tpriority\n# by night\nAB2\t3\t90min\tP1\nAB1\t1\t0.5d\nTotal\t\t13.5\n",
		"span,type,hours,priority\nAB2,3,1:30,1\nAB1,1,12 h,2\n",
		workbook.String(),
	} {
		if got, _, err := maintenance.ReadJobs([]byte(text), parallel().Network, maintenance.ReadOptions{}); err != nil || !slices.Equal(got, want) {
			t.Errorf("%.90q gives %v, %v", text, got, err)
		}
	}
	got, _, err := maintenance.ReadJobs([]byte("span\nAB3\n"), parallel().Network, maintenance.ReadOptions{Type: 2, Hours: 4})
	if err != nil || !slices.Equal(got, []maintenance.Job{job(2, 2, 4, 1)}) {
		t.Errorf("a list of spans gives %v, %v", got, err)
	}
}

func TestReadJobsNamesMistakes(t *testing.T) {
	const header = "span,type,hours,priority\n"
	for text, want := range map[string]string{
		"":                                     "no table of jobs",
		header:                                 "0 jobs",
		header + "ab1,1,1,1":                   `did you mean "AB1"`,
		header + "AB1,4,1,1":                   `line 2: the type is "4"`,
		header + "AB1,1,-2,1":                  `the hours are "-2"`,
		header + "AB1,1,#REF!,1":               "cell C2 holds the error #REF!",
		header + "AB1,1,NaN,1":                 "the hours",
		header + "AB1,1,soon,1":                `the hours are "soon"`,
		header + "AB1,1,1,1.5":                 `the priority is "1.5"`,
		header + "AB1,1,1,5,1":                 "5 cells, but 4 columns",
		"span,type,hours,priorty\nAB1,1,1,1":   `none called "priority"`,
		"span,type,duration (min)\nAB1,1,30":   "not in hours",
		"span,type,hours,duration\nAB1,1,30,2": "two columns",
	} {
		if _, _, err := maintenance.ReadJobs([]byte(text), parallel().Network, maintenance.ReadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v; want %s", text, err, want)
		}
	}
}

func FuzzReadJobs(f *testing.F) {
	f.Add([]byte("span,type,hours,priority\nAB2,3,1.5,1\nAB1,1,0.5d,low\n"))
	n := parallel().Network
	f.Fuzz(func(t *testing.T, data []byte) {
		jobs, _, err := maintenance.ReadJobs(data, n, maintenance.ReadOptions{})
		for _, job := range jobs {
			if err == nil && (job.Span < 0 || job.Span >= len(n.Spans) || !slices.Contains(maintenance.Types(), job.Type) || !(job.Hours > 0)) {
				t.Errorf("read %+v", job)
			}
		}
	})
}
