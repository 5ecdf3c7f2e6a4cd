package formats

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/edgelist"
	"github.com/spanplan/spanplan/networks/formats/internal/geojson"
	"github.com/spanplan/spanplan/networks/formats/internal/gnpy"
	"github.com/spanplan/spanplan/networks/formats/internal/kml"
	"github.com/spanplan/spanplan/networks/formats/internal/nodelink"
	"github.com/spanplan/spanplan/networks/formats/internal/ofds"
	"github.com/spanplan/spanplan/networks/formats/internal/pyntm"
	"github.com/spanplan/spanplan/networks/formats/internal/tree"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/textfile"
)

// headBytes is how much of a file is searched for the marks of its format.
const headBytes = 64 << 10

var (
	declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)`)
	sndlibMark       = regexp.MustCompile(`(?m)^\s*(\?SNDlib|(NODES|LINKS|DEMANDS)\s*\(\s*$)`)
	webPageMark      = regexp.MustCompile(`(?i)^(<\?xml[^>]*>\s*)?<(!doctype\s+)?html[\s>]`)
	gmlMark          = regexp.MustCompile(`(?mi)^\s*graph\s*\[`)
	dotMark          = regexp.MustCompile(`(?m)^\s*(strict\s+)?(di)?graph\b[^\n,;\[]*\{`)
	literatureMark   = regexp.MustCompile(`(?mi)^[ \t]*(SPAN|DEMAND)[ \t]+O[ \t]+D\b`)
)

// source is a file whose format is known, parsed as far as it took to know it.
type source struct {
	File
	format  Format
	draft   *draft.Draft
	text    string
	json    textfile.Value
	xml     *tree.Element
	tables  []table.Sheet
	archive []kml.Document
	// whole is the network, where it needs no draft.
	whole *networks.Network
}

func open(file File, options Options, d *draft.Draft) (*source, error) {
	s := &source{File: file, format: options.Format, draft: d}
	switch {
	case len(file.Data) > networks.MaxFileBytes:
		return nil, fmt.Errorf("the file is over the limit of %d MiB: remove what is not needed, or split the network", networks.MaxFileBytes>>20)
	case bytes.HasPrefix(file.Data, []byte("\x1f\x8b")):
		return nil, errors.New("the file is compressed with gzip: unpack it first")
	case bytes.HasPrefix(file.Data, []byte("%PDF")), bytes.HasPrefix(file.Data, []byte("\x89PNG")), bytes.HasPrefix(file.Data, []byte("\xff\xd8\xff")):
		return nil, unknownFormat("the file is a document or a picture, which spanplan cannot read")
	case bytes.HasPrefix(file.Data, []byte("\x00\x00\x27\x0a")), bytes.HasPrefix(file.Data, []byte("SQLite format 3")):
		return nil, errors.New("this is a shapefile or a GeoPackage: export each layer as GeoJSON, as 'ogr2ogr -t_srs EPSG:4326 spans.geojson FILE' does")
	case table.IsWorkbook(file.Data):
		var err error
		s.format = XLSX
		if s.archive, err = kml.Unpack(file.Data); s.archive != nil {
			s.format = KML
		}
		return s, err
	}
	if err := s.decode(options.Encoding); err != nil {
		return nil, err
	}
	head := strings.TrimSpace(s.text[:min(len(s.text), headBytes)])
	if strings.TrimSpace(s.text) == "" {
		return nil, errors.New("the file is empty")
	}
	if webPageMark.MatchString(head) {
		return nil, errors.New("this is a web page, not a network: download the raw file")
	}
	if s.format == "" {
		s.format = guessFormat(head, file.Name)
	}
	if s.format == OFDS && guessFormat(head, file.Name) == CSV {
		s.format = CSV
	}
	return s, s.parse(options.Format == "")
}

func (s *source) decode(encoding string) (err error) {
	// Text that is valid UTF-8 has been saved again, whatever it still declares.
	if declared := declaredEncoding.FindSubmatch(s.Data); declared != nil && !utf8.Valid(s.Data) && !bytes.HasPrefix(bytes.ToLower(declared[1]), []byte("utf")) {
		encoding = cmp.Or(encoding, string(declared[1]))
	}
	var guessed bool
	if s.text, guessed, err = textfile.Decode(s.Data, encoding); guessed {
		s.draft.Notef(textfile.GuessedEncoding)
	}
	return err
}

func hasTableName(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return extension == ".csv" || extension == ".tsv"
}

// unknownFormat says what is wrong, lists the formats that are read, and adds any advice.
func unknownFormat(what string, advice ...string) error {
	return errors.New(strings.Join(append([]string{"unknown format: " + what, "It reads " + strings.Join(readableNames(), ", ")}, advice...), ". "))
}

// guessFormat says JSON for any JSON and GraphML for any XML; parse looks closer.
func guessFormat(head, name string) Format {
	extension, isTable := strings.ToLower(filepath.Ext(name)), hasTableName(name)
	starts := func(prefix string) bool { return strings.HasPrefix(head, prefix) }
	switch {
	case starts("<?xml"), starts("<") && !isTable:
		return GraphML
	case (starts("{") || starts("[")) && (!isTable || strings.Contains(head, `":`)), extension == ".json" && strings.Contains(head, `":`):
		return JSON
	case sndlibMark.MatchString(head):
		return SNDlib
	case pyntm.Mark.MatchString(head):
		return PyNTM
	case edgelist.HasDictionaries(head):
		return EdgeList
	case dotMark.MatchString(head):
		return DOT
	case gmlMark.MatchString(head), extension == ".gml":
		return GML
	case literatureMark.MatchString(head) && !isTable:
		return Text
	}
	return CSV
}

func (s *source) parse(guessed bool) (err error) {
	switch s.format {
	case JSON, NodeLink, GNPy, GeoJSON, OFDS:
		if s.json, err = textfile.ParseJSON(s.text); err == nil && guessed {
			s.format, err = jsonFormat(s.json)
		} else if err != nil && guessed && !strings.Contains(s.text, `":`) && !strings.EqualFold(filepath.Ext(s.Name), ".json") {
			err = unknownFormat("the file is in no format that spanplan knows")
		}
	case GraphML, SNDlibXML, Net2Plan, KML:
		if s.xml, err = tree.ParseXML(s.text); err == nil && guessed {
			s.format, err = xmlFormat(s.xml)
		}
	case DOT:
		err = errors.New("DOT files are written but not read: use the network that this one was made from, or convert it with gv2gml")
	default: // the readers of the other formats parse their own text
	}
	return err
}

func jsonFormat(root textfile.Value) (Format, error) {
	switch {
	case ofds.IsJSON(root):
		return OFDS, nil
	case root.Field("spans").Given():
		return JSON, nil
	case gnpy.Topology(root).Given():
		return GNPy, nil
	case nodelink.Edges(root).Given():
		return NodeLink, nil
	case geojson.Is(root):
		return GeoJSON, nil
	}
	// The reader of network files says what is missing from one, or misspelt in it.
	var names []string
	for name := range root.Fields() {
		if textfile.Nearest(name, []string{"spans", "nodes", "demands", "network", "format_version"}) != "" {
			return JSON, nil
		}
		names = append(names, name)
	}
	if len(names) == 0 {
		return JSON, nil
	}
	return "", unknownFormat("spanplan knows no JSON with the fields " + draft.Some(names))
}

func xmlFormat(root *tree.Element) (Format, error) {
	switch name := strings.ToLower(root.Name); {
	case name == "graphml":
		return GraphML, nil
	case name == "network" && (root.Child("networkStructure") != nil || root.Child("demands") != nil):
		return SNDlibXML, nil
	case name == "network" && (root.Attr("version") != "" && root.Child("nodes") == nil || root.Child("node") != nil || root.Child("physicalTopology") != nil || root.Child("demandSet") != nil):
		return Net2Plan, nil
	case kml.Is(root):
		return KML, nil
	}
	return "", unknownFormat(fmt.Sprintf("the XML starts with <%.40s>, and is none that spanplan knows", root.Name))
}
