// Package sndlib reads the native and XML formats of SNDlib (Orlowski, Wessäly,
// Pióro and Tomaszewski, "SNDlib 1.0", Networks 55, 2010).
package sndlib

import (
	"cmp"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/textfile"
)

const (
	maxLineBytes = 1 << 16
	firstModule  = 10 // among the words of a link
)

var spaceBrackets = strings.NewReplacer("(", " ( ", ")", " ) ")

// ReadNative reads the text format, which has one node, link or demand a line.
// With nil terms, it reads a topology and its demands like those of any other format.
func ReadNative(text string, d *draft.Draft, terms *Terms) error {
	terms.begin(d)
	d.MaybeGeographic = true
	readers := map[string]func(record.Record, []string){"NODES": readNode, "LINKS": terms.readLink, "DEMANDS": terms.readDemand}
	var place, opened textfile.Place
	section, depth := "", 0
	for line := range strings.Lines(text) {
		place.Line++
		if name, found := strings.CutPrefix(line, "# network "); found && place.Line <= 3 {
			d.Name = name
		}
		if err := d.Overflow(); err != nil {
			return err
		}
		line, _, _ = strings.Cut(line, "#")
		if len(line) > maxLineBytes {
			return place.Errorf("the line is over the limit of %d bytes: put each node, link and demand on its own", maxLineBytes)
		}
		words := strings.Fields(spaceBrackets.Replace(textfile.Clean(line)))
		switch {
		case len(words) == 0 || strings.HasPrefix(words[0], "?"):
		case depth == 0:
			if len(words) < 2 || words[1] != "(" || len(words) > 3 {
				return place.Errorf("found %.40q where a section should start, with a line such as NODES (", words[0])
			}
			section, opened, depth = strings.ToUpper(words[0]), place, 3-len(words)
		case section == "META" && len(words) == 3 && strings.EqualFold(words[0], "unit"):
			readUnit(words[2], d)
		case readers[section] == nil || words[0] == ")":
			if words[0] != ")" && section != "META" {
				d.Listf(section, "ignored these sections")
			}
			depth = max(0, depth+strings.Count(line, "(")-strings.Count(line, ")"))
		default:
			readers[section](record.At(d, place), withoutEmptyLists(words, section))
		}
	}
	if depth > 0 {
		return opened.Errorf("the %s section is never closed: the file is cut short, or a ) is missing", section)
	}
	return nil
}

// withoutEmptyLists drops the empty brackets that some writers put at the end
// of a line, but not those of a link that has no modules.
func withoutEmptyLists(words []string, section string) []string {
	least := 1
	if section == "LINKS" {
		least = firstModule + 1
	}
	for len(words)-2 >= least && words[len(words)-2] == "(" && words[len(words)-1] == ")" {
		words = words[:len(words)-2]
	}
	return words
}

// readUnit reads the unit of all the file's traffic, such as MBITPERSEC.
func readUnit(name string, d *draft.Draft) { d.BareTraffic, _ = measure.Named(name, measure.Rate) }

// traffic is a demand's value, which counts in its routing unit.
func traffic(r record.Record, routingUnit, value string) float64 {
	unit := r.Amount("routing unit", cmp.Or(routingUnit, "1"))
	if unit <= 0 {
		r.Draft.Errs.Addf(r.Place, "the routing unit is %v: give 1 or more", unit)
	} else if unit != 1 {
		r.Draft.Notef("multiplied each demand's value by its routing unit; a design may still split it into single units")
	}
	return unit * r.Amount("demand value", value)
}

func readNode(r record.Record, words []string) {
	node := draft.Node{Key: words[0], Place: r.Place}
	if len(words) == 5 && words[1] == "(" && words[4] == ")" {
		node.X, node.Y = r.Number("longitude", strings.TrimSuffix(words[2], ",")), r.Number("latitude", words[3])
	} else if len(words) > 1 {
		r.Draft.Errs.Addf(r.Place, "cannot read the node: write NAME ( LONGITUDE LATITUDE )")
	}
	r.Draft.AddNode(node)
}

func hasEnds(words []string) bool { return len(words) >= 5 && words[1] == "(" && words[4] == ")" }

func (t *Terms) readLink(r record.Record, words []string) {
	if !hasEnds(words) || len(words) <= firstModule || words[firstModule-1] != "(" || words[len(words)-1] != ")" || len(words)%2 == 0 {
		r.Draft.Errs.Addf(r.Place, "cannot read the link: write ID ( SOURCE TARGET ) CAPACITY CAPACITY_COST ROUTING_COST SETUP_COST ( SIZE COST … )")
		return
	}
	link := draft.Link{Span: networks.Span{ID: words[0], From: words[2], To: words[3]}, Capacity: r.Amount("capacity", words[5]), Place: r.Place}
	for i := firstModule; i+2 < len(words); i += 2 {
		link.Offers = append(link.Offers, draft.Offer{Capacity: r.Amount("module capacity", words[i]), Cost: r.Amount("module cost", words[i+1])})
	}
	t.addLink(r, link, costs{installed: words[6], routing: words[7], setup: words[8]})
}

func (t *Terms) readDemand(r record.Record, words []string) {
	if !hasEnds(words) || len(words) != 8 {
		r.Draft.Errs.Addf(r.Place, "cannot read the demand: write ID ( SOURCE TARGET ) ROUTING_UNIT VALUE MAX_PATH_LENGTH")
		return
	}
	notePathLimit(r.Draft, words[7])
	t.addDemand(r, words[0], draft.Demand{From: words[2], To: words[3], Traffic: traffic(r, words[5], words[6]), Place: r.Place})
}

func notePathLimit(d *draft.Draft, limit string) {
	if limit != "" && !strings.EqualFold(limit, "UNLIMITED") {
		d.Notef("ignored the demands' limits on path length")
	}
}
