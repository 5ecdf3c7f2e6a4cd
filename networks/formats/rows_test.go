package formats_test

import (
	"bytes"
	"testing"

	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/networks/formats/table"
)

const triangle = "S01:A-B:10 S02:B-C:20 S03:C-A:30"

func TestNoRowVanishesOrAppears(t *testing.T) {
	const rows = "from,to,length\nA,B,10\nB,C,20\nC,A,30\n"
	checkReadings(t, []reading{
		{name: "a total", file: sample(t, "total-row.csv"), want: triangle, notes: one(`line 5, which is not one of the spans: "Total", "3 spans", "60"`)},
		{name: "subtotals", file: csv("from,to,length\nA,B,10\nB,C,20\nSubtotal north,2,30\nC,A,30\n,Gesamt,60\n"), want: triangle},
		{name: "a total under the ids", file: csv("id,from,to,length\ns,A,B,10\nTOTAL,-,-,10\n"), want: "s:A-B:10"},
		{name: "a total with no label", file: csv(rows + ",,60\n"), want: triangle, notes: one(`"60"`)},
		{name: "a total of demands", file: csv(rows), demands: csv("from,to,units\nA,B,1\nA,Total,1\nGrand Total,all,1\n"), want: triangle + " A>B:1"},
		{name: "a total of sites", file: csv("from,to\nP,Q\n"), nodes: csv("id,lat,lon\nP,50,1\nQ,51,2\nTotal,101,3\n"), has: one("lat:51}]")},
		{name: "a node called SUM", file: sample(t, "sum-node.csv"), demands: sample(t, "sum-node-matrix.csv"),
			want: "S01:Paris-Lyon:10 S02:Lyon-SUM:20 S03:SUM-Paris:30 Paris>Lyon:1 Paris>SUM:2 Lyon>SUM:4"},
		{name: "nodes called Total and Notes", file: csv("from,to\nTotal,Notes\nNotes,X\n"), demands: csv(",Notes,Total,Sum\nX,1,2,3\nTotal,4,,4\n"),
			want: "S01:Total-Notes:1 S02:Notes-X:1 X>Notes:1 X>Total:2 Total>Notes:4", notes: one(`which are not nodes: "Sum"`)},
		{name: "ditto marks in a column that is ignored", file: sample(t, "ditto.csv"), want: triangle + " S04:A-C:4"},
		{name: "ditto marks", file: csv("from,to,km,duct\nA,B,10,east\n\",C,\",\"\n\",D,5,\"west, low\"\nB,C,〃,ditto\n"),
			want: "S01:A-B:10 S02:A-C:10 S03:A-D:5 S04:B-C:5 east[S01 S02] west[S03 S04] low[S03 S04]"},
		{name: "a stray quote", file: csv("from,to,km,notes\nA,B,10,\"old\nB,C,20,2\"\nC,A,30,\n"), notes: one("a double quote on line 2 makes one cell")},
		{name: "an empty row", file: csv("from,to,km,cost\nA,B,10,1\n\nB,C,20,1\nC,A,30,1\n"), want: triangle},
		{name: "a row made a comment", file: csv(rows + "#A,D\n"), want: triangle, notes: one(`"#A", "D"`)},
		{name: "a row above the header", file: csv("A,D,5\n" + rows), want: triangle, notes: one(`"A", "D", "5"`)},
		{name: "one reverse missing", file: sample(t, "one_missing_reverse.csv"), want: "S01:A-B:10 S02:B-C:25 S03:C-D:20 S04:D-A:30 S05:A-C:40", notes: one(`no reverse for a two-way span all the same: "A–C"`, `"B–C"`)},
		{name: "NetBox", file: sample(t, "netbox_circuits.csv"), want: "C0:Ash-Birch:10 C1:Birch-Cedar:20 C2:Cedar-Dale:30 C3:Dale-Ash:40", notes: one(`"Decommissioned": "C4 Ash–Cedar"`)},
		{name: "statuses", file: csv("id,Termination A,Termination Z,State\ns,P,Q,In service\nt,Q,R,Planned\nu,R,P,Flaky\n\nduct,spans\nd,s;t;u\ne,t\n"),
			want: "s:P-Q:1 u:R-P:1 d[s u]", notes: one(`"Planned": "t Q–R"`, `in service: "Flaky"`, `no span in service: "e"`)},
		{name: "a column of flags", file: csv("from,to,Active\nP,Q,1\nQ,R,0\nR,P,yes\n"), want: "S01:P-Q:1 S02:R-P:1"},
		{name: "planned traffic counts", file: csv(rows), demands: csv("from,to,units,status\nA,B,1,planned\nA,C,2,cancelled\n"), want: triangle + " A>B:1", notes: one(`"cancelled": "A–C"`)},
		{name: "several columns of ducts", file: csv("id,from,to,SRLG 1,SRLG 2,Duct\ns,P,Q,7 8,,a\nt,Q,R,8,7,a / b\nu,R,P,,,b\n"), want: "s:P-Q:1 t:Q-R:1 u:R-P:1 7[s t] 8[s t] a[s t] b[t u]"},
		{name: "an error in a CSV file", file: csv("from,to,duct\nP,Q,#N/A\n"), refusal: "cell C2 holds the error #N/A"},
		{name: "an error at the start of a row", file: csv("from,to,km\nP,Q,1\n#REF!,Q,2\n"), refusal: "cell A3 holds the error #REF!"},
	})
}

func TestColumnsAreNamedOrMapped(t *testing.T) {
	own := sample(t, "own_headings.xlsx")
	checkReadings(t, []reading{
		{name: "as typed", file: own, has: one("{id:F01,from:Bristol,to:Bath,length:23,cost:23}", "{id:Exebridge,spans:[F10,F15]}"),
			notes: one(`"Lit 100G", "Lit 400G", "Cost per km (£)", "Cost per port (£)"`, `sheet "Lease offers"`, `"Annual lease (£)"`, `"Service"`)},
		// 23 km at 40, and two ports at 3,500.
		{name: "mapped", file: own, unit: "100", has: one("length:23,cost:7920,installed:4}", "length:58,cost:9320,installed:2}"),
			columns: one("Lit 100G=installed", "lit 400g=installed", "Cost per km=cost_per_km", "Cost per port (£)=cost_per_port")},
		{name: "all in full", file: csv("from,to,c1,c2,c3,c4,c5,Date on which the wayleave was last renewed by the owner,\nP,Q,,,,,,,x\n"),
			notes: one(`"c5", "Date on which the wayleave was last renewed by the owner"`, `no heading: "I"`)},
		{name: "the ends", file: text("n.txt", "Alku;Loppu;Pituus\nP;Q;3\n"), columns: one("Alku=from", "Loppu=to", "Pituus=length"), want: "S01:P-Q:3"},
		{name: "over a known heading", file: csv("from,to,km,Optical,cost\nP,Q,3,4,9\n"), columns: one("Optical=length", "cost=ignore"), has: one("length:4,cost:4")},
		{name: "in the file of demands", file: csv("from,to\nP,Q\n"), demands: csv("from,to,2026,2027\nP,Q,3,4\n"), columns: one("2027=units"), want: "S01:P-Q:1 P>Q:4"},
		{name: "for one table", file: csv("from,to,Size\nP,Q,5\n"), demands: csv("from,to,Size\nP,Q,3\n"), columns: one("Size=spans.installed"), has: one("installed:5", "units:3")},
		{name: "a graph's attribute", file: text("n.gml", `graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 metric 7 owner "x" ] ]`), columns: one("metric=length"), want: "S01:1-2:7", notes: one(`"owner"`)},
		{name: "no such heading", file: csv("from,to,Lit\nP,Q,1\n"), columns: one("Lot=installed"), refusal: `did you mean "Lit"?`},
		{name: "no such field", file: csv("from,to,Lit\nP,Q,1\n"), columns: one("Lit=instaled"), refusal: `did you mean "installed"?`},
		{name: "a field of another table", file: csv("from,to,km,Lit\nP,Q,1,1\n"), columns: one("Lit=lat"), refusal: "which its table does not have"},
		{name: "two for one", file: csv("from,to,Air,Road\nP,Q,1,2\n"), columns: one("Air=length", "Road=length"), refusal: "map only one"},
		{name: "no field", file: csv("from,to\nP,Q\n"), columns: one("Lit"), refusal: "HEADING=FIELD"},
	})
}

func TestGraphFiles(t *testing.T) {
	const five = "Ash-Birch:10 e1:Birch-Cedar:20 e2:Cedar-Dale:30 e3:Dale-Ash:40 e4:Ash-Cedar:50"
	const pair = `<node id="0" name="P"/><node id="1" name="Q"/><node id="2" name="R"/>`
	checkReadings(t, []reading{
		{name: "lists in JSON", file: sample(t, "srlg_lists.json"), has: one("{id:east,spans:[S01,S03]},{id:west,spans:[S01,S03]},{id:south,spans:[S02,S04,S05]},{id:north,spans:[S02,S04,S05]}")},
		{name: "lists in GML", want: "S01:1-2:1 S02:1-2:1 a[S01 S02] b[S01]", file: text("n.gml",
			`graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 srlg "a" srlg "b" ] edge [ source 1 target 2 srlg "_networkx_list_start" srlg "a" ] ]`)},
		{name: "lists in GraphML", want: "S01:1-2:1 a[S01] b[S01]", file: text("n.graphml",
			`<graphml><key id="k" attr.name="srlgs"/><graph><node id="1"/><node id="2"/><edge source="1" target="2"><data key="k">['a', 'b']</data></edge></graph></graphml>`)},
		{name: "a list of modules", file: text("n.json", `{"links":[{"source":1,"target":2,"modules":[{"size":4,"cost":9},{"size":8,"cost":12}]}]}`), has: one("{size:4,cost:9},{size:8,cost:12}")},
		{name: "a list of lengths", file: text("n.json", `{"links":[{"source":1,"target":2,"length":[3,4]}]}`), refusal: "several values"},
		{name: "Net2Plan's older groups", want: "L0:P-Q:5 L1:Q-R:6 SRG0[L0 L1]", notes: one("ignored the nodes in"), file: text("n.n2p", `<network version="3">`+pair+`<layer id="0">
			<link id="0" originNodeId="0" destinationNodeId="1" lengthInKm="5"/><link id="1" originNodeId="1" destinationNodeId="2" lengthInKm="6"/>
			<route id="0"><link id="0"/></route></layer><srg id="0"><node id="1"/><link id="0"/><link layerId="0" linkId="1"/></srg></network>`)},
		{name: "Net2Plan's virtual nodes", file: sample(t, "anycast.n2p"), want: "L17:Ash-Birch:100 L19:Birch-Cedar:100 L21:Cedar-Ash:100 Ash>Birch:10", notes: one("virtual nodes")},
		{name: "Net2Plan's traffic, by position", file: sample(t, "topo.n2p"), demands: sample(t, "tm.n2p"), has: one("{from:Ash,to:Birch,units:10}"), notes: one("by position")},
		{name: "Net2Plan's traffic, for another topology", file: csv("from,to\nP,Q\n"), demands: sample(t, "tm.n2p"), refusal: "cannot be matched by position"},
		{name: "yEd's labels", file: sample(t, "yed_labels.graphml"), want: "e0:" + five},
		{name: "yEd's boxes, and labels with a model", want: "e:P-Q:1200.5", has: one("nodes:[{id:P},{id:Q}]"), notes: one(`not for nodes: "North"`), file: text("n.graphml", `<graphml><graph>
			<node id="g"><data><NodeLabel>North</NodeLabel></data><graph><node id="a"><data><NodeLabel/><NodeLabel>P<LabelModel/></NodeLabel></data></node></graph></node>
			<node id="Q"/><edge id="e" source="a" target="Q"><data><EdgeLabel>100G, 1,200.5 km<LabelModel/></EdgeLabel></data></edge></graph></graphml>`)},
		{name: "yEd's GML", want: "S01:P-Q:12", has: one("nodes:[{id:P},{id:Q}]"), file: text("n.gml",
			`graph [ node [ id 0 label "North" isGroup 1 ] node [ id 1 label "P" ] node [ id 2 label "Q" ] edge [ source 1 target 2 label "12" graphics [ width 2 ] ] ]`)},
		{name: "one directed edge", file: sample(t, "mixed.graphml"), want: "S01:A-B:1 S02:B-A:1 S03:B-C:1 S04:C-A:1"},
		{name: "keys for ids", file: sample(t, "multikey.graphml"), want: "S01:A-B:10 S02:A-D:10 S03:A-C:10 S04:B-C:10 S05:C-D:10"},
		{name: "SNDlib's empty brackets", file: sample(t, "empty_brackets.txt"), has: one("{id:L3,from:C,to:A", "units:252")},
	})
}

func TestMatricesEdgeListsAndPyNTM(t *testing.T) {
	const line = "S01:P-Q:3 S02:Q-R:4"
	checkReadings(t, []reading{
		{name: "distances", file: sample(t, "matrix.csv"), want: "S01:Ash-Birch:10 S02:Ash-Cedar:50 S03:Ash-Dale:40 S04:Birch-Cedar:20 S05:Cedar-Dale:30"},
		{name: "a triangle in metres", file: csv("m,P,Q,R\nP,-,3000,inf\nQ,,-,4000\nR,,,-\n"), want: line},
		{name: "no names down the side", file: csv("P,Q,R\n0,3,0\n3,0,4\n0,4,0\n"), want: line},
		{name: "no names", file: text("n.txt", "0 3 0\n3 0 4\n0 4 0\n"), want: "S01:1-2:3 S02:2-3:4"},
		{name: "distances for a list", file: csv("from,to,id\nP,Q,S01\nQ,R,S02\n\nkm,P,Q,R\nP,0,3,7\nQ,3,0,4\nR,7,4,0\n"), want: line},
		{name: "distances and traffic", file: csv("Distances\n,P,Q,R\nP,0,3,0\nQ,3,0,4\nR,0,4,0\n\nTraffic\n,P,Q,R\nP,0,0,2\n"), want: line + " P>R:2"},
		{name: "a misspelt name", file: csv(",P,Q,R\nP,0,3,0\nQu,3,0,4\nR,0,4,0\n"), refusal: "spell them alike"},
		{name: "traffic is no network", file: sample(t, "matrix-100G.csv"), refusal: "found demands but no spans"},
		{name: "nor is a file called so", file: text("traffic.csv", ",P,Q\nP,0,3\nQ,3,0\n"), refusal: "found demands but no spans"},
		{name: "an edge list", file: sample(t, "nx.edgelist"), want: "S01:Ash-Birch:10 S02:Ash-Dale:40 S03:Ash-Cedar:50 S04:Birch-Cedar:20 S05:Cedar-Dale:30"},
		{name: "with commas", file: csv("A,B,10\nB,C,20\nC,A,30\n"), want: triangle, notes: one("no header row")},
		{name: "with no weights", file: text("n.txt", "# FromNodeId\tToNodeId\n0\t1\n1\t0\n1\t2\n2\t1\n"), want: "S01:0-1:1 S02:1-2:1"},
		{name: "with its size first", file: text("n.txt", "% a line\n3 2\n1 2 3\n2 3 4\n"), want: "S01:1-2:3 S02:2-3:4"},
		{name: "with dictionaries", file: text("n.edgelist", "P Q {'weight': 3, 'srlg': ['a', 'b']}\nQ R {'srlg': 'a', 'weight': np.float64(4.0)}\n"), want: line + " a[S01 S02] b[S01]"},
		{name: "of demands", file: csv("P,Q,3\nQ,R,4\n"), demands: text("d.txt", "P R 2\n"), want: line + " P>R:2"},
		{name: "pyNTM", file: sample(t, "pyntm.csv"), want: "S01:Ash-Birch:10 S02:Birch-Cedar:20 S03:Cedar-Dale:30 S04:Dale-Ash:40 S05:Ash-Cedar:50 Ash>Cedar:5"},
		{name: "pyNTM, with every table", options: formats.Options{LinkInstalled: true}, want: "S01:P-Q:3 S02:P-Q:9 P>Q:7", has: one("installed:150", "{id:P,x:50,y:0},{id:Q}"), notes: one(`"RSVP_LSP_TABLE"`, `"circuit_id"`),
			file: csv("INTERFACES_TABLE\nnode_object_name\tremote_node_object_name\tname\tcost\tcapacity    circuit_id\nP\tQ\tp1    3\t120 1\nP   Q   p2   9  150 2\nQ P q2 9 150 2\nQ P q1 3 120 1\n\n" +
				"NODES_TABLE\nname\tlon\tlat\nP\t50\t0\n\nDEMANDS_TABLE\nsource\tdest\ttraffic\tname\nP\tQ\t7\t''\n\nRSVP_LSP_TABLE\nsource\tdest\tname\nP\tQ\tl\n")},
	})
}

func TestUnknownFormatsAreCalledUnknown(t *testing.T) {
	cases := []reading{{name: "AMPL", file: sample(t, "ampl.dat"), refusal: "no format that spanplan knows. It reads json, csv, xlsx"}}
	for name, content := range map[string]string{
		"n.yaml": "nodes:\n  - A\n  - B\nlinks:\n  - from: A\n    to: B\n",
		"n.net":  "*Vertices 2\n1 \"A\"\n2 \"B\"\n*Edges\n1 2 10\n",
		"n.gr":   "c graph\np sp 2 1\na 1 2 10\n",
		"n.toml": "[network]\nname = 'x'\n",
		"n.lp":   "min: 2 a + 3 b;\nc1: a + b >= 2;\n",
		"n.txt":  "We would like a link from Leeds to York next year.\n",
		"n.gexf": "<gexf><graph/></gexf>",
		"n.xml":  "<network><nodes><node/></nodes><links/></network>",
		"n.json": `{"devices": [], "cables": []}`,
		"n.pdf":  "%PDF-1.7\n",
		"n.bin":  "\x7fELF\x02\x01\x01\x00\x03\x04\x05\x06\x07",
	} {
		cases = append(cases, reading{name: name, file: text(name, content), refusal: "unknown format"})
	}
	checkReadings(t, cases)
}

func TestNothingIsDroppedOrGuessedInSilence(t *testing.T) {
	const empty = `left out the demands that have no traffic: "bank P–Q"`
	spans := csv("id,from,to,km\ns,P,Q,1\n")
	network := func(demand string) formats.File {
		return text("n.json", `{"spans": [{"id": "s", "from": "P", "to": "Q"}], "demands": [{"id": "bank", "from": "P", "to": "Q", `+demand+`}]}`)
	}
	checkReadings(t, []reading{
		{name: "no units in a network file", file: network(`"units": 0, "forecast": [0]`), notes: one(empty)},
		{name: "no units in a list", file: spans, demands: csv("id,from,to,units\nbank,P,Q,0\nshop,P,Q,1\n"), notes: one(empty)},
		{name: "no units in any year", file: spans, demands: csv("id,from,to,2026,2027\nbank,P,Q,0,0\nshop,P,Q,0,1\n"), notes: one(empty)},
		{name: "a backup that is no list", file: network(`"units": 1, "fixed": {"working": ["s"], "backup": "s"}`), refusal: "give a list of span ids"},
		{name: "a backup alone", file: spans, demands: csv("from,to,units,fixed_backup\nP,Q,1,s\n"), refusal: "no fixed_working"},
		{name: "neither yes nor no", file: csv("from,to,modules,one_module\nP,Q,4:1,ja\n"), refusal: `one_module is "ja"`},
		{name: "x and y that may be degrees", file: csv("from,to\nP,Q\n"), nodes: csv("id,x,y\nP,4.9,52.4\nQ,4.5,51.9\n"), notes: one("give --coordinates geographic")},
		{name: "a site at 0, 0", file: csv("from,to\nP,Q\n"), nodes: csv("id,lon,lat\nP,4.9,52.4\nQ,0,0\n"), notes: one(`placed there: "Q"`)},
	})
}

func TestTablesCallASiteByAnyOfItsNames(t *testing.T) {
	nodes := csv("Site code,Site name,City\nLS1,Leeds North,Leeds\nLS2,Leeds South,Leeds\n")
	checkReadings(t, []reading{
		{name: "its code", file: csv("from,to,km\nLS1,LS2,3\n"), nodes: nodes, demands: csv("from,to,units\nLeeds North,LS2,2\n"),
			want: "S01:Leeds North-Leeds South:3 Leeds North>Leeds South:2", notes: one(`took "LS1" for the site "Leeds North"`)},
		{name: "not one that two share", file: csv("from,to,km\nLeeds,LS2,3\n"), nodes: nodes, refusal: `unknown node "Leeds"`},
	})
}

func TestCustomersCircuitsAreDemands(t *testing.T) {
	book := func(name string, header ...any) formats.File {
		var file bytes.Buffer
		err := table.WriteXLSX(&file, table.Output{Name: "Spans", Rows: [][]any{{"from", "to", "km"}, {"P", "Q", 5}}},
			table.Output{Name: name, Rows: [][]any{header, {"bank", "P", "Q", 10}}})
		if err != nil {
			t.Fatal(err)
		}
		return formats.File{Name: "x.xlsx", Data: file.Bytes()}
	}
	checkReadings(t, []reading{
		{name: "by their sheet", file: book("Circuits", "Ref", "A end", "B end", "Bandwidth"), want: "S01:P-Q:5 P>Q:10"},
		{name: "by their ids", file: book("Sheet2", "Customer", "A end", "B end", "Speed"), want: "S01:P-Q:5 P>Q:10"},
		{name: "not a list of capacity", file: book("Sheet2", "Ref", "A end", "B end", "Capacity"), want: "S01:P-Q:5", notes: one("ignored the table of spans")},
	})
}

func TestStatusPhrases(t *testing.T) {
	spans := csv("id,from,to,km,working,status\na,P,Q,1,4,Live\nb,P,Q,2,,Planned Q3 2027\nc,P,Q,3,,Not yet built\nd,P,Q,4,,Decommissioned 2019\ne,P,Q,5,4,Planned upgrade\n")
	checkReadings(t, []reading{
		{name: "left out", file: spans, want: "a:P-Q:1 e:P-Q:5", notes: one(`status is "Planned Q3 2027": "b P–Q"`)},
		{name: "priced by the km", file: spans, options: formats.Options{BuildCostPerKm: new(100.0)}, want: "a:P-Q:1 b:P-Q:2 c:P-Q:3 e:P-Q:5",
			has: one("working:4},{id:b", "build_cost:200}", "build_cost:300}"), notes: one("made candidates")},
		{name: "on a map", file: collection(line("ab", "[0, 0], [0.2, 0]"), line("new", "[0, 0], [0, 0.1]", `"status": "proposed"`)),
			options: formats.Options{BuildCostPerKm: new(100.0)}, has: one("build_cost:1112,")},
		{name: "a negative price", file: spans, options: formats.Options{BuildCostPerKm: new(-1.0)}, refusal: "give 0 or more"},
	})
}
