package formats

import (
	"cmp"
	"errors"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/gml"
	"github.com/spanplan/spanplan/networks/formats/internal/gnpy"
	"github.com/spanplan/spanplan/networks/formats/internal/graphml"
	"github.com/spanplan/spanplan/networks/formats/internal/net2plan"
	"github.com/spanplan/spanplan/networks/formats/internal/nodelink"
	"github.com/spanplan/spanplan/networks/formats/internal/sndlib"
	"github.com/spanplan/spanplan/networks/formats/internal/tabular"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/textfile"
)

func (s *source) network(options Options) (*networks.Network, error) {
	if s.format != CSV && s.format != XLSX && s.format != Text && cmp.Or(options.Nodes, options.Demands, options.RiskGroups) != nil {
		return nil, errors.New("a separate table of nodes goes only with a span list in CSV, .xlsx or text: leave it out")
	}
	if s.format == JSON {
		n, err := networks.FromJSON(s.json)
		if err != nil {
			return nil, err
		}
		noteJSONDefaults(n, s.json, s.draft)
		return inUnits(n, options.Unit, s.draft)
	}
	if err := s.fill(tabular.Any, options); err != nil {
		return nil, err
	}
	if err := addTables(s.draft, options); err != nil {
		return nil, err
	}
	if options.SkipDemands {
		s.draft.Demands = nil
	}
	return s.draft.Build(options.forDraft())
}

// fill hands the source to its format's reader. Of tables, only the wanted kind is read.
func (s *source) fill(wanted tabular.Kind, options Options) error {
	d := s.draft
	switch s.format {
	case JSON: // only as a file of demands: a network file, or a bare list
		d.SeparateDemands = true
		d.AddJSONDemands(cmp.Or(s.json.Field("demands"), s.json.Field("network").Field("demands"), s.json))
		return nil
	case SNDlib:
		return sndlib.ReadNative(s.text, d)
	case SNDlibXML:
		return sndlib.ReadXML(s.xml, d)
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
	default:
		return s.fillFromTables(wanted, options)
	}
}

func (s *source) fillFromTables(wanted tabular.Kind, options Options) error {
	tableOptions := table.Options{Encoding: options.Encoding, IsHeader: tabular.IsHeader}
	if s.format == Text {
		tableOptions.Delimiter = ' '
	}
	sheets, notes, err := table.Read(s.Data, tableOptions)
	if err != nil {
		return err
	}
	for _, note := range notes {
		s.draft.Notef("%s", note)
	}
	for _, sheet := range sheets {
		for i := range sheet.Rows {
			sheet.Rows[i].Place.File = s.Name
			for j, cell := range sheet.Rows[i].Cells {
				sheet.Rows[i].Cells[j] = s.draft.Lexicon.Rename(cell)
			}
		}
	}
	decimal, _ := table.DecimalMark(options.Decimal) // the options have been checked
	return tabular.Read(sheets, wanted, decimal, s.draft)
}

// addTables reads the files that go with a span list. Each replaces what the list's own file gave.
func addTables(d *draft.Draft, options Options) error {
	options.Format = ""
	for _, extra := range []struct {
		file   *File
		kind   tabular.Kind
		forget func()
	}{
		{options.Nodes, tabular.Nodes, func() { d.Nodes = nil }},
		{options.Demands, tabular.Demands, func() { d.Demands = nil }},
		{options.RiskGroups, tabular.Groups, func() { d.Groups = nil }},
	} {
		if extra.file == nil {
			continue
		}
		extra.forget()
		s, err := open(*extra.file, options, d)
		if err == nil {
			err = s.fillFromTables(extra.kind, options)
		}
		if err != nil {
			return textfile.InFile(extra.file.Name, err)
		}
	}
	return nil
}
