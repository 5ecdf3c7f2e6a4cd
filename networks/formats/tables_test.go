package formats_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/networks/formats/table"
)

func TestSpanListsAsPeopleSaveThem(t *testing.T) {
	const want = "S01:Köln-Bad Ems:1234.5 S02:Bad Ems-Ulm:80"
	for name, content := range map[string]string{
		"clean":                "from,to,length\nKöln,Bad Ems,1234.5\nBad Ems,Ulm,80\n",
		"German Excel":         "\uFEFFsep=;\r\nA;Z;km\r\nKöln;Bad Ems;1.234,5\r\nBad Ems;Ulm;80\r\n;;\r\n",
		"Windows-1252":         "Source;Target;Distance\nK\xf6ln;Bad Ems;1234,5\nBad Ems;Ulm;80",
		"title and gaps":       "Fibre routes, 2025, draft\n\n,Length (km), TO ,From,Owner\n,\"1,234.50\", \"Bad Ems\" ,Köln,us\n\n,80 km,Ulm,Bad\u00a0Ems\n",
		"tabs and a total":     "A-End\tZ-End\tLength\nKöln\tBad Ems\t1 234,5\nBad Ems\tUlm\t80\nTotal\t\t1314,5\n",
		"spaces":               "from  to  km\nKöln \"Bad Ems\" 1234.5\n\"Bad Ems\"   Ulm  80\n",
		"Markdown":             "| from | to | km |\n|---|---|---|\n| Köln | Bad Ems | 1234.5 |\n| Bad Ems | Ulm | 80 |\n",
		"second header, cases": "from,to,length\n,,km\nKöln,Bad Ems,1234.5\nfrom,to,length\nBAD EMS,Ulm,80\n",
		"both directions":      "from,to,km\nKöln,Bad Ems,1234.5\nBad Ems,Köln,1234.5\nBad Ems,Ulm,80\nUlm,Bad Ems,79\n",
	} {
		t.Run(name, func(t *testing.T) {
			if got := outline(read(t, text("spans.csv", content), formats.Options{}).Network); got != want {
				t.Errorf("got %s", got)
			}
		})
	}
}

func TestTablesThatNeedCare(t *testing.T) {
	for _, c := range []struct{ name, content, want, note string }{
		{"nodes called A, B and Z", "id,A,Z\ns,A,B\nt,A,Z\n", "s:A-B:1 t:A-Z:1", "the length 1"},
		{"numbered nodes", "from,to,km\n1,2,3\n\n2,3,4\n3,1,2\n", "S01:1-2:3 S02:2-3:4 S03:3-1:2", ""},
		{"ids with a hash", "id,from,to,km\n#1,P,Q,3\n# a comment\n", "#1:P-Q:3", ""},
		{"parallel by their ids", "id,from,to,km\ns,P,Q,3\nt,Q,P,3\nu,Q,R,1\n", "s:P-Q:3 t:Q-P:3 u:Q-R:1", "as parallel spans"},
		{"one row entered twice", "from,to,km\nP,Q,3\nQ,P,3\nQ,R,1\n", "S01:P-Q:3 S02:Q-R:1", "merged 2"},
		{"decimals learnt from the table", "from\tto\tkm\nP\tQ\t1,234\nQ\tR\t2,5\n", "S01:P-Q:1.234 S02:Q-R:2.5", ""},
		{"quoted thousands", "from,to,km\nP,Q,\"1,234\"\n", "S01:P-Q:1234", "grouping thousands"},
		{"ducts", "id,from,to,km,SRLG\ns,P,Q,1,east;bridge\nt,Q,R,1,East\nu,R,P,1,bridge\n", "s:P-Q:1 t:Q-R:1 u:R-P:1 east[s t] bridge[s u]", `took "East" for "east"`},
		{"a likely typo", "from,to,km\nBonn,Mainz,1\nMainz,Trier,1\nTrier,Bon n,1\n", "S01:Bonn-Mainz:1 S02:Mainz-Trier:1 S03:Trier-Bon n:1", `did you mean "Bon n"?`},
		{"three tables", "Nodes\nid,x,y\nP,0,0\nQ,3,4\n\nSpans\nid,from,to\ns,P,Q\n\nDemands\n,P,Q\nP,0,2\nQ,2,0\n", "s:P-Q:5 P>Q:2", "straight line"},
	} {
		t.Run(c.name, func(t *testing.T) {
			result := read(t, text("spans.csv", c.content), formats.Options{})
			if got := outline(result.Network); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			checkNote(t, result, c.note)
		})
	}
}

func TestTableRefusals(t *testing.T) {
	for content, want := range map[string]string{
		"Here,There\nB,C\nC,A\n":               "no header row",
		"P,Q,3,1\nS,R,4,1\n":                   "no header row",
		"from,ot,km\nP,Q,3\n":                  `no column "to"`,
		"from,to,lenght\nP,Q,3\n":              `line 1: unknown column "lenght": did you mean "length"?`,
		"from,to,km,km\nP,Q,3,4\n":             "both give length",
		"from,to,MTTR (km)\nP,Q,3\n":           "not in a unit of time",
		"from,to,km\nP,Q,3,5\n":                "line 2: the row has 4 cells",
		"from;to;km\nP;Q;1.234\n":              `"1.234" could be 1.234 or 1234: give --decimal`,
		"from,to,km\nP,Q,3\nQ,R,\n":            `line 3: span "S02" has no length`,
		"from,to,km\nP,\"Q,3\nQ,R,4\n":         "line 2: a double quote opens here",
		"from,to,km\nP,Q,NaN\nQ,R,-1\nR,R,1\n": "3 mistakes",
		"from,to,units\nP,Q,3\n":               "found demands but no spans",
	} {
		if _, err := formats.Read(text("spans.csv", content), formats.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v\nwant %s", content, err, want)
		}
	}
}

func TestDemandTables(t *testing.T) {
	n := read(t, text("spans.csv", "from,to\nA,B\nB,C\n"), formats.Options{}).Network
	const forward, backward = "A>B:1 A>C:2 B>C:3", "B>A:1 C>A:2 C>B:3"
	for _, c := range []struct{ name, content, want string }{
		{"list", "from,to,units\nA,B,1\nA,C,2\nB,C,3\nC,C,0\n", forward},
		{"list with repeats and reverses", "O;D;Forecast\nA;B;0,5\nA;C;1\nB;A;1\nA;C;1\nB;C;3\nC;B;2\n", forward},
		{"full matrix", ",A,B,C\nA,0,1,2\nB,1,0,3\nC,2,3,0\n", forward},
		{"matrix with totals", "Traffic\nfrom/to,a,b,c,Total\nA,-,1,2,3\nB,1,-,3,4\nC,2,3,9,14\nTotal,3,4,14,21\n", forward},
		{"upper triangle", ",A,B,C\nA,,1,2\nB,,,3\nC,,,\n", forward},
		{"upper triangle, trimmed", "Gb/s,B,C\nA,1,2\nB,,3\n", forward},
		{"upper triangle, not indented", ",A,B,C\nA,1,2\nB,3\n", forward},
		{"lower triangle", ",A,B,C\nA\nB,1\nC,2,3\n", backward},
		{"lower triangle, trimmed", ",A,B\nB,1\nC,2,3\n", backward},
		{"no corner", "A B C\nA 0 1 2\nB 1 0 3\nC 2 3 0\n", forward},
		{"literature", "DEMAND O D NBUNITS\nD1 A B 1\nD2 A C 2\nD3 B C 3\n", forward},
		{"JSON", `[{"from": "A", "to": "B", "units": 1}, {"from": "A", "to": "C", "units": 1.2}, {"from": "B", "to": "C", "units": 3}]`, forward},
	} {
		result, err := formats.ReadDemands(n, text("demands.txt", c.content), formats.Options{})
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if got := outline(result.Network); got != outline(n)+" "+c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestWorkbooks(t *testing.T) {
	workbook := func(sheets ...table.Output) formats.File {
		var data bytes.Buffer
		if err := table.WriteXLSX(&data, sheets...); err != nil {
			t.Fatal(err)
		}
		return formats.File{Name: "plan.xlsx", Data: data.Bytes()}
	}
	spans := [][]any{{"Routes"}, {}, {"A", "Z", "km"}, {1, 2, 1.234}, {2, 3, "2,5"}}
	matrix := [][]any{{nil, 1, 2, 3}, {1, nil, 0.1 + 0.2, 4}}
	result := read(t, workbook(
		table.Output{Name: "Read me", Rows: [][]any{{"Figures of May"}}}, table.Output{Name: "Sheet2", Rows: matrix},
		table.Output{Name: "Spans (old)", Rows: spans[:4]}, table.Output{Name: "Links", Rows: spans},
		table.Output{Name: "Distances", Rows: matrix},
	), formats.Options{Unit: 0.1})
	if got := outline(result.Network); got != "S01:1-2:1.234 S02:2-3:2.5 1>2:3 1>3:40" {
		t.Errorf("got %s", got)
	}
	checkNote(t, result, `took the spans from the sheet "Links"`)

	for want, file := range map[string]formats.File{
		`sheet "June", row 3: a second table of spans`: workbook(table.Output{Name: "May", Rows: spans}, table.Output{Name: "June", Rows: spans}),
		`plan.xlsx, sheet "Traffic", row 2: demand from "1" to "4" names the unknown node`: workbook(
			table.Output{Name: "Spans", Rows: spans}, table.Output{Name: "Traffic", Rows: [][]any{{"from", "to", "Gb/s"}, {1, 4, 1}}}),
	} {
		if _, err := formats.Read(file, formats.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}
