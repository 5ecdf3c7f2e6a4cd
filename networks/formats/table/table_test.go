package table_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/spanplan/spanplan/networks/formats/table"
)

var formulas = []any{"=1+1", "+x", "-x", "@SUM(A1)", "'=x", `=HYPERLINK("a","b")`}

func TestCSVCellsNeverRunAndReadBack(t *testing.T) {
	var file bytes.Buffer
	if err := table.WriteCSV(&file, [][]any{formulas, {-2, -0.5, nil, "it's"}}); err != nil {
		t.Fatal(err)
	}
	if want := `'=1+1,'+x,'-x,'@SUM(A1),''=x,"'=HYPERLINK(""a"",""b"")"` + "\n-2,-0.5,,it's\n"; file.String() != want {
		t.Errorf("wrote %s", &file)
	}
	sheets, _, err := table.Read(file.Bytes(), table.Options{})
	if err != nil || fmt.Sprint(sheets[0].Rows[0].Cells) != fmt.Sprint(formulas) {
		t.Errorf("read %v, %v", sheets, err)
	}
}

func TestWorkbookCellsAreText(t *testing.T) {
	var file bytes.Buffer
	if err := table.WriteXLSX(&file, table.Output{Name: "Sheet", Rows: [][]any{formulas}}); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range formulas {
		cell := fmt.Sprintf("%c1", 'A'+i)
		formula, _ := book.GetCellFormula("Sheet", cell)
		if value, err := book.GetCellValue("Sheet", cell); formula != "" || value != want || err != nil {
			t.Errorf("%s has formula %q and value %q, %v", cell, formula, value, err)
		}
	}
}

func TestASheetStatesItsSize(t *testing.T) {
	var file bytes.Buffer
	if err := table.WriteXLSX(&file, table.Output{Name: "Sheet", Rows: [][]any{{"a", "b", "c"}, {1, 2, 3}}}); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	if size, err := book.GetSheetDimension("Sheet"); size != "A1:C2" || err != nil {
		t.Errorf("got %q, %v", size, err)
	}
}

func TestNumbers(t *testing.T) {
	for cell, want := range map[string]float64{
		"12": 12, "1,5": 1.5, "0,125": 0.125, "1234.567": 1234.567, "1.234,5": 1234.5, "1,234.5": 1234.5, "1,234,567": 1234567,
		"1'234.5": 1234.5, "1 234": 1234, "1,5E+03": 1500, "$1,200.00": 1200, "80 km": 80, "−3": -3, "１２": 12, ".5": 0.5,
	} {
		if got, err := (table.Sheet{Delimiter: '\t'}).Numbers(0).Parse(cell); got != want || err != nil {
			t.Errorf("%s: got %v, %v", cell, got, err)
		}
	}
	for _, cell := range []string{"", "NaN", "inf", "1e999", "0x10", "1,2,3", "12%", "#DIV/0!", "1,234"} {
		if got, err := (table.Sheet{Delimiter: '\t'}).Numbers(0).Parse(cell); err == nil {
			t.Errorf("%s: got %v", cell, got)
		}
	}
	for mark, want := range map[byte]float64{'.': 1234, ',': 1.234} {
		if got, err := (table.Sheet{Delimiter: '\t'}).Numbers(mark).Parse("1,234"); got != want || err != nil {
			t.Errorf("with the decimal mark %c: got %v, %v", mark, got, err)
		}
	}
}

// pack makes a workbook of one visible sheet and one hidden one.
func pack(t testing.TB, rows, shared string, declaredSize uint64) []byte {
	t.Helper()
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	parts := map[string]string{
		"xl/workbook.xml": `<workbook xmlns:r="r"><sheets><sheet name="One" r:id="a"/><sheet name="Old" state="hidden" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Target="/xl/one.xml"/>` +
			`<Relationship Id="b" Type="x/sharedStrings" Target="strings.xml"/></Relationships>`,
		"xl/strings.xml": "<sst>" + shared + "</sst>",
		"xl/one.xml":     "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
	}
	if declaredSize > 0 {
		delete(parts, "xl/one.xml")
		_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/one.xml", UncompressedSize64: declaredSize})
		check(err)
	}
	for name, content := range parts {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		check(err)
		_, err = io.WriteString(part, content)
		check(err)
	}
	check(archive.Close())
	return file.Bytes()
}

const (
	sampleRows = `<row r="3"><c r="B3" t="s"><v>0</v></c><c t="inlineStr"><is><t> in line </t></is></c><c><f>1+2</f><v>2.9999999999999996</v></c>` +
		`<c><f>A1*2</f><v/></c><c t="str"><f>""</f><v></v></c><c t="e"><v>#N/A</v></c><c r="XFD3"/></row>`
	sampleStrings = `<si><r><t>rich </t></r><r><t>text</t></r><rPh><t>guide</t></rPh></si>`
)

func TestWorkbookCells(t *testing.T) {
	sheets, notes, err := table.Read(pack(t, sampleRows, sampleStrings, 0), table.Options{})
	if err != nil || len(sheets) != 1 || len(notes) != 1 {
		t.Fatal(sheets, notes, err)
	}
	row := sheets[0].Rows[0]
	if want := []string{"", "rich text", "in line", "3", "=A1*2", "", "#N/A"}; !slices.Equal(row.Cells, want) || row.Place.Line != 3 {
		t.Errorf("got %q at %s", row.Cells, row.Place)
	}
	if _, err := sheets[0].Numbers(0).Parse(row.Cell(4)); err == nil || !strings.Contains(err.Error(), "no saved value") {
		t.Errorf("a formula that was never calculated: got %v", err)
	}
}

func TestWorkbookLimits(t *testing.T) {
	for want, file := range map[string][]byte{
		"unpacks to over the limit": pack(t, "", "", 1<<40),
		"damaged":                   pack(t, "", "", 1000),
		"limit of 5000000 cells":    pack(t, strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 400), "", 0),
	} {
		if _, _, err := table.Read(file, table.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzWorkbook(f *testing.F) {
	f.Add(sampleRows, sampleStrings)
	f.Fuzz(func(t *testing.T, rows, shared string) {
		sheets, _, err := table.Read(pack(t, rows, shared, 0), table.Options{})
		if err != nil {
			return
		}
		for _, row := range sheets[0].Rows {
			if row.Cell(len(row.Cells)-1) == "" {
				t.Fatalf("the row %q ends in an empty cell", row.Cells)
			}
		}
	})
}

func Example() {
	sheets, _, _ := table.Read([]byte("Span;Hours\nS1;1,5\n\n=S2;1,250\n"), table.Options{})
	numbers, rows := sheets[0].Numbers(0), sheets[0].Rows[1:]
	for _, row := range rows {
		numbers.Learn(row.Cell(1))
	}
	var clean [][]any
	for _, row := range rows {
		hours, _ := numbers.Parse(row.Cell(1))
		clean = append(clean, []any{row.Cell(0), hours, row.Place})
	}
	_ = table.WriteCSV(os.Stdout, clean)
	// Output:
	// S1,1.5,line 2
	// '=S2,1.25,line 4
}
