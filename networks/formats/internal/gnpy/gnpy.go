// Package gnpy reads the topology JSON and the workbook of GNPy, the Telecom Infra Project's
// optical route planner.
package gnpy

import (
	"cmp"
	"math"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/textfile"
)

const maxElements = 500_000

type element struct {
	uid, kind string
	json      textfile.Value
	next      []*element
	isSite    bool
	passed    bool
}

// Topology returns the object that lists the elements, if there is one.
func Topology(root textfile.Value) textfile.Value {
	if topology := cmp.Or(root.Field("gnpy-network-topology:topology"), root); topology.Field("elements").IsList() {
		return topology
	}
	return textfile.Value{}
}

// Read makes a node of each ROADM, and a one-way link of each chain of fibres,
// amplifiers and splices from one to another.
func Read(root textfile.Value, d *draft.Draft) error {
	topology := Topology(root)
	d.Name, d.Direction = topology.Field("network_name").Text(), draft.OneWay
	elements, err := readElements(topology, d)
	if err != nil {
		return err
	}
	for _, e := range elements {
		if e.isSite {
			location, r := e.json.Field("metadata").Field("location"), record.At(d, e.json.Place())
			d.AddNode(draft.Node{Key: e.uid, Place: r.Place, Node: networks.Node{
				ID:  strings.TrimPrefix(strings.TrimPrefix(e.uid, "roadm "), "trx "),
				Lon: r.Number("longitude", location.Field("longitude").Text()), Lat: r.Number("latitude", location.Field("latitude").Text()),
			}})
		}
	}
	for _, site := range elements {
		for _, first := range site.next {
			if site.isSite && (first.isSite || first.kind != "transceiver") {
				followChain(site, first, d)
			}
		}
	}
	noteStrayFibres(elements, d)
	return nil
}

func readElements(topology textfile.Value, d *draft.Draft) ([]*element, error) {
	var elements []*element
	var uids []string
	byUID := map[string]*element{}
	for v := range topology.Field("elements").Items() {
		e := &element{uid: textfile.Clean(v.Field("uid").Text()), kind: strings.ToLower(textfile.Clean(v.Field("type").Text())), json: v}
		if byUID[e.uid] != nil || e.uid == "" {
			d.Errs.Addf(v.Place(), "the uid %q is empty or a duplicate: give each element its own", e.uid)
		}
		if len(elements) == maxElements {
			return nil, v.Place().Errorf("the topology is over the limit of %d elements: split it into regions", maxElements)
		}
		e.isSite = e.kind == "roadm"
		elements, uids, byUID[e.uid] = append(elements, e), append(uids, e.uid), e
	}
	find := func(connection textfile.Value, end string) *element {
		uid := textfile.Clean(connection.Field(end).Text())
		if byUID[uid] == nil && !d.Errs.Full() {
			d.Errs.Addf(connection.Place(), "%s names the unknown element %q: %s", end, uid, textfile.Suggest(uid, uids, "use an element's uid"))
		}
		return byUID[uid]
	}
	for connection := range topology.Field("connections").Items() {
		if from, to := find(connection, "from_node"), find(connection, "to_node"); from != nil && to != nil {
			from.next = append(from.next, to)
			// A transceiver that faces the line itself is a site without a ROADM.
			from.isSite = from.isSite || from.kind == "transceiver" && to.kind != "roadm"
			to.isSite = to.isSite || to.kind == "transceiver" && from.kind != "roadm"
		}
	}
	return elements, d.Errs.Err()
}

func followChain(site, e *element, d *draft.Draft) {
	link := draft.Link{Span: networks.Span{From: site.uid}, HasLength: true, Place: e.json.Place()}
	for ; !e.isSite; e = e.next[0] {
		if e.passed || len(e.next) > 1 {
			d.Errs.Addf(e.json.Place(), "the line branches or loops at %q: only a ROADM may have several connections", e.uid)
			return
		}
		if e.passed = true; len(e.next) == 0 {
			d.Listf(e.uid, "dropped the lines that end at these elements without reaching a ROADM")
			return
		}
		if e.isFibre() {
			link.Length += e.kilometres(d)
		}
	}
	link.To, link.Length = e.uid, math.Round(link.Length*1e6)/1e6
	d.AddLink(link)
}

func (e *element) isFibre() bool { return strings.HasSuffix(e.kind, "fiber") }

func (e *element) kilometres(d *draft.Draft) float64 {
	params := e.json.Field("params")
	length := record.At(d, e.json.Place()).Amount("the fibre's length", params.Field("length").Text())
	if length < 0 {
		d.Errs.Addf(e.json.Place(), "fibre %q has negative length %v: give 0 or more", e.uid, length)
	}
	switch unit := strings.ToLower(textfile.Clean(params.Field("length_units").Text())); unit {
	case "m":
		return length / 1000
	case "km", "":
	default:
		d.Errs.Addf(e.json.Place(), "fibre %q has length_units %q: use km or m", e.uid, unit)
	}
	return length
}

func noteStrayFibres(elements []*element, d *draft.Draft) {
	var stray []string
	for _, e := range elements {
		if e.isFibre() && !e.passed {
			stray = append(stray, e.uid)
		}
	}
	if len(stray) > 0 {
		d.Notef("dropped %s that no ROADM leads to: %s", draft.Count(len(stray), "fibre"), draft.All(stray))
	}
}
