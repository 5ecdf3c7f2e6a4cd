package gnpy

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// defaultDistance is the length, in km, that GNPy gives a link that has none.
const defaultDistance = "80"

// Workbook is what GNPy's workbook says beyond plain tables of nodes, spans and demands.
type Workbook struct {
	// types has each node's type, as Heading spells it, by its folded name.
	types map[string]string
}

// header returns the position of the first row of a sheet that has the headings, or -1.
func header(sheet table.Sheet, headings ...string) int {
	return slices.IndexFunc(sheet.Rows, func(row table.Row) bool {
		return !slices.ContainsFunc(headings, func(heading string) bool { return column(row, heading, 0) < 0 })
	})
}

// column returns the first column from the start that has the heading, or -1.
func column(row table.Row, heading string, start int) int {
	for i := start; i < len(row.Cells); i++ {
		if table.Heading(row.Cells[i]) == heading {
			return i
		}
	}
	return -1
}

// Unfold turns the sheets of a GNPy workbook into plain tables, in place. It
// returns nil, and changes nothing, if the sheets are not GNPy's.
func Unfold(sheets []table.Sheet, d *draft.Draft) *Workbook {
	links := slices.IndexFunc(sheets, isLinksSheet)
	if links < 0 {
		return nil
	}
	foldDirections(&sheets[links], d)
	w := &Workbook{types: map[string]string{}}
	for i, sheet := range sheets {
		switch table.Heading(sheet.Name) {
		case "nodes":
			w.readTypes(sheet)
		case "service":
			readyServices(&sheets[i])
		case "eqpt", "roadms":
			sheets[i].Rows = nil
			d.Listf(sheet.Name, "ignored these sheets of optical settings")
		}
	}
	return w
}

// isLinksSheet knows the Links by their two directions, or by their optical columns.
func isLinksSheet(sheet table.Sheet) bool {
	at := header(sheet, "nodea", "nodez", "distance")
	if at < 0 {
		return false
	}
	row := sheet.Rows[at]
	return column(row, "distance", column(row, "distance", 0)+1) >= 0 && at > 0 && strings.Contains(table.Heading(strings.Join(sheet.Rows[at-1].Cells, "")), "east") ||
		column(row, "lineicatt", 0) >= 0 || column(row, "conin", 0) >= 0
}

// foldDirections keeps the columns from A to Z, with the greater of the two distances.
func foldDirections(sheet *table.Sheet, d *draft.Draft) {
	at := header(*sheet, "nodea", "nodez", "distance")
	head, numbers := &sheet.Rows[at], sheet.Numbers(0)
	east := column(*head, "distance", 0)
	west := column(*head, "distance", east+1)
	if west < 0 {
		west = len(head.Cells)
	}
	for i := range sheet.Rows[at+1:] {
		row := &sheet.Rows[at+1+i]
		ends := row.Cell(column(*head, "nodea", 0)) + "–" + row.Cell(column(*head, "nodez", 0))
		there, back := row.Cell(east), row.Cell(west)
		a, errA := numbers.Parse(measure.Figures(there))
		b, errB := numbers.Parse(measure.Figures(back))
		switch {
		case len(row.Cells) < 2:
			continue
		case there == "" && back == "":
			there = defaultDistance
			d.Listf(ends, "gave the links with no distance %s km, as GNPy does", defaultDistance)
		case there == "" || back != "" && errB != nil:
			there = back
		case errA == nil && errB == nil && a != b:
			d.Listf(ends, "took the greater of the two directions' distances on these links")
			if b > a {
				there = back
			}
		}
		row.Cells = append(row.Cells[:min(len(row.Cells), west)], make([]string, max(0, east+1-len(row.Cells)))...)
		row.Cells[east] = there
	}
	if west < len(head.Cells) {
		d.Notef("of the links' columns from Z to A, read only the distance")
	}
	head.Cells = head.Cells[:west]
}

func (w *Workbook) readTypes(sheet table.Sheet) {
	at := header(sheet, "city", "type")
	if at < 0 {
		return
	}
	city, kind := column(sheet.Rows[at], "city", 0), column(sheet.Rows[at], "type", 0)
	for _, row := range sheet.Rows[at+1:] {
		if w.types[draft.Fold(row.Cell(city))] = table.Heading(row.Cell(kind)); kind < len(row.Cells) {
			row.Cells[kind] = ""
		}
	}
	sheet.Rows[at].Cells[kind] = ""
}

// readyServices gives the bandwidth the unit that GNPy reads it in.
func readyServices(sheet *table.Sheet) {
	if at := header(*sheet, "source", "destination"); at >= 0 {
		row := sheet.Rows[at]
		if i := column(row, "pathbandwidth", 0); i >= 0 && !strings.Contains(row.Cells[i], "(") {
			row.Cells[i] += " (Gb/s)"
		}
	}
}

// JoinLines makes one span of the links that meet at an amplifier or a splice.
// As in GNPy, a site with two links and no type is an amplifier, unless no site is a ROADM.
func (w *Workbook) JoinLines(d *draft.Draft) {
	d.KeyedEdges = true // cable ids may repeat
	linksAt, served := map[string][]int{}, map[string]bool{}
	for k, link := range d.Links {
		linksAt[draft.Fold(link.From)] = append(linksAt[draft.Fold(link.From)], k)
		linksAt[draft.Fold(link.To)] = append(linksAt[draft.Fold(link.To)], k)
	}
	for _, demand := range d.Demands {
		served[draft.Fold(demand.From)], served[draft.Fold(demand.To)] = true, true
	}
	hasROADM := slices.ContainsFunc(d.Nodes, func(n draft.Node) bool { return w.types[draft.Fold(n.Key)] == "roadm" })
	joined := map[int]bool{}
	d.Nodes = slices.DeleteFunc(d.Nodes, func(node draft.Node) bool {
		site := draft.Fold(node.Key)
		pair := linksAt[site]
		if kind := w.types[site]; len(pair) != 2 || served[site] || kind != "ila" && kind != "fused" && (kind != "" || !hasROADM) {
			return false
		}
		kept, gone := &d.Links[min(pair[0], pair[1])], d.Links[max(pair[0], pair[1])]
		near, far := endAt(kept, site), *otherEnd(&gone, site)
		if draft.Fold(*otherEnd(kept, site)) == draft.Fold(far) { // joining would make a loop
			return false
		}
		*near, kept.Length, kept.ID = far, measure.Tidy(kept.Length+gone.Length), cmp.Or(kept.ID, gone.ID)
		kept.Cost, kept.Groups = kept.Cost+gone.Cost, append(kept.Groups, gone.Groups...)
		beyond := linksAt[draft.Fold(far)]
		beyond[slices.Index(beyond, max(pair[0], pair[1]))], joined[max(pair[0], pair[1])] = min(pair[0], pair[1]), true
		d.Listf(node.Key, "joined the two links at each of these amplifier or splice sites into one span")
		return true
	})
	k := -1
	d.Links = slices.DeleteFunc(d.Links, func(draft.Link) bool { k++; return joined[k] })
	d.Direction = draft.TwoWay
}

func endAt(link *draft.Link, site string) *string {
	if draft.Fold(link.From) == site {
		return &link.From
	}
	return &link.To
}

func otherEnd(link *draft.Link, site string) *string {
	if draft.Fold(link.From) == site {
		return &link.To
	}
	return &link.From
}
