package report

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"slices"

	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// Explorer is the map on which a reader cuts spans. It holds the checker's
// answers, so the page's script only looks them up.
type Explorer struct {
	// Notes are shown under the map.
	Notes []string

	drawing  *Map
	analyzer *restorability.Analyzer
	restorer *restorability.Restorer
	limits   limits
	data     explorerData
	routes   routeTable
	// demands numbers the names in data.Demands.
	demands map[string]int
	// bytes is the size of the outcomes and routes so far.
	bytes int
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
		ByDemand   bool              `json:"byDemand"`
		Demands    []string          `json:"demands"`
		Widest     float64           `json:"widest"`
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

// NewExplorer starts an explorer, which needs at least one mechanism. The page
// suggests commands with file as their DESIGN.
func NewExplorer(m *Map, a *restorability.Analyzer, file string) *Explorer {
	d := m.design
	e := &Explorer{
		drawing: m, analyzer: a, restorer: a.NewRestorer(), limits: pageLimits, routes: routeTable{numbers: map[string]int{}},
		demands: map[string]int{},
		data:    explorerData{File: file, Classes: map[int]string{}, ByClass: d.Model.ByClass(), ByDemand: study.ByDemand(d.Model), Widest: m.widest, Cycles: m.cycles()},
	}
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
	return e
}

// positions finds spans by id, each once.
func (m *Map) positions(ids []string) []int {
	spans := []int{}
	for _, id := range ids {
		if k, found := m.graph.Span(id); found && !slices.Contains(spans, k) {
			spans = append(spans, k)
		}
	}
	return spans
}

// explorerView is what the template needs.
type explorerView struct {
	explorerData
	Notes          []string
	Title, ViewBox string
	Map, Legend    template.HTML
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
	corner, size := e.drawing.frame()
	return &explorerView{
		explorerData: e.data, Notes: e.Notes, Title: e.drawing.title(), ViewBox: xy(corner) + " " + xy(size),
		Map: template.HTML(e.drawing.body()), Legend: template.HTML(e.drawing.legend()),
		Packed: template.HTML(base64.StdEncoding.EncodeToString(packed.Bytes())),
	}, nil
}
