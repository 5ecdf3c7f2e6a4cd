package formats_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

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

// Tables drawn from the words that the reader looks for reach far more of it than random bytes do.
func TestAnyTableIsReadOrRefused(t *testing.T) {
	cell := rapid.SampledFrom([]string{"", "", "P", "P", "Q", "Q", "R", "0", "1", "2.5", "-1", "from", "to", "id", "km", "m", "unit", "Units", "Gb/s", "100G", "2x", "qty", "rate",
		"cost", "€", "card", "size", "build cost", "status", "planned", "year", "2026", "2027", "Year 1", "lat", "lon", "51°N", "MTTR", "4:30", "SLA", "duct", "spans",
		"Total", "#N/A", "# note", `"`, "---", "()", "traffic_unit", "Node A", "Node Z", "Distance", "Con_in", "{'a': [1]}"})
	header := rapid.SampledFrom([]string{"", "from,to,", "from,to,km,", ",P,Q,", "id,", "card,size,cost,", "from,to,2026,", "Node A,Node Z,Distance,Con_in,"})
	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			var content strings.Builder
			for range rapid.IntRange(1, 3).Draw(t, "tables") {
				content.WriteString(header.Draw(t, "header"))
				for _, row := range rapid.SliceOfN(rapid.SliceOfN(cell, 1, 5), 1, 5).Draw(t, "rows") {
					content.WriteString(strings.Join(row, ",") + "\n")
				}
				content.WriteString("\n")
			}
			file := text(rapid.SampledFrom([]string{"n.csv", "n.txt"}).Draw(t, "name"), content.String())
			_, _ = formats.Read(csv("from,to\nP,Q\nQ,R\n"), formats.Options{NewDemands: &file}) // it need only return
			if result, err := formats.Read(file, formats.Options{}); err == nil {
				if err := result.Network.Validate(); err != nil {
					t.Fatalf("%s\nwas read as an invalid network: %v", &content, err)
				}
			}
		}
	})
}
