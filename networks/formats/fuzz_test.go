package formats_test

import (
	"bytes"
	"io"
	"testing"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
)

// fuzzFormat requires that whatever is read is valid, and can be written in every text format.
func fuzzFormat(f *testing.F, format formats.Format, seeds ...formats.File) {
	for _, seed := range seeds {
		f.Add(seed.Data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		result, err := formats.Read(formats.File{Name: "fuzz", Data: data}, formats.Options{Format: format, LinkModules: len(data)%2 == 0, LinkInstalled: true})
		if err != nil {
			return
		}
		var file bytes.Buffer
		if err := result.Network.WriteJSON(&file); err != nil {
			t.Fatal(err)
		}
		if again, err := networks.ReadJSON(&file); err != nil || outline(again) != outline(result.Network) {
			t.Fatalf("%s does not read back: %v", outline(result.Network), err)
		}
		for _, other := range []formats.Format{formats.CSV, formats.GraphML, formats.DOT} {
			if err := formats.Write(io.Discard, result.Network, other); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func FuzzJSON(f *testing.F) { fuzzFormat(f, formats.JSON, fileAt(f, "../testdata/version1.json")) }

func FuzzTables(f *testing.F) {
	fuzzFormat(f, "", fileAt(f, "testdata/triangle.txt"), sample(f, "matrix.csv"), sample(f, "ditto.csv"),
		text("", "from,to,length,unit,Installed 100G,MTTR,status\n,,,,,[min]\nP,Q,5,m,2x100G,1:30,active\nTotal,,5\n\nGb/s,Q\nP,1.2T\n"),

		text("", "Nodes\nid;x;y\nP;0;0\nQ;3;4\n\nid;from;to;km;duct;modules\ns;P;Q;1,5;d;2:3\nt;Q;\"P\";;d\n\n;P;Q\nP;;2\nQ;1\n\nrisk_group;spans\ng;s t\n"))
}

func FuzzSNDlib(f *testing.F) { fuzzFormat(f, formats.SNDlib, fileAt(f, "testdata/square.sndlib.txt")) }

func FuzzSNDlibXML(f *testing.F) {
	fuzzFormat(f, formats.SNDlibXML, fileAt(f, "testdata/square.sndlib.xml"))
}

func FuzzGML(f *testing.F) { fuzzFormat(f, formats.GML, fileAt(f, "testdata/zoo.gml")) }

func FuzzGraphML(f *testing.F) { fuzzFormat(f, formats.GraphML, fileAt(f, "testdata/zoo.graphml")) }

func FuzzNodeLink(f *testing.F) {
	fuzzFormat(f, formats.NodeLink, fileAt(f, "testdata/triangle.nodelink.json"))
}

func FuzzGNPy(f *testing.F) { fuzzFormat(f, formats.GNPy, fileAt(f, "testdata/line.gnpy.json")) }

func FuzzNet2Plan(f *testing.F) { fuzzFormat(f, formats.Net2Plan, fileAt(f, "testdata/layers.n2p")) }

func FuzzEdgeList(f *testing.F) {
	fuzzFormat(f, formats.EdgeList, sample(f, "nx.edgelist"), text("", "P Q {'weight': 3, 'srlg': ['a', 'b']}\n"))
}

func FuzzPyNTM(f *testing.F) { fuzzFormat(f, formats.PyNTM, sample(f, "pyntm.csv")) }
