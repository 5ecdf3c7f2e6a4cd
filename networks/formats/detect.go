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
	"github.com/spanplan/spanplan/networks/formats/internal/gnpy"
	"github.com/spanplan/spanplan/networks/formats/internal/nodelink"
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
	format Format
	draft  *draft.Draft
	text   string
	json   textfile.Value
	xml    *tree.Element
}

func open(file File, options Options, d *draft.Draft) (*source, error) {
	s := &source{File: file, format: options.Format, draft: d}
	switch {
	case len(file.Data) > networks.MaxFileBytes:
		return nil, fmt.Errorf("the file is over the limit of %d MiB: remove what is not needed, or split the network", networks.MaxFileBytes>>20)
	case bytes.HasPrefix(file.Data, []byte("\x1f\x8b")):
		return nil, errors.New("the file is compressed with gzip: unpack it first")
	case table.IsWorkbook(file.Data):
		s.format = XLSX
		return s, nil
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
		s.format = guessFormat(head, strings.ToLower(filepath.Ext(file.Name)))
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

// guessFormat says JSON for any JSON and GraphML for any XML; parse looks closer.
func guessFormat(head, extension string) Format {
	isTable := extension == ".csv" || extension == ".tsv"
	starts := func(prefix string) bool { return strings.HasPrefix(head, prefix) }
	switch {
	case starts("<?xml"), starts("<") && !isTable:
		return GraphML
	case (starts("{") || starts("[")) && (!isTable || strings.Contains(head, `":`)), extension == ".json" && strings.Contains(head, `":`):
		return JSON
	case sndlibMark.MatchString(head):
		return SNDlib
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
	case JSON, NodeLink, GNPy:
		if s.json, err = textfile.ParseJSON(s.text); err == nil && guessed {
			s.format = jsonFormat(s.json)
		}
	case GraphML, SNDlibXML, Net2Plan:
		if s.xml, err = tree.ParseXML(s.text); err == nil && guessed {
			s.format, err = xmlFormat(s.xml)
		}
	case DOT:
		err = errors.New("DOT files are written but not read: use the network that this one was made from, or convert it with gv2gml")
	default: // the readers of the other formats parse their own text
	}
	return err
}

func jsonFormat(root textfile.Value) Format {
	switch {
	case root.Field("spans").Given():
		return JSON
	case gnpy.Topology(root).Given():
		return GNPy
	case nodelink.Edges(root).Given():
		return NodeLink
	}
	return JSON
}

func xmlFormat(root *tree.Element) (Format, error) {
	switch name := strings.ToLower(root.Name); {
	case name == "graphml":
		return GraphML, nil
	case name == "network" && (root.Child("networkStructure") != nil || root.Child("demands") != nil):
		return SNDlibXML, nil
	case name == "network":
		return Net2Plan, nil
	}
	return "", root.Place().Errorf("the XML starts with <%.40s>, so it is not GraphML, SNDlib or Net2Plan: export the network as one of those, or as CSV or .xlsx", root.Name)
}
