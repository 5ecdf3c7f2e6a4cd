package released

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"
)

func TestAPI(t *testing.T) {
	today := todaysAPI(t)
	eachRelease(t, func(t *testing.T, record string) {
		for _, change := range breaks(t, string(read(t, record, "api.txt")), today) {
			t.Error(change)
		}
	})
}

func TestBreaksAreFoundBehindAliases(t *testing.T) {
	const before = `type T struct{ A int; b bool }; func (T) M() {}; func F(T) {}; type I interface{ M() }; const C = 0.5`
	const moved = `import moved "` + module + `/internal/moved"; type T = moved.U; func F(T) {}; type I = moved.I; const C = 0.5`
	const inside = `type U struct{ A, B int }; func (U) M() {}; type I interface{ M() }`
	for _, c := range []struct{ from, to, want string }{
		{"", "", ""},
		{"struct{ A, B int }", "struct{ part }; type part struct{ A int }", ""},
		{"A, B int", "B int", "A: removed"},
		{"A, B int", "A int; b []int", "old is comparable, new is not"},
		{"(U) M", "(*U) M", "M: removed"},
		{"interface{ M() }", "interface{ M(); N() }", "N: added"},
		{"F(T)", "F(*T)", "P_F: changed"},
		{"0.5", "0.25", "P_C: value changed"},
	} {
		edit := func(source string) string { return "package p; " + strings.Replace(source, c.from, c.to, 1) }
		imports := importer{module + "/internal/moved": typeCheck(t, module+"/internal/moved", edit(inside), nil)}
		older, newer := typeCheck(t, module+"/p", "package p; "+before, nil), typeCheck(t, module+"/p", edit(moved), imports)
		got := strings.Join(breaks(t, declarations([]*types.Package{older}), declarations([]*types.Package{newer})), "; ")
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("with %q for %q: got %q, want %q", c.to, c.from, got, c.want)
		}
	}
}

func todaysAPI(t *testing.T) string {
	var paths []string
	for _, p := range load(t, packages.NeedName, module+"/...") {
		if p.Name != "main" && isPublic(p.PkgPath) {
			paths = append(paths, p.PkgPath)
		}
	}
	var public []*types.Package
	for _, p := range load(t, packages.NeedTypes, paths...) {
		public = append(public, p.Types)
	}
	return declarations(public)
}

var importLine = regexp.MustCompile(`(?m)^import \w+ "(.*)"`)

// breaks lists the incompatible changes between two texts from declarations.
func breaks(t *testing.T, older, newer string) (messages []string) {
	var paths []string
	for _, match := range importLine.FindAllStringSubmatch(older+newer, -1) {
		paths = append(paths, match[1])
	}
	imports := importer{}
	if len(paths) > 0 {
		for _, p := range load(t, packages.NeedName|packages.NeedTypes, paths...) {
			imports[p.PkgPath] = p.Types
		}
	}
	for _, change := range apidiff.Changes(typeCheck(t, "api", older, imports), typeCheck(t, "api", newer, imports)).Changes {
		if !change.Compatible {
			messages = append(messages, change.Message)
		}
	}
	return messages
}

func load(t *testing.T, mode packages.LoadMode, patterns ...string) []*packages.Package {
	t.Helper()
	loaded, err := packages.Load(&packages.Config{Context: t.Context(), Mode: mode}, patterns...)
	must(t, err)
	if packages.PrintErrors(loaded) > 0 {
		t.FailNow()
	}
	return loaded
}

func typeCheck(t *testing.T, path, source string, imports importer) *types.Package {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, source, 0)
	must(t, err)
	checked, err := (&types.Config{Importer: imports, IgnoreFuncBodies: true}).Check(path, files, []*ast.File{file}, nil)
	must(t, err)
	return checked
}

// importer serves packages that are already loaded, by path.
type importer map[string]*types.Package

func (i importer) Import(path string) (*types.Package, error) {
	if i[path] == nil {
		return nil, fmt.Errorf("%s is not loaded", path)
	}
	return i[path], nil
}
