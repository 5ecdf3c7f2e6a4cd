package formats_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
)

// reading is a file, how it is read, and what must come of it.
type reading struct {
	name                 string
	file, nodes, demands formats.File
	unit                 string
	columns              []string
	options              formats.Options
	// want is the outline of the network. Each of has is part of its network
	// file, once that has lost its quotes and spaces. Each of notes is part of a note.
	want       string
	has, notes []string
	refusal    string
}

func csv(content string) formats.File { return text("n.csv", content) }

func sample(t testing.TB, name string) formats.File { return fileAt(t, "testdata/reading/"+name) }

func (c reading) read(t *testing.T) (formats.Result, error) {
	t.Helper()
	var err error
	if c.options.Columns, err = formats.ParseColumns(c.columns...); err != nil {
		return formats.Result{}, err
	}
	if c.unit != "" {
		if err := c.options.SetUnit(c.unit); err != nil {
			return formats.Result{}, err
		}
	}
	if c.nodes.Data != nil {
		c.options.Nodes = &c.nodes
	}
	if c.demands.Data != nil {
		c.options.NewDemands = &c.demands
	}
	return formats.Read(c.file, c.options)
}

func compactJSON(t *testing.T, n *networks.Network) string {
	t.Helper()
	var file bytes.Buffer
	if err := n.WriteJSON(&file); err != nil {
		t.Fatal(err)
	}
	return strings.NewReplacer(`"`, "", " ", "", "\n", "").Replace(file.String())
}

func checkReadings(t *testing.T, cases []reading) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			result, err := c.read(t)
			if c.refusal != "" || err != nil {
				if c.refusal == "" || !strings.Contains(fmt.Sprint(err), c.refusal) {
					t.Fatalf("got the error %v\nwant %q", err, c.refusal)
				}
				return
			}
			if got := outline(result.Network); c.want != "" && got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			for _, part := range c.has {
				if got := compactJSON(t, result.Network); !strings.Contains(got, part) {
					t.Errorf("no %s in %s", part, got)
				}
			}
			result.Notes = append(result.Notes, result.DemandNotes...)
			for _, note := range c.notes {
				checkNote(t, result, note)
			}
		})
	}
}

func one(parts ...string) []string { return parts }
