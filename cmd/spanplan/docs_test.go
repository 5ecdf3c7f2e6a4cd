package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/solver/solvertest"
)

const checkout = "../.."

var (
	shellBlock  = regexp.MustCompile("(?ms)^```sh\n(.*?)^```")
	codeBlock   = regexp.MustCompile("(?ms)^```.*?^```")
	pageLink    = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// manualPages returns the text of the README and of every page under docs, by
// its path in the checkout.
func manualPages(t *testing.T) map[string]string {
	files := os.DirFS(checkout)
	pages := map[string]string{}
	for _, root := range []string{"README.md", "docs"} {
		err := fs.WalkDir(files, root, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || path.Ext(name) != ".md" {
				return err
			}
			text, err := fs.ReadFile(files, name)
			pages[name] = string(text)
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return pages
}

type link struct{ file, anchor string }

// linksOf returns a page's links within the checkout, with paths from its top.
func linksOf(page, text string) []link {
	var links []link
	for _, match := range pageLink.FindAllStringSubmatch(codeBlock.ReplaceAllString(text, ""), -1) {
		file := page
		if match[1] != "" {
			file = path.Join(path.Dir(page), match[1])
		}
		links = append(links, link{file, match[2]})
	}
	return links
}

// anchorsOf names a page's headings as GitHub does.
func anchorsOf(text string) []string {
	var anchors []string
	for _, match := range heading.FindAllStringSubmatch(codeBlock.ReplaceAllString(text, ""), -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(match[1]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}
	return anchors
}

// Each page's sh blocks run in order, in a folder that holds a copy of examples/.
func TestTheManualsCommandsRun(t *testing.T) {
	solvertest.HiGHS(t)
	bash, missing := exec.LookPath("bash")
	for page, text := range manualPages(t) {
		var script strings.Builder
		for _, block := range shellBlock.FindAllStringSubmatch(text, -1) {
			script.WriteString(block[1])
		}
		if script.Len() == 0 {
			continue
		}
		t.Run(page, func(t *testing.T) {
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
	pages := manualPages(t)
	for page, text := range pages {
		for _, to := range linksOf(page, text) {
			if _, err := os.Stat(filepath.Join(checkout, to.file)); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if to.anchor != "" && !slices.Contains(anchorsOf(pages[to.file]), to.anchor) {
				t.Errorf("%s: %s has no heading #%s", page, to.file, to.anchor)
			}
		}
	}
}

func TestTheManualsIndexListsEveryPage(t *testing.T) {
	const index = "docs/README.md"
	pages := manualPages(t)
	listed := linksOf(index, pages[index])
	for page := range pages {
		if path.Base(page) != "README.md" && !slices.Contains(listed, link{file: page}) {
			t.Errorf("%s does not list %s", index, page)
		}
	}
}
