package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/solver/solvertest"
)

const checkout = "../.."

var (
	shellBlock = regexp.MustCompile("(?ms)^```sh\n(.*?)^```")
	pageLink   = regexp.MustCompile(`\]\(([^):#]+)[#)]`)
)

func manualPages(t *testing.T) map[string]string {
	paths, err := filepath.Glob(filepath.Join(checkout, "docs", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	pages := map[string]string{}
	for _, path := range append(paths, filepath.Join(checkout, "README.md")) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[path] = string(text)
	}
	return pages
}

// Each page's sh blocks run in order, in a folder that holds a copy of examples/.
func TestTheManualsCommandsRun(t *testing.T) {
	solvertest.HiGHS(t)
	bash, missing := exec.LookPath("bash")
	for path, text := range manualPages(t) {
		var script strings.Builder
		for _, block := range shellBlock.FindAllStringSubmatch(text, -1) {
			script.WriteString(block[1])
		}
		if script.Len() == 0 {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			solvertest.Need(t, missing)
			if strings.Contains(script.String(), "lp_solve") {
				solvertest.LPSolve(t)
			}
			if strings.Contains(script.String(), "\ncbc ") {
				_, missing := exec.LookPath("cbc")
				solvertest.Need(t, missing)
			}
			command := exec.CommandContext(t.Context(), bash, "-eux", "-c", script.String())
			command.Dir = t.TempDir()
			if err := os.CopyFS(filepath.Join(command.Dir, "examples"), os.DirFS(filepath.Join(checkout, "examples"))); err != nil {
				t.Fatal(err)
			}
			if output, err := command.CombinedOutput(); err != nil {
				t.Errorf("%v:\n%s", err, output[max(0, len(output)-2000):])
			}
		})
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	for path, text := range manualPages(t) {
		for _, link := range pageLink.FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}
