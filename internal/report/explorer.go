package report

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"

	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Explorer is the map on which a reader cuts spans, fails sites and follows services. It holds the checker's
// answers, so the page's script only looks them up.
type Explorer struct {
	// Notes are shown under the map.
	Notes []string

	drawing  *Map
	analyzer *restorability.Analyzer
	limits   limits
	seizes   bool
	data     explorerData
	routes   routeTable
	services serviceTable
	// bytes is the size of the outcomes and routes so far, and losses counts the services down in them.
	bytes, losses int
}

// The data of a page. assets/data.js gives the same types.
type (
	explorerData struct {
		// File is the design as the reader would name it to "spanplan restore".
		File       string         `json:"file"`
		Nodes      []string       `json:"nodes"`
		Spans      []spanData     `json:"spans"`
		RiskGroups []spanSet      `json:"riskGroups,omitempty"`
		Classes    map[int]string `json:"classes"`
		ByClass    bool           `json:"byClass"`
		// ByDemand says that recovery routes run between the ends of a demand.
		ByDemand bool `json:"byDemand"`
		// One unit is UnitSize of UnitName, or has no other name.
		UnitSize   float64           `json:"unitSize"`
		UnitName   string            `json:"unitName"`
		Services   []serviceData     `json:"services"`
		Mechanisms []*failures       `json:"mechanisms"`
		Routes     []json.RawMessage `json:"routes,omitempty"`
		Cycles     []cycleData       `json:"cycles,omitempty"`
		Risks      []workData        `json:"risks,omitempty"`
	}
	spanData struct {
		ID      string `json:"id"`
		From    int    `json:"from"`
		To      int    `json:"to"`
		Working int    `json:"working"`
		Spare   int    `json:"spare"`
		// Protected is the working units that R2 counts.
		Protected int `json:"protected"`
	}
	spanSet struct {
		ID    string `json:"id"`
		Spans []int  `json:"spans"`
	}
)

// NewExplorer starts an explorer, which needs at least one mechanism. The analyzer
// is that of the design as built. The page suggests commands with file as their DESIGN.
func NewExplorer(m *Map, a *restorability.Analyzer, file string) (*Explorer, error) {
	d := m.design
	e := &Explorer{
		drawing: m, analyzer: a, limits: pageLimits, seizes: d.Model.Seizes(networks.Economy), routes: routeTable{numbers: map[string]int{}},
		data: explorerData{File: file, Classes: map[int]string{}, ByClass: d.Model.ByClass(), ByDemand: study.ByDemand(d.Model), Cycles: m.cycles()},
	}
	e.data.UnitSize, e.data.UnitName = study.TrafficUnit(d.Network)
	for _, node := range d.Network.Nodes {
		e.data.Nodes = append(e.data.Nodes, node.ID)
	}
	for k, span := range d.Spans {
		data := spanData{ID: span.ID, Working: span.Working, Spare: span.Spare}
		data.From, data.To = m.graph.Ends(k)
		for class, units := range a.Working(k) {
			if units > 0 {
				e.data.Classes[class] = networks.Class(class).String()
			}
			if !d.Model.ByClass() || d.Model.CutsSurvived(networks.Class(class)) > 0 {
				data.Protected += units
			}
		}
		e.data.Spans = append(e.data.Spans, data)
	}
	for _, group := range d.Network.RiskGroups {
		e.data.RiskGroups = append(e.data.RiskGroups, spanSet{group.ID, m.positions(group.Spans)})
	}
	return e, e.addServices()
}

// explorerView is what the template needs.
type explorerView struct {
	explorerData
	Notes []string
	Map   *mapView
	// Packed is the data as JSON, gzipped, in base 64. So no name in it can end its element.
	Packed template.HTML
}

func (e *Explorer) view() (*explorerView, error) {
	e.data.Routes = e.routes.rows
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	if err := errors.Join(json.NewEncoder(zipper).Encode(e.data), zipper.Close()); err != nil {
		return nil, fmt.Errorf("packing the page's data: %w", err)
	}
	return &explorerView{
		explorerData: e.data, Notes: e.Notes, Map: e.drawing.view(),
		Packed: template.HTML(base64.StdEncoding.EncodeToString(packed.Bytes())),
	}, nil
}
