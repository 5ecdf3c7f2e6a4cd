package record

import (
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
)

// Node reads the fields of a node. The id becomes its key.
func (r Record) Node() draft.Node {
	return draft.Node{Key: r.Name("id"), Place: r.Place, Node: networks.Node{
		X: r.quantity("x").pointer(), Y: r.quantity("y").pointer(), Lon: r.degrees("lon", "EW"), Lat: r.degrees("lat", "NS"),
		Type: r.Name("type"), MTBFHours: r.quantity("mtbf_hours").value, MTTRHours: r.quantity("mttr_hours").value,
	}}
}

func (r Record) degrees(field, hemispheres string) *float64 {
	text := r.Name(field)
	if draft.IsBlank(text) {
		return nil
	}
	x, err := measure.Degrees(text, hemispheres, r.parser())
	r.report(field, err)
	// A heading such as "Longitude (°W)" gives the sign.
	if heading := r.Columns[field][0].Heading; x > 0 && hemisphereIn(heading) == hemispheres[1:] && !strings.ContainsAny(text, hemispheres) {
		x = -x
	}
	return &x
}

func hemisphereIn(heading string) string {
	_, aside, _ := strings.Cut(strings.ToUpper(heading), "(")
	return map[string]string{"W": "W", "WEST": "W", "S": "S", "SOUTH": "S"}[strings.Trim(strings.TrimPrefix(aside, "DEG"), "°) ")]
}
