package networks

import (
	"io"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/internal/sphere"
	"github.com/spanplan/spanplan/networks/textfile"
)

// The fields that each object of a network file may have.
var (
	networkFields   = []string{"format_version", "name", "source", "note", "nodes", "spans", "demands", "risk_groups", "traffic_unit", "currency", "equipment", "first_year", "installed_cost"}
	nodeFields      = []string{"id", "x", "y", "lon", "lat", "type", "mtbf_hours", "mttr_hours"}
	spanFields      = []string{"id", "from", "to", "length", "cost", "working", "spare", "installed", "max_capacity", "modules", "one_module", "mtbf_hours", "mttr_hours", "build_cost", "geometry", "routing_cost"}
	moduleFields    = []string{"size", "cost"}
	equipmentFields = []string{"name", "size", "cost", "cost_per_km", "reach_km"}
	demandFields    = []string{"from", "to", "units", "class", "id", "protection", "max_latency_ms", "availability_target", "traffic", "fixed", "forecast"}
	fixedFields     = []string{"working", "backup"}
	groupFields     = []string{"id", "spans", "mtbf_hours", "mttr_hours"}
)

// WriteJSON writes the network file, with one node, span or demand a line.
func (n *Network) WriteJSON(w io.Writer) error {
	return textfile.WriteJSON(w, struct {
		FormatVersion int `json:"format_version"`
		*Network
	}{FormatVersion, n})
}

// ReadJSON reads a network file, fills in its defaults and validates it.
// Nodes that are left out altogether are taken from the spans, and their
// coordinates from the geometries. A span's length defaults to that of its
// geometry, or the Distance between its ends, or else 1, and its cost to its length.
func ReadJSON(r io.Reader) (*Network, error) {
	root, err := textfile.ReadJSON(r, MaxFileBytes)
	if err != nil {
		return nil, err
	}
	return FromJSON(root)
}

// FromJSON is ReadJSON for a network that is already parsed, or is part of a
// larger file.
func FromJSON(root textfile.Value) (*Network, error) {
	if !root.IsObject() {
		return nil, root.Place().Errorf(`a network is a JSON object, such as {"spans": […], "demands": […]}`)
	}
	r := jsonReader{items: map[string][]textfile.Value{}, nodes: map[string]Node{}}
	if version := r.whole(root, "format_version"); version != nil && *version != FormatVersion {
		return nil, root.Field("format_version").Place().Errorf(
			"the network has format_version %d, and this release reads %d: upgrade spanplan", *version, FormatVersion)
	}
	n := r.network(root)
	n.ValidateAt(r.locate, &r.errs)
	if err := r.errs.Err(); err != nil {
		return nil, err
	}
	n.dropEmptyDemands()
	return n.WithNodesPlaced(), nil
}

type jsonReader struct {
	errs    textfile.Errors
	items   map[string][]textfile.Value
	nodes   map[string]Node
	members int // of all risk groups
	points  int // of all geometries
	// inTraffic says that the file counts in a traffic unit, of which a demand may be a part.
	inTraffic bool
}

func (r *jsonReader) network(root textfile.Value) *Network {
	root.CheckFields(networkFields, &r.errs)
	n := &Network{Name: r.name(root, "name"), Source: root.Field("source").Text(), Note: root.Field("note").Text()}
	r.inTraffic = root.Field("equipment").Given() || root.Field("traffic_unit").Given()
	for _, v := range r.list(root, "nodes", nodeFields, MaxNodes) {
		node := Node{ID: r.name(v, "id"), Type: r.name(v, "type"), X: r.number(v, "x"), Y: r.number(v, "y"), Lon: r.number(v, "lon"), Lat: r.number(v, "lat")}
		node.MTBFHours, node.MTTRHours = r.failureTimes(v)
		n.Nodes, r.nodes[node.ID] = append(n.Nodes, node), node
	}
	for _, v := range r.list(root, "spans", spanFields, MaxSpans) {
		n.Spans = append(n.Spans, r.span(v))
	}
	for _, v := range r.list(root, "demands", demandFields, MaxDemands) {
		n.Demands = append(n.Demands, r.demand(v))
	}
	for _, v := range r.list(root, "risk_groups", groupFields, MaxRiskGroups) {
		n.RiskGroups = append(n.RiskGroups, r.riskGroup(v))
	}
	n.TrafficUnit, n.Currency, n.FirstYear = r.name(root, "traffic_unit"), r.name(root, "currency"), valueOr(r.whole(root, "first_year"), 0)
	n.InstalledCost = valueOr(r.number(root, "installed_cost"), 0)
	for _, v := range r.list(root, "equipment", equipmentFields, maxModules) {
		n.Equipment = append(n.Equipment, r.equipment(v))
	}
	if len(n.Nodes) == 0 {
		r.inferNodes(n)
	}
	return n
}

func (r *jsonReader) inferNodes(n *Network) {
	for k, s := range n.Spans {
		for _, id := range []string{s.From, s.To} {
			if _, known := r.nodes[id]; !known && id != "" {
				r.nodes[id] = Node{ID: id}
				n.Nodes, r.items["nodes"] = append(n.Nodes, Node{ID: id}), append(r.items["nodes"], r.items["spans"][k])
			}
		}
	}
}

func (r *jsonReader) span(v textfile.Value) Span {
	s := Span{
		ID: r.name(v, "id"), From: r.name(v, "from"), To: r.name(v, "to"),
		Working: r.whole(v, "working"), Spare: r.whole(v, "spare"),
		Installed: valueOr(r.whole(v, "installed"), 0), MaxCapacity: r.whole(v, "max_capacity"), BuildCost: r.number(v, "build_cost"),
	}
	s.OneModule, s.RoutingCost = r.flag(v, "one_module"), valueOr(r.number(v, "routing_cost"), 0)
	s.MTBFHours, s.MTTRHours = r.failureTimes(v)
	distance, known := Distance(r.nodes[s.From], r.nodes[s.To])
	if s.Geometry = r.geometry(v.Field("geometry")); len(s.Geometry) > 0 && !slices.ContainsFunc(s.Geometry, notInDegrees) {
		distance = sphere.ToMetre(sphere.Length(s.Geometry))
	} else if !known {
		distance = 1
	}
	s.Length = valueOr(r.number(v, "length"), distance)
	s.Cost = valueOr(r.number(v, "cost"), s.Length)
	for _, module := range r.list(v, "modules", moduleFields, maxModules) {
		r.require(module, "module", "size")
		size := valueOr(r.whole(module, "size"), 1)
		s.Modules = append(s.Modules, Module{Size: size, Cost: valueOr(r.number(module, "cost"), float64(size)*s.Cost)})
	}
	return s
}

func (r *jsonReader) demand(v textfile.Value) Demand {
	r.require(v, "demand", "units")
	d := Demand{ID: r.name(v, "id"), From: r.name(v, "from"), To: r.name(v, "to"), Traffic: valueOr(r.number(v, "traffic"), 0)}
	if x, _ := v.Field("units").Number(); r.inTraffic && x > 0 && x < MaxUnits && x != math.Trunc(x) {
		d.Units, d.Traffic = int(math.Ceil(x)), x
	} else {
		d.Units = valueOr(r.whole(v, "units"), 0)
	}
	if fixed := v.Field("fixed"); fixed.Given() {
		fixed.CheckFields(fixedFields, &r.errs)
		d.Fixed = &FixedRoutes{Working: r.route(fixed, "working"), Backup: r.route(fixed, "backup")}
	}
	r.choice(v, "class", &d.Class)
	r.choice(v, "protection", &d.Protection)
	d.MaxLatencyMs, d.AvailabilityTarget = valueOr(r.number(v, "max_latency_ms"), 0), valueOr(r.number(v, "availability_target"), 0)
	if forecast := v.Field("forecast"); forecast.Given() {
		d.Forecast = r.forecast(forecast)
	}
	return d
}

func (r *jsonReader) route(fixed textfile.Value, field string) (ids []string) {
	list := fixed.Field(field)
	if list.Given() && !list.IsList() {
		r.errs.Addf(list.Place(), `%q is %.40s: give a list of span ids, such as ["S01", "S02"]`, field, list)
	}
	for id := range list.Items() {
		if len(ids) == MaxNodes { // too long for any route
			break
		}
		ids = append(ids, textfile.Clean(id.Text()))
	}
	return ids
}

func (r *jsonReader) forecast(list textfile.Value) *Forecast {
	later, sound := Forecast{}, list.IsList()
	for item := range list.Items() {
		units, isNumber := item.Number()
		if sound = isNumber && units == math.Trunc(units) && math.Abs(units) <= MaxUnits; !sound || len(later) > MaxYears {
			break
		}
		later = append(later, int(units))
	}
	if !sound {
		r.errs.Addf(list.Place(), `"forecast" is %.40s: give a list of whole numbers, one for each year after the first`, list)
	}
	return &later
}

func (r *jsonReader) equipment(v textfile.Value) Equipment {
	r.require(v, "equipment", "size")
	if !v.Field("cost").Given() && !v.Field("cost_per_km").Given() {
		r.errs.Addf(v.Place(), `the equipment has no price: give its "cost", its "cost_per_km" or both`)
	}
	return Equipment{
		Name: r.name(v, "name"), Size: valueOr(r.whole(v, "size"), 1), Cost: valueOr(r.number(v, "cost"), 0),
		CostPerKm: valueOr(r.number(v, "cost_per_km"), 0), ReachKm: valueOr(r.number(v, "reach_km"), 0),
	}
}

func (r *jsonReader) failureTimes(object textfile.Value) (mtbfHours, mttrHours float64) {
	return valueOr(r.number(object, "mtbf_hours"), 0), valueOr(r.number(object, "mttr_hours"), 0)
}

func (r *jsonReader) riskGroup(v textfile.Value) RiskGroup {
	group := RiskGroup{ID: r.name(v, "id")}
	group.MTBFHours, group.MTTRHours = r.failureTimes(v)
	for id := range v.Field("spans").Items() {
		if r.members > MaxGroupMembers { // one more is enough to be refused
			break
		}
		r.members++
		group.Spans = append(group.Spans, textfile.Clean(id.Text()))
	}
	return group
}

// geometry reads a list of [lon, lat]. An altitude is dropped.
func (r *jsonReader) geometry(list textfile.Value) (line orb.LineString) {
	const advice = `"geometry" holds %.40s: give a list of [longitude, latitude], such as [[4.9, 52.4], [4.5, 51.9]]`
	if list.Given() && !list.IsList() {
		r.errs.Addf(list.Place(), advice, list)
	}
	for item := range list.Items() {
		if r.points > MaxGeometryPoints { // one more is enough to be refused
			break
		}
		r.points++
		point, sound := sphere.PointIn(item)
		if !sound {
			r.errs.Addf(item.Place(), advice, item)
			return nil
		}
		line = append(line, point)
	}
	return line
}
