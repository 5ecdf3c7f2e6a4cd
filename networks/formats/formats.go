// Package formats reads networks from the files that planners and researchers
// have, and writes them for other tools. Read tells the format from the
// content, and reports whatever it merged, dropped or assumed.
package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/tabular"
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
	DOT       Format = "dot"        // Graphviz; it is written, not read
)

// Readable lists the formats that Read knows.
func Readable() []Format {
	return []Format{JSON, CSV, XLSX, Text, SNDlib, SNDlibXML, GML, GraphML, NodeLink, GNPy, Net2Plan}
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
	// LinkModules and LinkInstalled use the modules and the capacity that the
	// links of SNDlib and Net2Plan files give.
	LinkModules, LinkInstalled bool
	// SkipDemands leaves out demands that are about to be replaced.
	SkipDemands bool
	// Nodes, Demands and RiskGroups are tables that go with a span list.
	Nodes, Demands, RiskGroups *File
	// NewDemands replaces the demands of a network in any format, as ReadDemands does.
	NewDemands *File
	// Columns, if given, maps headings that the readers do not know.
	Columns *Columns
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

// Read reads a network in any format. One that has no name takes the file's.
func Read(file File, options Options) (Result, error) {
	if err := options.check(); err != nil {
		return Result{}, err
	}
	options.SkipDemands = options.SkipDemands || options.NewDemands != nil
	d := &draft.Draft{Lexicon: options.Columns.lexicon()}
	s, err := open(file, options, d)
	if err != nil {
		return Result{}, textfile.InFile(file.Name, err)
	}
	n, err := s.network(options)
	if err != nil {
		return Result{}, textfile.InFile(file.Name, err)
	}
	if n.Name == "" && file.Name != "" {
		n.Name = draft.Prose(textfile.Clean(strings.TrimSuffix(filepath.Base(file.Name), filepath.Ext(file.Name))))
	}
	if s.format == JSON || d.Typed {
		noteLikelyTypos(n, d)
	}
	result := Result{Network: n, Format: s.format, Notes: d.Notes}
	if options.NewDemands != nil {
		options.Format = ""
		replaced, err := readDemands(n, *options.NewDemands, options, d.Lexicon)
		if err != nil {
			return Result{}, err
		}
		result.Network, result.DemandNotes = replaced.Network, replaced.Notes
	}
	return result, d.Lexicon.CheckUsed()
}

// Apply is Read for a valid network that is already in hand: it applies the
// options that bear on demands, to a copy.
func Apply(n *networks.Network, options Options) (Result, error) {
	if options.NewDemands != nil {
		options.Format = ""
		result, err := ReadDemands(n, *options.NewDemands, options)
		return Result{Network: result.Network, Format: JSON, DemandNotes: result.Notes}, err
	}
	if err := options.Columns.lexicon().CheckUsed(); err != nil || options.SkipDemands {
		return Result{Network: n, Format: JSON}, err
	}
	return InUnits(n, options.Unit)
}

// ReadDemands returns a copy of a valid network with the demands of a file in
// place of its own. The file may be a table, or a network in any format.
func ReadDemands(n *networks.Network, file File, options Options) (Result, error) {
	if err := options.check(); err != nil {
		return Result{}, err
	}
	lexicon := options.Columns.lexicon()
	result, err := readDemands(n, file, options, lexicon)
	return result, cmp.Or(err, lexicon.CheckUsed())
}

func readDemands(n *networks.Network, file File, options Options, lexicon *draft.Lexicon) (Result, error) {
	d := &draft.Draft{Lexicon: lexicon}
	if n.GivesWorking() {
		d.Notef("the demands have changed, so the working and spare units that the spans give are not used")
	}
	s, err := open(file, options, d)
	if err == nil {
		err = s.fill(tabular.Demands, options)
	}
	if err == nil && len(d.Demands) == 0 && d.Errs.Err() == nil {
		err = errors.New("found no demands: list them as from,to,units, or as a matrix")
	}
	if err == nil {
		n, err = d.DemandsFor(n, cmp.Or(options.Unit, 1))
	}
	if err != nil {
		return Result{}, textfile.InFile(file.Name, err)
	}
	return Result{Network: n, Format: s.format, Notes: d.Notes}, nil
}

// SetUnit sets Unit from text such as "100".
func (o *Options) SetUnit(text string) error {
	unit, err := strconv.ParseFloat(text, 64)
	if err != nil || !(unit > 0) {
		return errors.New("give the traffic that one unit carries, above 0")
	}
	o.Unit = unit
	return nil
}

// InUnits returns a copy of a valid network whose demands, taken as traffic,
// are rounded up to whole units that each carry unit.
func InUnits(n *networks.Network, unit float64) (Result, error) {
	if err := (Options{Unit: unit}).check(); err != nil {
		return Result{}, err
	}
	d := &draft.Draft{}
	n, err := inUnits(n, unit, d)
	return Result{Network: n, Format: JSON, Notes: d.Notes}, err
}

func inUnits(n *networks.Network, unit float64, d *draft.Draft) (*networks.Network, error) {
	if unit == 0 || unit == 1 {
		return n, nil
	}
	d.SeparateDemands = true
	for _, demand := range n.Demands {
		d.AddDemand(draft.Demand{From: demand.From, To: demand.To, Traffic: float64(demand.Units), Class: demand.Class})
	}
	if n.GivesWorking() {
		d.Notef("--unit applies to the demands, and not to the working units that the spans give")
	}
	scaled, err := d.DemandsFor(n, unit)
	if err == nil {
		scaled.Spans = slices.Clone(n.Spans)
	}
	return scaled, err
}

func (o Options) check() error {
	if o.Unit < 0 || math.IsNaN(o.Unit) || math.IsInf(o.Unit, 0) {
		return fmt.Errorf("--unit is %v: give the traffic that one unit carries, above 0", o.Unit)
	}
	var formats []string
	for _, format := range Readable() {
		formats = append(formats, string(format))
	}
	_, decimalErr := table.DecimalMark(o.Decimal)
	return errors.Join(
		oneOf("--input-format", string(o.Format), formats...),
		decimalErr,
		oneOf("--coordinates", o.Coordinates, "geographic", "plane"),
		oneOf("--opposite-links", o.OppositeLinks, "merge", "parallel"),
	)
}

func oneOf(flag, value string, choices ...string) error {
	if value == "" || slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("%s cannot be %q: %s", flag, value, textfile.Suggest(value, choices, "use one of "+strings.Join(choices, ", ")))
}

func (o Options) forDraft() draft.Options {
	answer := func(value, yes string) *bool {
		if value == "" {
			return nil
		}
		return new(value == yes)
	}
	return draft.Options{
		Unit: cmp.Or(o.Unit, 1), Geographic: answer(o.Coordinates, "geographic"), MergeOpposite: answer(o.OppositeLinks, "merge"),
		LinkModules: o.LinkModules, LinkInstalled: o.LinkInstalled,
	}
}
