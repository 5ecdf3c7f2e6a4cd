// Package pyntm reads the model files of pyNTM, the Network Traffic Modeler in Python.
package pyntm

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Mark is the start of a model's table of interfaces.
var Mark = regexp.MustCompile(`(?im)^\s*"?INTERFACES_TABLE"?[\s,;]*\n.*node_object_name`)

var tableName = regexp.MustCompile(`^"?([A-Z_]+_TABLE)"?[\s,;]*$`)

// tables gives, for each table that is read, its leading columns, whose order is fixed.
var tables = map[string]struct {
	columns  []string
	required int
	read     func(record.Record, []string)
}{
	"INTERFACES_TABLE": {[]string{"node_object_name", "remote_node_object_name", "name", "cost", "capacity"}, 5, readInterface},
	"NODES_TABLE":      {[]string{"name", "lon", "lat"}, 1, readNode},
	"DEMANDS_TABLE":    {[]string{"source", "dest", "traffic"}, 3, readDemand},
}

// Read makes a span of each interface and its reverse. An interface's cost is
// its routing metric, and so becomes the length.
func Read(text string, d *draft.Draft) error {
	d.Direction = draft.OneWay
	var place textfile.Place
	var header []string
	name := ""
	for line := range strings.Lines(text) {
		if place.Line++; d.Overflow() != nil {
			return d.Overflow()
		}
		cells := split(line)
		table, known := tables[name]
		switch start := tableName.FindStringSubmatch(strings.TrimSpace(line)); {
		case start != nil:
			name, header = start[1], nil
		case len(cells) == 0 || name == "" || strings.HasPrefix(cells[0], "#"):
		case header == nil:
			if header = cells; name == "INTERFACES_TABLE" && !strings.EqualFold(cells[0], table.columns[0]) {
				return place.Errorf("pyNTM fixes the order of the columns: start with %s", strings.Join(table.columns, ", "))
			}
		case !known:
			d.Listf(name, "ignored these tables, since a design makes its own routes")
		case len(cells) < table.required:
			d.Errs.Addf(place, "the row has %s: give %s", draft.Count(len(cells), "value"), strings.Join(table.columns, ", "))
		default:
			table.read(record.At(d, place), append(cells, "", ""))
			for i := len(table.columns); i < min(len(cells), len(header)); i++ {
				d.Listf(header[i], "ignored these columns of the %s", name)
			}
		}
	}
	d.Notef("took each interface's cost, which is its routing metric, for its length")
	addUnlistedNodes(d)
	return nil
}

// split parts a line at white space, as pyNTM does, unless a spreadsheet has saved it otherwise.
func split(line string) (cells []string) {
	cells = strings.Fields(line)
	for _, delimiter := range []string{";", ",", "\t"} {
		if parts := strings.Split(line, delimiter); len(parts) > 2 && (delimiter != "\t" || len(parts) >= len(cells)-2 && !strings.Contains(line, "  ")) {
			cells = parts
			break
		}
	}
	for i := range cells {
		cells[i] = strings.Trim(textfile.Clean(cells[i]), `"`)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func readInterface(r record.Record, cells []string) {
	r.Draft.AddLink(draft.Link{
		Span:      networks.Span{From: cells[0], To: cells[1], Length: r.Amount("cost", cells[3])},
		HasLength: true, Capacity: r.Amount("capacity", cells[4]), Place: r.Place,
	})
}

func readNode(r record.Record, cells []string) {
	r.Draft.AddNode(draft.Node{Key: cells[0], Place: r.Place, Node: networks.Node{X: r.Number("lon", cells[1]), Y: r.Number("lat", cells[2])}})
	r.Draft.MaybeGeographic = true // models use the two for drawing as often as for places
}

func readDemand(r record.Record, cells []string) {
	r.Draft.AddDemand(r.DemandIn(cells[0], cells[1], record.Cell{Text: cells[2]}))
}

// addUnlistedNodes completes a table of nodes, which need list only some.
func addUnlistedNodes(d *draft.Draft) {
	listed := map[string]bool{}
	for _, node := range d.Nodes {
		listed[node.Key] = true
	}
	for _, link := range d.Links {
		for _, end := range slices.Compact([]string{link.From, link.To}) {
			if !listed[end] {
				listed[end] = true
				d.AddNode(draft.Node{Key: end, Place: link.Place})
			}
		}
	}
}
