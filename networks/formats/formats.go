// Package formats reads networks from the files that planners and researchers
// have, and writes them for other tools. Read tells the format from the
// content, and reports whatever it merged, dropped or assumed.
package formats

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Format names a file format.
type Format string

// The formats.
const (
	JSON      Format = "json"       // spanplan's network file
	CSV       Format = "csv"        // tables parted by commas, semicolons, tabs or bars
	XLSX      Format = "xlsx"       // an Excel workbook
	Text      Format = "text"       // the NODE X Y and SPAN O D tables of the literature
	SNDlib    Format = "sndlib"     // SNDlib's native format
	SNDlibXML Format = "sndlib-xml" // SNDlib's XML
	GML       Format = "gml"        // as in the Internet Topology Zoo
	GraphML   Format = "graphml"    // likewise
	NodeLink  Format = "node-link"  // the JSON of NetworkX and TopoHub
	GNPy      Format = "gnpy"       // GNPy's topology JSON
	Net2Plan  Format = "n2p"        // Net2Plan's XML
	EdgeList  Format = "edgelist"   // two nodes and perhaps a weight on each line, with no header
	PyNTM     Format = "pyntm"      // a model file of pyNTM
	GeoJSON   Format = "geojson"    // a map (RFC 7946), plain or in the Open Fibre Data Standard
	KML       Format = "kml"        // a map of Google Earth, also when zipped as KMZ
	OFDS      Format = "ofds"       // the Open Fibre Data Standard as JSON, CSV or a workbook
	DOT       Format = "dot"        // Graphviz; it is written, not read
)

// Readable lists the formats that Read knows.
func Readable() []Format {
	return []Format{JSON, CSV, XLSX, Text, SNDlib, SNDlibXML, GML, GraphML, NodeLink, GNPy, Net2Plan, EdgeList, PyNTM, GeoJSON, KML, OFDS}
}

// File is a file's content, and the name that messages call it by.
type File struct {
	Name string
	Data []byte
}

// Options settle what a file leaves open. The zero value lets the file decide.
type Options struct {
	Format Format
	// Encoding names the code page of text that is not Unicode, such as "windows-1250".
	Encoding string
	// Decimal is "point" or "comma", for numbers in tables such as 1,234.
	Decimal string
	// Coordinates is "geographic" or "plane", for coordinates called x and y.
	Coordinates string
	// OppositeLinks is "merge" if a link and its reverse are one span, or "parallel".
	OppositeLinks string
	// Unit is the traffic that one unit of capacity carries. Zero means 1.
	// Demands are rounded up to whole units, and equipment down.
	Unit float64
	// UnitRate, such as "Gb/s", is what Unit counts in. If it is empty, Unit
	// counts in whatever the demands are headed with.
	UnitRate string
	// LinkModules and LinkInstalled use the modules and the capacity that the
	// links of SNDlib and Net2Plan files give.
	LinkModules, LinkInstalled bool
	// SNDlib, if not nil, takes only SNDlib's files, and reads them as its problems do.
	SNDlib *SNDlibTerms
	// SkipDemands leaves out demands that are about to be replaced.
	SkipDemands bool
	// Nodes, Demands, RiskGroups, Equipment and Settings are tables that go with a span list or a map.
	Nodes, Demands, RiskGroups, Equipment, Settings *File
	// NewDemands replaces the demands of a network in any format, as ReadDemands does.
	NewDemands *File
	// Columns, if given, maps headings that the readers do not know.
	Columns *Columns
	// SnapKm is how far a line of a map may end from what it joins. Nil means 1.
	SnapKm *float64
	// BuildCostPerKm, if given, makes candidates of the spans whose status is
	// planned and which have no build cost. They are otherwise left out.
	BuildCostPerKm *float64
}

// SNDlibTerms are what SNDlib's problems differ in, as far as a network holds it.
// In all of them, each link is a span and each demand counts, whatever its direction.
// The links' modules, installed capacity with its cost, and routing costs are used.
type SNDlibTerms struct {
	// OneModule is for explicit capacities: a link buys at most one module, once.
	OneModule bool
	// SetupCosts is for fixed charges: a link's setup cost is its build cost.
	SetupCosts bool
}

// Result is a valid network, and how it was read.
type Result struct {
	Network *networks.Network
	Format  Format
	// Notes say what was merged, dropped or assumed, in a line each.
	Notes []string
	// DemandNotes are the notes on Options.NewDemands.
	DemandNotes []string
}

// SetUnit sets Unit and UnitRate from text such as "100", "100G" or "2.5 Gb/s".
func (o *Options) SetUnit(text string) error {
	amount, err := strconv.ParseFloat(text, 64)
	rate := ""
	if err != nil {
		figures := measure.Figures(text)
		if _, isContainer := measure.Named(text, measure.Rate); isContainer && !strings.HasPrefix(text, figures) { // as in STM-1
			figures, text = "1", "1"+text
		}
		rate = strings.TrimSpace(strings.TrimPrefix(text, figures))
		amount, err = strconv.ParseFloat(figures, 64)
	}
	if unit, known := measure.Named(rate, measure.Rate); err != nil || !(amount > 0) || math.IsInf(amount, 0) || rate != "" && (!known || unit.Card) {
		return errors.New("give the traffic that one unit carries, above 0, as in 100 or 100G")
	}
	o.Unit, o.UnitRate = amount, rate
	return nil
}

func (o Options) scale(spans, demands *draft.Draft) (draft.Scale, error) {
	rate, _ := measure.Named(o.UnitRate, measure.Rate) // the options have been checked
	return draft.NewScale(o.Unit, rate, spans, demands)
}

func (o Options) check() error {
	if o.Unit < 0 || math.IsNaN(o.Unit) || math.IsInf(o.Unit, 0) {
		return fmt.Errorf("--unit is %v: give the traffic that one unit carries, above 0", o.Unit)
	}
	if unit, known := measure.Named(o.UnitRate, measure.Rate); o.UnitRate != "" && (!known || unit.Card) {
		return fmt.Errorf("--unit is in %q: use a rate such as Mb/s or Gb/s", o.UnitRate)
	}
	if o.SnapKm != nil && !(*o.SnapKm >= 0 && *o.SnapKm <= mostSnapKm) {
		return fmt.Errorf("--snap is %v km: %w", *o.SnapKm, errSnap)
	}
	if cost := o.BuildCostPerKm; cost != nil && (!(*cost >= 0) || math.IsInf(*cost, 1)) {
		return fmt.Errorf("--build-cost-per-km is %v: give 0 or more", *cost)
	}
	_, decimalErr := table.DecimalMark(o.Decimal)
	return errors.Join(
		oneOf("--input-format", string(o.Format), readableNames()...),
		decimalErr,
		oneOf("--coordinates", o.Coordinates, "geographic", "plane"),
		oneOf("--opposite-links", o.OppositeLinks, "merge", "parallel"),
	)
}

func readableNames() (names []string) {
	for _, format := range Readable() {
		names = append(names, string(format))
	}
	return names
}

func oneOf(flag, value string, choices ...string) error {
	if value == "" || slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("%s cannot be %q: %s", flag, value, textfile.Suggest(value, choices, "use one of "+strings.Join(choices, ", ")))
}

func (o Options) forDraft(scale draft.Scale) draft.Options {
	answer := func(value, yes string) *bool {
		if value == "" {
			return nil
		}
		return new(value == yes)
	}
	return draft.Options{
		Scale: scale, Geographic: answer(o.Coordinates, "geographic"), MergeOpposite: answer(o.OppositeLinks, "merge"),
		LinkModules: o.LinkModules, LinkInstalled: o.LinkInstalled,
	}
}
