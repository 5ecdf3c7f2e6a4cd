package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/spanplan/spanplan/networks/formats/internal/tree"
	"github.com/spanplan/spanplan/networks/textfile"
)

// maxUnpackedBytes limits the parts of a workbook that are read, all together.
const maxUnpackedBytes = 200 << 20

// workbook streams the parts of an .xlsx file (ECMA-376). Excelize, which
// writes our workbooks, cannot bound the memory that reading takes, nor tell
// an empty cell from a formula that was never calculated.
type workbook struct {
	parts         map[string]*zip.File
	shared        []string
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
	err = w.stream("xl/workbook.xml", "sheet", func(e *tree.Element) error {
		if strings.Contains(strings.ToLower(e.Attr("state")), "hidden") {
			hidden = append(hidden, e.Attr("name"))
			return w.count(1)
		}
		sheet, err := w.readSheet(e.Attr("name"), targets[e.Attr("id")])
		sheets = append(sheets, sheet)
		return err
	})
	if len(hidden) > 0 {
		notes = append(notes, fmt.Sprintf("ignored the hidden sheets %.40q", hidden[:min(len(hidden), 5)]))
	}
	return sheets, notes, err
}

func partName(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func damaged(err error) error {
	return fmt.Errorf("the workbook is damaged (%w): open it in a spreadsheet and save it again", err)
}

// readRelationships loads the shared strings, and returns each part's name by its id.
func (w *workbook) readRelationships() (map[string]string, error) {
	targets := map[string]string{}
	err := w.stream("xl/_rels/workbook.xml.rels", "Relationship", func(e *tree.Element) error {
		target := e.Attr("Target")
		if !strings.HasPrefix(target, "/") {
			target = path.Join("xl", target)
		}
		target = partName(target)
		targets[e.Attr("Id")] = target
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

func (w *workbook) stream(name, element string, visit func(*tree.Element) error) error {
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
	return errors.Join(packed.Close(), tree.StreamXML(text.String(), element, visit))
}

func (w *workbook) count(cells int) error {
	if w.cells += cells; w.cells > maxCells || w.spread > maxUnpackedBytes {
		return errTooManyCells
	}
	return nil
}

func (w *workbook) readSheet(name, part string) (Sheet, error) {
	sheet, line := Sheet{Name: textfile.Clean(name), typed: map[string]bool{}}, 0
	err := w.stream(part, "row", func(row *tree.Element) error {
		line++
		if number, err := strconv.Atoi(row.Attr("r")); err == nil {
			line = number
		}
		cells, err := w.readRow(row, sheet.typed)
		if err != nil {
			return err
		}
		if sheet.add(line, cells); len(sheet.Rows) > maxRows {
			return errTooManyCells
		}
		return w.count(len(cells))
	})
	return sheet, err
}

func (w *workbook) readRow(row *tree.Element, typed map[string]bool) (cells []string, err error) {
	column := 0
	for cell := range row.All("c") {
		column++
		if reference := cell.Attr("r"); reference != "" {
			if column, _, err = excelize.CellNameToCoordinates(reference); err != nil {
				return nil, damaged(err)
			}
		}
		if text := w.cellText(cell); text != "" {
			cells = append(cells, make([]string, max(column-len(cells), 0))...)
			cells[column-1] = text
			if kind := cell.Attr("t"); kind != "" && kind != "n" && strings.ContainsAny(text, ".,") {
				typed[textfile.Clean(text)] = true
			}
		}
	}
	return cells, w.count(0)
}

func (w *workbook) cellText(cell *tree.Element) string {
	value, kind := cell.Value("v"), cell.Attr("t")
	switch {
	case kind == "inlineStr":
		return richText(cell.Child("is"))
	case value == "" && cell.Child("f") != nil && (kind != "str" || cell.Child("v") == nil):
		return "=" + cell.Value("f")
	case kind == "s" && value != "":
		if i, err := strconv.Atoi(value); err == nil && i >= 0 && i < len(w.shared) {
			w.spread += len(w.shared[i])
			return w.shared[i]
		}
		return "#REF!"
	case kind == "b":
		return strconv.FormatBool(value == "1")
	case kind == "" || kind == "n":
		// Spreadsheets show 15 digits of the 17 they store: 2.9999999999999996 is 3.
		if x, err := strconv.ParseFloat(value, 64); err == nil && strings.ContainsAny(value, ".eE") {
			if shown := strconv.FormatFloat(x, 'g', 15, 64); len(shown) < 14 {
				return shown
			}
		}
	}
	return value
}

// richText joins the runs of a string, without its phonetic guide.
func richText(e *tree.Element) string {
	var text strings.Builder
	if t := e.Child("t"); t != nil {
		text.WriteString(t.Text)
	}
	for run := range e.All("r") {
		if t := run.Child("t"); t != nil {
			text.WriteString(t.Text)
		}
	}
	return strings.ReplaceAll(text.String(), "_x000D_", "")
}
