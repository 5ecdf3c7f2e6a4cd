package formats_test

import (
	"bytes"
	"errors"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/spanplan/spanplan/networks/formats"
)

// formatted is a value under a number format.
type formatted struct {
	value  any
	format string
}

// sheet is made by Excelize, and so shares no code with the reader.
type sheet struct {
	name   string
	rows   [][]any
	merged [][2]string
	edit   func(book *excelize.File) error
}

func workbookOf(t *testing.T, sheets ...sheet) formats.File {
	t.Helper()
	book := excelize.NewFile()
	var errs []error
	for _, s := range sheets {
		_, err := book.NewSheet(s.name)
		errs = append(errs, err)
		for i, row := range s.rows {
			for j, value := range row {
				cell := fmt.Sprintf("%c%d", 'A'+j, i+1)
				if f, isFormatted := value.(formatted); isFormatted {
					style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &f.format})
					value, errs = f.value, append(errs, err, book.SetCellStyle(s.name, cell, cell, style))
				}
				errs = append(errs, book.SetCellValue(s.name, cell, value))
			}
		}
		for _, corners := range s.merged {
			errs = append(errs, book.MergeCell(s.name, corners[0], corners[1]))
		}
		if s.edit != nil {
			errs = append(errs, s.edit(book))
		}
	}
	var data bytes.Buffer
	if err := errors.Join(append(errs, book.DeleteSheet("Sheet1"), book.Write(&data))...); err != nil {
		t.Fatal(err)
	}
	return formats.File{Name: "n.xlsx", Data: data.Bytes()}
}

func TestCellsMeanWhatTheyShow(t *testing.T) {
	spans := func(rows ...[]any) formats.File { return workbookOf(t, sheet{name: "Spans", rows: rows}) }
	edited := func(edit func(*excelize.File) error) formats.File {
		return workbookOf(t, sheet{name: "Spans", rows: [][]any{{"from", "to", "km", "duct"}, {"P", "Q", 1}, {"Q", "R", 2}}, edit: edit})
	}
	checkReadings(t, []reading{
		{name: "a merged duct", file: sample(t, "merged_duct.xlsx"), has: one("{id:east,spans:[S01,S02]}")},
		{name: "a merged end", file: sample(t, "merged_from.xlsx"), want: "S01:Ash-Birch:10 S02:Ash-Cedar:50 S03:Ash-Dale:40 S04:Birch-Cedar:20 S05:Cedar-Dale:30"},
		{name: "merged titles and headers", want: "S01:P-Q:2", notes: one(`"North"`), file: workbookOf(t, sheet{name: "Spans",
			rows:   [][]any{{"Our fibre"}, {"from", "to", "Length"}, {nil, nil, "m"}, {"North"}, {"P", "Q", 2000}},
			merged: [][2]string{{"A1", "C1"}, {"A2", "A3"}, {"B2", "B3"}, {"A4", "C4"}}})},
		{name: "a merged column", want: "S01:P-Q:2", file: workbookOf(t, sheet{name: "Spans",
			rows: [][]any{{"from", nil, "to", "km"}, {"P", nil, "Q", 2}}, merged: [][2]string{{"A1", "B1"}, {"A2", "B2"}}})},
		{name: "a time", file: sample(t, "mttr_time.xlsx"), has: one("mttr_hours:12}")},
		{name: "a time of over a day", file: spans([]any{"from", "to", "MTTR (days)"}, []any{"P", "Q", formatted{1.5, "[h]:mm:ss"}}), has: one("mttr_hours:36}")},
		{name: "a time that hides its days", file: spans([]any{"from", "to", "MTTR"}, []any{"P", "Q", formatted{12, "hh:mm"}}), refusal: "is a date"},
		{name: "a date", file: spans([]any{"from", "to", "km"}, []any{"P", "Q", formatted{45413, "d-mmm"}}), refusal: `length "2024-05-01" is a date`},
		{name: "a time for a length", file: spans([]any{"from", "to", "km"}, []any{"P", "Q", formatted{0.5, "h:mm"}}), refusal: `length "12:00"`},
		{name: "a percentage", file: spans([]any{"from", "to", "installed"}, []any{"P", "Q", formatted{1, "0%"}}), refusal: `"100%"`},
		{name: "units in formats", has: one("length:1.2345,cost:1500,installed:4"), unit: "100", file: spans([]any{"from", "to", "length", "cost", "installed"},
			[]any{"P", "Q", formatted{1234.5, `#,##0\ "m"`}, formatted{1500, `[$€-407]0.0,"k"`}, formatted{400, `0"G"`}})},
		{name: "accounting", file: spans([]any{"from", "to", "cost"}, []any{"P", "Q", formatted{1.234, `_-* #,##0.00\ "€"_-;\-* #,##0.00\ "€"_-;_-* "-"??\ "€"_-;_-@_-`}}), has: one("cost:1.234}")},
		{name: "leading zeros", file: sample(t, "zeros.xlsx"), want: "S01:0001-0002:10 S02:0002-0003:20 S03:0003-0001:30 0001>0002:3"},
		{name: "leading zeros that were lost", file: sample(t, "zeros.xlsx"), demands: csv("from,to,units\n1,3,2\n"), has: one("{from:0001,to:0003,units:2}")},
		{name: "ids in formats", want: "F-007:1.10-12-034:1", file: spans([]any{"id", "from", "to"}, []any{formatted{7, `"F-"000`}, formatted{1.1, "0.00"}, formatted{12034, "00-000"}})},
		{name: "a list on several lines", file: spans([]any{"id", "from", "to", "duct"}, []any{"s", "P", "Q", "east\nwest"}), want: "s:P-Q:1 east[s] west[s]"},
		{name: "errors", file: sample(t, "error_cells.xlsx"), refusal: "row 4: cell D4 holds the error #N/A"},
		{name: "a formula with no value", file: edited(func(b *excelize.File) error { return b.SetCellFormula("Spans", "D3", "D2") }), refusal: "cell D3 is a formula with no saved value"},
		{name: "a hidden row", file: sample(t, "hidden_row.xlsx"), has: one("{id:S05,from:Ash,to:Cedar"), notes: one(`hidden rows 6 of the sheet "Spans"`)},
		{name: "a hidden column", file: edited(func(b *excelize.File) error { return b.SetColVisible("Spans", "C", false) }), want: "S01:P-Q:1 S02:Q-R:2", notes: one("hidden columns C")},
		{name: "a row struck through", notes: one("struck-through cells in rows 3"), file: edited(func(b *excelize.File) error {
			style, err := b.NewStyle(&excelize.Style{Font: &excelize.Font{Strike: true}})
			return errors.Join(err, b.SetCellStyle("Spans", "A3", "C3", style))
		})},
	})
}

func TestGNPyWorkbooks(t *testing.T) {
	checkReadings(t, []reading{
		{name: "with a service", file: sample(t, "gnpy_layout.xlsx"), unit: "100", want: "AB:Ash-Birch:20 BC:Birch-Cedar:30 CA:Cedar-Ash:40 Ash>Cedar:2"},
		// From P to Q: 10 km, the greater of 20 and 25, and GNPy's default of 80.
		{name: "with amplifiers", want: "S01:P-Q:115 S02:Q-P:7", has: one("nodes:[{id:P},{id:Q}]"), notes: one(`one span: "amp", "splice"`, `"Eqpt"`, "80 km"), file: workbookOf(t,
			sheet{name: "Nodes", rows: [][]any{{"City", "Type"}, {"P", "ROADM"}, {"amp"}, {"splice", "FUSED"}, {"Q", "ROADM"}}},
			sheet{name: "Links", rows: [][]any{{nil, nil, "east cable", "west"}, {"Node A", "Node Z", "Distance (km)", "Distance (km)"},
				{"P", "amp", 10}, {"splice", "amp", 20, 25}, {"splice", "Q"}, {"Q", "P", 7}}},
			sheet{name: "Eqpt", rows: [][]any{{"Node A", "Node Z", "amp type"}, {"amp", "splice", "std"}}})},
	})
}
