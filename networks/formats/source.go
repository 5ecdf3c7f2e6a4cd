package formats

import (
	"cmp"
	"errors"
	"slices"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/edgelist"
	"github.com/spanplan/spanplan/networks/formats/internal/gml"
	"github.com/spanplan/spanplan/networks/formats/internal/gnpy"
	"github.com/spanplan/spanplan/networks/formats/internal/graphml"
	"github.com/spanplan/spanplan/networks/formats/internal/net2plan"
	"github.com/spanplan/spanplan/networks/formats/internal/nodelink"
	"github.com/spanplan/spanplan/networks/formats/internal/pyntm"
	"github.com/spanplan/spanplan/networks/formats/internal/record"
	"github.com/spanplan/spanplan/networks/formats/internal/sndlib"
	"github.com/spanplan/spanplan/networks/formats/internal/tabular"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/textfile"
)

// fillNetwork reads all that the source and the tables beside it have.
func (s *source) fillNetwork(options Options) (err error) {
	if isMap, err := s.isMap(options); err != nil {
		return err
	} else if isMap {
		return s.fillFromMap(options)
	}
	if !slices.Contains([]Format{CSV, XLSX, Text, EdgeList}, s.format) && cmp.Or(options.Nodes, options.Demands, options.RiskGroups, options.Equipment, options.Settings) != nil {
		return errors.New("a separate table of nodes goes only with a map, or a span list in CSV, .xlsx or text: leave it out")
	}
	if s.format == JSON {
		if s.whole, err = networks.FromJSON(s.json); err == nil {
			noteJSONDefaults(s.whole, s.json, s.draft)
		}
		return err
	}
	// The nodes come first, since they tell a node called Sum from a row of totals.
	if err := addNodes(options.Nodes, options, s.draft); err != nil {
		return err
	}
	nodes := len(s.draft.Nodes)
	if err := s.fill(tabular.Any, options); err != nil {
		return err
	}
	// A table in a file of its own replaces what the span list's file gave.
	if options.Nodes != nil {
		s.draft.Nodes = s.draft.Nodes[:nodes]
	}
	if options.Demands != nil {
		s.draft.ForgetDemands()
	}
	if options.RiskGroups != nil {
		s.draft.Groups = nil
	}
	if options.Equipment != nil {
		s.draft.Items = nil
	}
	return s.addCompanions(options)
}

// addCompanions reads the tables, other than the nodes, that are in files of their own.
func (s *source) addCompanions(options Options) error {
	return cmp.Or(
		addTable(options.Demands, tabular.Demands, options, s.draft), addTable(options.RiskGroups, tabular.Groups, options, s.draft),
		addTable(options.Equipment, tabular.Equipment, options, s.draft), addTable(options.Settings, tabular.Settings, options, s.draft),
	)
}

// fill hands the source to its format's reader. Of tables, only the wanted kind is read.
func (s *source) fill(wanted tabular.Kind, options Options) error {
	d := s.draft
	switch s.format {
	case JSON: // only as a file of demands: a network file, or a bare list
		d.SeparateDemands = true
		network := cmp.Or(s.json.Field("network"), s.json)
		d.StateTrafficUnit(network.Field("traffic_unit").Text())
		if year, given := network.Field("first_year").Number(); given {
			d.FirstYear = int(year)
		}
		record.AddJSONDemands(d, cmp.Or(s.json.Field("demands"), s.json.Field("network").Field("demands"), s.json))
		return nil
	case GeoJSON, KML, OFDS: // likewise
		return s.fillDemandsFromMap(options)
	case SNDlib:
		return sndlib.ReadNative(s.text, d, (*sndlib.Terms)(options.SNDlib))
	case SNDlibXML:
		return sndlib.ReadXML(s.xml, d, (*sndlib.Terms)(options.SNDlib))
	case GML:
		return gml.Read(s.text, d)
	case GraphML:
		return graphml.Read(s.xml, d)
	case NodeLink:
		return nodelink.Read(s.json, d)
	case GNPy:
		return gnpy.Read(s.json, d)
	case Net2Plan:
		return net2plan.Read(s.xml, d)
	case PyNTM:
		return pyntm.Read(s.text, d)
	default:
		return s.fillFromTables(wanted, options)
	}
}

func (s *source) fillFromTables(wanted tabular.Kind, options Options) error {
	d := s.draft
	sheets, err := s.sheets(options)
	if err != nil {
		return err
	}
	decimal, _ := table.DecimalMark(options.Decimal) // the options have been checked
	mayBeEdges := len(sheets) == 1 && options.Format == "" && (wanted == tabular.Any || wanted == tabular.Demands)
	if s.format == EdgeList || mayBeEdges && edgelist.Fits(sheets[0], d.Lexicon) {
		if s.format != XLSX {
			s.format = EdgeList
		}
		return edgelist.Read(sheets[0], wanted == tabular.Demands, decimal, d)
	}
	if s.format == CSV && options.Format == "" && wanted == tabular.Any && !hasTableName(s.Name) && !tabular.HasHeader(sheets[0], d.Lexicon) {
		return unknownFormat("the file is in no format that spanplan knows", "If it is a table, give it a header row such as from,to,length, or map its headings with --column 'HEADING=FIELD'")
	}
	workbook := gnpy.Unfold(sheets, d)
	if err := tabular.Read(sheets, wanted, decimal, d); err != nil || workbook == nil {
		return err
	}
	workbook.JoinLines(d)
	return nil
}

func (s *source) sheets(options Options) ([]table.Sheet, error) {
	if s.tables != nil {
		return s.tables, nil
	}
	tableOptions := table.Options{Encoding: options.Encoding, IsHeader: func(cells []string) bool { return tabular.IsHeader(cells, s.draft.Lexicon) }}
	if s.format == Text || s.format == EdgeList && edgelist.HasDictionaries(s.text) {
		tableOptions.Delimiter = ' '
	}
	sheets, notes, err := table.Read(s.Data, tableOptions)
	for _, note := range notes {
		s.draft.Notef("%s", note)
	}
	for k, sheet := range sheets {
		for i := range sheet.Rows {
			sheet.Rows[i].Place.File = s.Name
		}
		if s.format != EdgeList {
			sheets[k] = tabular.Label(sheet)
		}
	}
	s.tables = sheets
	return sheets, err
}

// addTable reads a file that goes with a span list, if there is one.
func addTable(file *File, kind tabular.Kind, options Options, d *draft.Draft) error {
	if file == nil {
		return nil
	}
	options.Format = ""
	s, err := open(*file, options, d)
	if err == nil {
		err = s.fillFromTables(kind, options)
	}
	return textfile.InFile(file.Name, err)
}
