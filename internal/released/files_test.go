package released

import (
	"bytes"
	"encoding/json"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/benchmarks"
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// A file has opened whole if writing it again gives the same bytes.
func sameBytes(t *testing.T, path string, again []byte) {
	t.Helper()
	if !bytes.Equal(again, read(t, path)) {
		t.Errorf("%s came back as\n%s", path, again)
	}
}

func TestDesignsOpenWholeAndVerify(t *testing.T) {
	eachRelease(t, func(t *testing.T, record string) {
		for _, path := range glob(t, record, "files", "*.design.json") {
			var again bytes.Buffer
			must(t, readDesign(t, read(t, path)).Write(&again))
			sameBytes(t, path, again.Bytes())
			var verdict struct{ Valid bool }
			must(t, json.Unmarshal(succeed(t, "", "check --json", path), &verdict))
			if !verdict.Valid {
				t.Errorf("%s is not valid", path)
			}
		}
	})
}

func readDesign(t *testing.T, file []byte) *design.Design {
	t.Helper()
	d, err := design.Read(bytes.NewReader(file))
	must(t, err)
	return d
}

func TestNetworksOpenWhole(t *testing.T) {
	eachRelease(t, func(t *testing.T, record string) {
		for _, path := range glob(t, record, "files", "*.network.json") {
			n, err := networks.ReadJSON(bytes.NewReader(read(t, path)))
			must(t, err)
			var again bytes.Buffer
			must(t, n.WriteJSON(&again))
			sameBytes(t, path, again.Bytes())
		}
	})
}

// Beside each converted file is the network that the release read from it.
func TestConvertedNetworksReadTheSame(t *testing.T) {
	eachRelease(t, func(t *testing.T, record string) {
		for _, path := range glob(t, record, "files", "converted.*.network.json") {
			file := strings.TrimSuffix(filepath.Base(path), ".network.json")
			sameBytes(t, path, succeed(t, filepath.Dir(path), readBack(file)))
		}
	})
}

func readBack(file string) string {
	if stem, isCSV := strings.CutSuffix(file, ".csv"); isCSV {
		file += " --nodes " + stem + ".nodes.csv --demands " + stem + ".demands.csv"
	}
	return "convert --format json " + file
}

func TestBenchmarksOpenWhole(t *testing.T) {
	eachRelease(t, func(t *testing.T, record string) {
		suite, err := benchmarks.ReadSuite(filepath.Join(record, "files", "suite.json"))
		must(t, err)
		plan, err := benchmarks.NewPlan(suite, benchmarks.Choices{})
		must(t, err)
		planned, err := json.Marshal(plan)
		must(t, err)
		for _, path := range glob(t, record, "files", "*.jsonl") {
			results, err := benchmarks.ReadResults(path)
			must(t, err)
			var again bytes.Buffer
			must(t, results.Write(&again))
			sameBytes(t, path, again.Bytes())
			if !bytes.Contains(read(t, path), planned) {
				t.Errorf("%s has another plan than its suite now gives: %s", path, planned)
			}
		}
	})
}

func TestSolutionsToExportsComeBack(t *testing.T) {
	eachRelease(t, func(t *testing.T, record string) {
		folder := filepath.Join(record, "files")
		for _, line := range readLines(t, record, "solutions.txt") {
			name, call, _ := strings.Cut(line, " ")
			t.Run(name, func(t *testing.T) {
				got, want := readDesign(t, succeed(t, folder, call)), readDesign(t, read(t, folder, name+".design.json"))
				if math.Abs(got.Objective-want.Objective) > 1e-6 {
					t.Errorf("the objective is %v, want %v", got.Objective, want.Objective)
				}
			})
		}
	})
}
