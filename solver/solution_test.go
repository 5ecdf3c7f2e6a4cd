package solver

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// samples returns files that the real programs wrote for testdata/solutions/model.lp,
// or under none/ for variants of it with no optimum.
func samples(t testing.TB, pattern string) map[string]string {
	paths, _ := filepath.Glob(filepath.Join("testdata", "solutions", pattern))
	files := map[string]string{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[filepath.Base(path)] = string(data)
	}
	if len(files) == 0 {
		t.Fatalf("no sample matches %s", pattern)
	}
	return files
}

func TestReadSolutionOfEachProgram(t *testing.T) {
	for name, text := range samples(t, "*.sol") {
		windows := strings.ReplaceAll(text, "\n", "\r\n")
		utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
		for _, variant := range []string{text, "\uFEFF" + windows, utf16, "\n" + strings.TrimSpace(text)} {
			s, err := ReadSolution(strings.NewReader(variant))
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			_, hasZero := s.Values["z"]
			_, hasRow := s.Values["a"]
			if !strings.HasPrefix(name, s.Format+"-") || *s.Objective != 8 ||
				s.Values["x"] != 1 || s.Values["y"] != 2 || s.Values["z"] != 0 || hasRow || !hasZero && !s.Sparse {
				t.Errorf("%s: got %+v", name, s)
			}
		}
	}
}

func TestReadSolutionRefusesRunsThatFoundNone(t *testing.T) {
	for name, text := range samples(t, "none/*.sol") {
		if _, err := ReadSolution(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), "found no solution") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestReadSolutionSaysWhatIsWrong(t *testing.T) {
	good := samples(t, "*.sol")
	before := func(name, text string) string { start, _, _ := strings.Cut(good[name], text); return start }
	for _, c := range []struct{ text, want string }{
		{"", "empty"},
		{"# only a comment\n", "no variable"},
		{`{"format_version": 1}`, "not a solution file"},
		{"<html><body/></html>", "not a solution file"},
		{samples(t, "model.lp")["model.lp"], "not a solution file"},
		{"x 1\ny NaN\n", `line 2: variable "y": "NaN" is not a finite number`},
		{"x 1\n\nx 2\n", `line 3: variable "x" is given twice`},
		{"x 1\ny", "line 2: expected a name and a value"},
		{"x 1\n" + strings.Repeat("y", 1<<17), "line 2: "},
		{"Stopped on time (no integer solution - continuous used) - objective value 3\n 0 x 1.5 0\n", "found no solution"},
		{before("cbc-default.sol", "3\n"), "line 3: expected an index"},
		{before("highs-raw.sol", "z 0"), "ends too soon"},
		{before("highs-raw.sol", "# Rows"), "ends too soon"},
		{before("highs-pretty.sol", "Rows"), "ends too soon"},
		{before("cplex-default.sol", `<variable name="z"`), "line 32: the XML is damaged or cut short"},
	} {
		if _, err := ReadSolution(strings.NewReader(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %v, want %q", c.text, err, c.want)
		}
	}
	if _, err := readSolution(strings.NewReader(good["gurobi-default.sol"]), 20); err == nil || !strings.Contains(err.Error(), "larger") {
		t.Errorf("over the size limit: got %v", err)
	}
}

func TestExplainBlamesOnlyDigitsThatWereLost(t *testing.T) {
	const cbc = "Optimal - objective value 1234567891.00000000\n      0 x %s 1\n"
	pretty := strings.Replace(samples(t, "highs-pretty.sol")["highs-pretty.sol"], " 2               Integer", " 1.23457e+06 Integer", 1)
	refused := errors.New("refused")
	for text, want := range map[string]string{
		fmt.Sprintf(cbc, "1.2345679e+09"): "eight digits, so x was rounded to 1234567900",
		fmt.Sprintf(cbc, "99999999"):      "",
		pretty:                            "six digits, so y was rounded to 1234570",
		"x 1234567891":                    "",
	} {
		s, err := ReadSolution(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		got := s.Explain(refused)
		if !errors.Is(got, refused) || !strings.Contains(got.Error(), want) || want == "" && got.Error() != "refused" || s.Explain(nil) != nil {
			t.Errorf("%q: got %v, want %q", text, got, want)
		}
	}
}

func FuzzReadSolution(f *testing.F) {
	for _, text := range samples(f, "*.sol") {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := ReadSolution(bytes.NewReader(data))
		if err != nil {
			return
		}
		for name, x := range s.Values {
			if math.IsNaN(x) || math.IsInf(x, 0) {
				t.Errorf("%q = %v", name, x)
			}
		}
	})
}
