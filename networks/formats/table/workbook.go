package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/tree"
)

// maxUnpackedBytes limits the parts of a workbook that are read, all together.
const maxUnpackedBytes = 200 << 20

// workbook streams the parts of an .xlsx file (ECMA-376). Excelize, which
// writes our workbooks, cannot bound the memory that reading takes, nor tell
// an empty cell from a formula that was never calculated.
type workbook struct {
	parts         map[string]*zip.File
	shared        []string
	styles        []style
	from1904      bool // the year from which dates are counted
	unpacked      uint64
	cells, spread int // spread counts the bytes of shared strings each time they are used
}

func readWorkbook(data []byte) (sheets []Sheet, notes []string, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, nil, damaged(err)
	}
	w := workbook{parts: map[string]*zip.File{}}
	for _, part := range archive.File {
		w.parts[partName(part.Name)] = part
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, nil, errors.New("this is a zip or .ods file, not an .xlsx workbook: unpack it, or save it as .xlsx")
	}
	targets, err := w.readRelationships()
	if err != nil {
		return nil, nil, err
	}
	var hidden []string
	err = w.stream("xl/workbook.xml", "workbookPr sheet", func(e *tree.Element) error {
		if e.Name == "workbookPr" {
			w.from1904 = w.from1904 || isTrue(e.Attr("date1904"))
			return nil
		}
		if strings.Contains(strings.ToLower(e.Attr("state")), "hidden") {
			hidden = append(hidden, fmt.Sprintf("%q", e.Attr("name")))
			return w.count(1)
		}
		sheet, remarks, err := w.readSheet(e.Attr("name"), targets[e.Attr("id")])
		sheets, notes = append(sheets, sheet), append(notes, remarks...)
		return err
	})
	if len(hidden) > 0 {
		notes = append(notes, "ignored the hidden sheets "+strings.Join(hidden, ", "))
	}
	return sheets, notes, err
}

func partName(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func damaged(err error) error {
	return fmt.Errorf("the workbook is damaged (%w): open it in a spreadsheet and save it again", err)
}

// readRelationships loads the shared strings and styles, and returns each part's name by its id.
func (w *workbook) readRelationships() (map[string]string, error) {
	targets := map[string]string{}
	err := w.stream("xl/_rels/workbook.xml.rels", "Relationship", func(e *tree.Element) error {
		target := e.Attr("Target")
		if !strings.HasPrefix(target, "/") {
			target = path.Join("xl", target)
		}
		target = partName(target)
		targets[e.Attr("Id")] = target
		if strings.HasSuffix(e.Attr("Type"), "/styles") && w.parts[target] != nil {
			return w.readStyles(target)
		}
		if !strings.HasSuffix(e.Attr("Type"), "/sharedStrings") || w.parts[target] == nil {
			return w.count(1)
		}
		return w.stream(target, "si", func(e *tree.Element) error {
			w.shared = append(w.shared, richText(e))
			if len(w.shared) > maxCells {
				return errTooManyCells
			}
			return nil
		})
	})
	return targets, err
}

func (w *workbook) stream(name, elements string, visit func(*tree.Element) error) error {
	part := w.parts[name]
	if part == nil {
		return damaged(fmt.Errorf("it lacks the part %q", name))
	}
	// Package zip fails a part that unpacks to more than it declares.
	const overhead = 64 << 10 // so that a tiny part cannot be opened without end
	if w.unpacked += min(part.UncompressedSize64, maxUnpackedBytes) + overhead; w.unpacked > maxUnpackedBytes {
		return fmt.Errorf("the workbook unpacks to over the limit of %d MiB: remove the sheets that are not needed", maxUnpackedBytes>>20)
	}
	packed, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	var text strings.Builder
	text.Grow(int(part.UncompressedSize64))
	_, err = io.CopyN(&text, packed, int64(part.UncompressedSize64))
	if err == nil {
		_, err = io.CopyN(io.Discard, packed, 1) // reaching the end verifies the checksum
	}
	if !errors.Is(err, io.EOF) {
		return damaged(errors.Join(err, packed.Close()))
	}
	return errors.Join(packed.Close(), tree.StreamXML(text.String(), elements, visit))
}

func (w *workbook) count(cells int) error {
	if w.cells += cells; w.cells > maxCells || w.spread > maxUnpackedBytes {
		return errTooManyCells
	}
	return nil
}
