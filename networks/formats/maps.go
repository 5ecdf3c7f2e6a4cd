package formats

import (
	"cmp"
	"errors"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/geojson"
	"github.com/spanplan/spanplan/networks/formats/internal/gis"
	"github.com/spanplan/spanplan/networks/formats/internal/kml"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/internal/ofds"
	"github.com/spanplan/spanplan/networks/formats/internal/tabular"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/textfile"
)

// defaultSnapKm is how far a line of a map may end from a site and still join it.
const defaultSnapKm = 1.0

// mostSnapKm catches metres that were given without their unit.
const mostSnapKm = 50

var errSnap = errors.New("give a distance from 0 to 50 km, as in 2km or 200m")

// SetSnap sets SnapKm from text such as "0.5", "2 km" or "200m".
func (o *Options) SetSnap(text string) error {
	km, _, err := measure.Read(text, measure.Length, measure.Unit{}, func(figures string) (float64, error) { return strconv.ParseFloat(figures, 64) })
	if err != nil || !(km >= 0 && km <= mostSnapKm) {
		return errSnap
	}
	o.SnapKm = &km
	return nil
}

// isMap looks into tables, since some hold a map.
func (s *source) isMap(options Options) (bool, error) {
	switch s.format {
	case GeoJSON, KML, OFDS:
		return true, nil
	case CSV, XLSX:
		sheets, err := s.sheets(options)
		return err == nil && ofds.AreTables(sheets, s.draft.Lexicon), err
	}
	return false, nil
}

// addTo adds the source's features to a map.
func (s *source) addTo(m *gis.Map, options Options) error {
	switch m.File = s.Name; {
	case s.archive != nil:
		return s.addArchiveTo(m, options)
	case s.format == KML:
		return kml.Read(s.xml, m)
	case s.format == GeoJSON:
		return geojson.Read(s.json, m)
	case s.json.Given():
		return ofds.ReadJSON(s.json, m)
	}
	sheets, err := s.sheets(options)
	if err != nil {
		return err
	}
	decimal, _ := table.DecimalMark(options.Decimal) // the options have been checked
	standard, err := ofds.ReadTables(sheets, decimal, m)
	if standard {
		s.format = OFDS
	}
	return err
}

func (s *source) addArchiveTo(m *gis.Map, options Options) error {
	options.Format = KML
	for _, document := range s.archive {
		m.Packed = append(m.Packed, document.Name)
	}
	for _, document := range s.archive {
		name := s.Name + ", " + textfile.Clean(draft.Prose(document.Name))
		inner, err := open(File{name, document.Data}, options, s.draft)
		if err == nil && inner.xml == nil {
			err = errors.New("this is not KML: unpack the archive, and name the map itself")
		}
		if err == nil {
			err = inner.addTo(m, options)
		}
		if err != nil {
			return textfile.InFile(name, err)
		}
	}
	return nil
}

// fillFromMap is fillNetwork for a map. Options.Nodes may be a table of sites, or the map's other half.
func (s *source) fillFromMap(options Options) error {
	m := &gis.Map{Draft: s.draft}
	if err := s.addTo(m, options); err != nil {
		return err
	}
	if options.Nodes != nil {
		if err := addBeside(*options.Nodes, m, options); err != nil {
			return textfile.InFile(options.Nodes.Name, err)
		}
	}
	if err := m.Fill(*cmp.Or(options.SnapKm, new(defaultSnapKm))); err != nil {
		return err
	}
	if !m.IsSaved() {
		return s.addCompanions(options)
	}
	scale, err := Options{}.scale(s.draft, s.draft) // a saved map is in whole units, like a network file
	if err != nil {
		return err
	}
	drawn, err := s.draft.Build(options.forDraft(scale))
	if err == nil {
		s.whole, err = m.Complete(drawn)
	}
	return err
}

// addNodes reads the nodes of a span list, if they have a file: a table, or a map.
func addNodes(file *File, options Options, d *draft.Draft) error {
	if file == nil {
		return nil
	}
	m := &gis.Map{Draft: d}
	if err := addBeside(*file, m, options); err != nil {
		return textfile.InFile(file.Name, err)
	}
	if sites, cables := m.Has(); sites || cables {
		m.FillSites()
	}
	return nil
}

// addBeside adds a map to m, or a table of nodes to its draft.
func addBeside(file File, m *gis.Map, options Options) error {
	options.Format = ""
	beside, err := open(file, options, m.Draft)
	if err != nil {
		return err
	}
	isMap, err := beside.isMap(options)
	switch {
	case err != nil:
		return err
	case isMap:
		return beside.addTo(m, options)
	}
	return beside.fillFromTables(tabular.Nodes, options)
}

// fillDemandsFromMap finds the demands that a map of spanplan's own has saved.
func (s *source) fillDemandsFromMap(options Options) error {
	m := &gis.Map{Draft: s.draft}
	if err := s.addTo(m, options); err != nil {
		return err
	}
	saved := source{format: JSON, json: m.SavedNetwork(), draft: s.draft}
	return saved.fill(tabular.Demands, options)
}

var halfName = regexp.MustCompile(`(?i)(^|[^a-z])(nodes|spans)([^a-z]|$)`)

// OtherHalf returns the name of the file that would complete a map of only sites
// or only cables, as "uk-nodes.geojson" does "uk-spans.geojson", or else "".
// Give that file as Options.Nodes, whichever half it is.
func OtherHalf(file File, options Options) string {
	folder, name := filepath.Split(file.Name)
	at := halfName.FindStringSubmatchIndex(name)
	if at == nil || options.check() != nil {
		return ""
	}
	// What is wrong with the file is for Read to say.
	m := &gis.Map{Draft: draft.New(options.Columns.lexicon())}
	s, err := open(file, options, m.Draft)
	if err != nil {
		return ""
	}
	if isMap, _ := s.isMap(options); !isMap || s.addTo(m, options) != nil {
		return ""
	}
	sites, cables := m.Has()
	other := map[string]string{"nodes": "spans", "spans": "nodes", "Nodes": "Spans", "Spans": "Nodes", "NODES": "SPANS", "SPANS": "NODES"}[name[at[4]:at[5]]]
	if sites == cables || other == "" {
		return ""
	}
	return folder + name[:at[4]] + other + name[at[5]:]
}
