package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/internal/browsertest"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// reportedDesign is a design file with its page open in a browser.
type reportedDesign struct {
	*browsertest.Page
	t    *testing.T
	file string
}

func openReport(t *testing.T, browser *browsertest.Browser, designArgs ...string) reportedDesign {
	file := filepath.Join(t.TempDir(), "design.json")
	spanplanOutput(t, slices.Concat([]string{"design", "--gap", "0.05", "-o", file, "--report", file + ".html"}, designArgs)...)
	return reportedDesign{browser.Open(t, file+".html"), t, file}
}

func spanplanOutput(t *testing.T, args ...string) []byte {
	t.Helper()
	var notes strings.Builder
	cmd := exec.CommandContext(t.Context(), "spanplan", args...)
	cmd.Stderr = &notes
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("spanplan %v: %v: %s", args, err, &notes)
	}
	return out
}

// clickSpan clicks the map, off the span's middle, where spans often cross.
func (r reportedDesign) clickSpan(position int) {
	r.Click(browsertest.Eval[browsertest.Point](r.Page, fmt.Sprintf(`{
		const path = document.querySelectorAll('#explorer .map .spans > g')[%d].querySelector('path');
		path.scrollIntoView({block: 'nearest'});
		const {x, y} = path.getPointAtLength(0.42 * path.getTotalLength()).matrixTransform(path.getScreenCTM());
		({x, y})
	}`, position)))
}

func (r reportedDesign) choose(list, text string) {
	browsertest.Eval[any](r.Page, fmt.Sprintf(`{
		const list = document.querySelector(%q);
		list.selectedIndex = [...list.options].findIndex(option => option.text.startsWith(%q));
		list.dispatchEvent(new Event('change'));
	}`, list, text))
}

func (r reportedDesign) expect(selector string, want ...string) {
	r.t.Helper()
	if got := r.Texts(selector); !slices.Equal(got, want) {
		r.t.Errorf("%s shows\n%q, want\n%q", selector, got, want)
	}
}

// expectAsRestore compares the panel with what the restore command says.
func (r reportedDesign) expectAsRestore(mechanism string, failed ...string) {
	r.t.Helper()
	var doc struct {
		Working, Restored int
		Seized            []struct {
			Span  string
			Units int
		}
		Spans []struct {
			Working, Restored int
			Routes            []struct {
				Units        int
				Spans, Nodes []string
			}
		}
	}
	out := spanplanOutput(r.t, "restore", r.file, "--json", "--mechanism", mechanism, "--fail", strings.Join(failed, ","))
	if err := json.Unmarshal(out, &doc); err != nil {
		r.t.Fatal(err)
	}
	want := []string{fmt.Sprintf("Cutting %s: %d of %d", strings.Join(failed, ", then "), doc.Restored, doc.Working)}
	for _, span := range doc.Spans {
		want = append(want, fmt.Sprintf("%d of %d", span.Restored, span.Working))
		for _, route := range span.Routes {
			want = append(want, fmt.Sprintf("%d|%s|%s", route.Units, strings.Join(route.Nodes, " › "), strings.Join(route.Spans, " ")))
		}
	}
	for _, s := range doc.Seized {
		want = append(want, fmt.Sprintf("%d on %s", s.Units, s.Span))
	}
	got := browsertest.Eval[[]string](r.Page, `[...document.querySelectorAll('#tally, .failed-span > p, .failed-span tbody tr, #seized')].flatMap(e =>
		e.cells ? [e.cells[0].firstChild, ...e.cells[1].childNodes].map(part => part.textContent).join('|') :
		e.id == 'seized' ? e.textContent.split(': ')[1].split(', ') : e.textContent.split(' unit')[0])`)
	// The order of routes means nothing.
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		r.t.Errorf("under %s the page shows\n%q, but restore gives\n%q", mechanism, got, want)
	}
}

func TestReportInABrowser(t *testing.T) {
	solvertest.HiGHS(t)
	browser := browsertest.Start(t)
	for _, test := range []struct {
		name string
		run  func(*testing.T, *browsertest.Browser)
	}{
		{"cuts", testClickedCutsAgreeWithRestore}, {"keyboard", testKeyboardAlone}, {"tables", testTablesAndPrint},
		{"names", testNamesStayText}, {"classes", testSeizedEconomy}, {"cycles", testCycles}, {"sites", testSitesAndDemands},
		{"first screen", testFirstScreen}, {"services", testFollowingAService}, {"scale", testScaleBar}, {"other pages", testPlanDiffAndAvailabilityPages},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(t, browser) })
	}
}

func testClickedCutsAgreeWithRestore(t *testing.T, browser *browsertest.Browser) {
	r := openReport(t, browser, "cost239")
	r.clickSpan(11)
	r.expectAsRestore("optimal", "S12")
	r.clickSpan(6)
	for _, mechanism := range []string{"static", "partly_adaptive", "fully_adaptive", "optimal"} {
		name := strings.ToUpper(mechanism[:1]) + strings.ReplaceAll(mechanism[1:], "_", " ")
		r.choose("#explorer .choice select", name)
		r.expectAsRestore(mechanism, "S12", "S07")
		r.expect("#headline .note b", name+". ")
		r.expect("#restorability-section .block:has(.figures) h3", name)
	}
	r.expect(".tag.cut", "✕ 1", "✕ 2")
	r.clickSpan(11)
	r.expectAsRestore("optimal", "S07")
	// Some of these pairs are independent, and so are put together from single cuts.
	for second := 14; second <= 26; second += 2 {
		r.choose("#second", fmt.Sprint("S", second))
		r.expectAsRestore("optimal", "S07", fmt.Sprint("S", second))
	}

	// Dragging pans and cuts nothing, and spans are still found afterwards.
	r.Press("Escape")
	middle, before := r.Middle("#explorer .map"), r.Middle("#explorer .map .nodes circle")
	r.Drag(middle, browsertest.Point{X: middle.X + 40, Y: middle.Y})
	if after := r.Middle("#explorer .map .nodes circle"); after.X < before.X+39 || after.X > before.X+41 {
		t.Errorf("dragging 40 pixels moved a node from %v to %v", before, after)
	}
	r.expect(".tag.cut")
	r.Click(r.Middle(".zoom-in"))
	r.clickSpan(9)
	r.expectAsRestore("optimal", "S10")

	var doc struct {
		Fields []struct{ Extent, Total int }
	}
	if err := json.Unmarshal(spanplanOutput(t, "maintenance", r.file, "--span", "S10", "--type", "3", "--json"), &doc); err != nil {
		t.Fatal(err)
	}
	r.Click(r.Middle("[data-view=maintenance]"))
	r.clickSpan(9)
	r.expect("#headline h3", fmt.Sprintf("%d spans at risk", doc.Fields[0].Extent))
	if text := r.Texts("#headline")[0]; !strings.Contains(text, fmt.Sprintf("it risks %d units", doc.Fields[0].Total)) {
		t.Errorf("maintenance gives a total of %d, but the page says %q", doc.Fields[0].Total, text)
	}
}

func testKeyboardAlone(t *testing.T, browser *browsertest.Browser) {
	r := openReport(t, browser, "06n14s1")
	tabTo := func(selector string) {
		for range 60 {
			if r.Press("Tab"); browsertest.Eval[bool](r.Page, fmt.Sprintf("document.activeElement.matches(%q)", selector)) {
				return
			}
		}
		t.Fatalf("Tab does not reach %s", selector)
	}
	tabTo("#explorer .map")
	width := func() float64 {
		return browsertest.Eval[float64](r.Page, "document.querySelector('#explorer .map svg').viewBox.baseVal.width")
	}
	whole := width()
	if r.Press("+"); width() >= whole {
		t.Error("+ does not zoom in")
	}
	if r.Press("0"); width() != whole {
		t.Error("0 does not show the whole map")
	}
	tabTo("#first")
	r.Press("ArrowDown", "Tab", "ArrowDown")
	r.expectAsRestore("optimal", "S01", "S02")
	browsertest.Eval[any](r.Page, `document.querySelector("nav a:last-child").focus()`)
	r.Press("Enter")
	tabTo(".heat")
	r.Press("ArrowDown", "ArrowDown", "ArrowRight", "Enter")
	r.expectAsRestore("optimal", "S03", "S02")
}

func testTablesAndPrint(t *testing.T, browser *browsertest.Browser) {
	r := openReport(t, browser, "cost239")
	const purchases = "#purchases-section "
	r.Click(r.Middle(purchases + "th:nth-child(4) button"))
	// The network's three longest spans. As text, "930" would come first.
	r.expect(purchases+"tbody tr:nth-child(-n+3) td:nth-child(4)", "1,310", "1,090", "930")
	r.Click(r.Middle(purchases + "th:nth-child(4) button"))
	r.expect(purchases+"tbody tr:first-child td:nth-child(4)", "210")
	rows := func() int { return len(r.Texts(purchases + "tbody tr")) }
	if rows() != 12 {
		t.Errorf("a folded table shows %d rows", rows())
	}
	browsertest.Eval[any](r.Page, "dispatchEvent(new Event('beforeprint'))")
	r.SetMedia("print")
	if r.expect("nav, .controls, .zoom"); rows() != 26 {
		t.Errorf("%d of 26 purchases are printed", rows())
	}
	r.SetMedia("screen")

	r.Click(r.Middle(purchases + "input"))
	r.Press("par mil")
	r.expect(purchases+"tbody td:first-child", "S01")
	r.Click(r.Middle(purchases + "tbody button"))
	r.expectAsRestore("optimal", "S01")

	r.expectToFitAPhone()
}

// expectToFitAPhone wants nothing to be scrolled sideways, or to be cut off.
func (r reportedDesign) expectToFitAPhone() {
	r.t.Helper()
	r.Resize(400, 800)
	wide := browsertest.Eval[[]string](r.Page, `[document.documentElement, ...document.querySelectorAll('.scroll, .findings, .tabs, .answer')]
		.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.textContent.slice(0, 60))`)
	if len(wide) > 0 {
		r.t.Errorf("too wide for 400 pixels: %q", wide)
	}
}

func testNamesStayText(t *testing.T, browser *browsertest.Browser) {
	const node, span = "</script><b>", `<i>"&amp;`
	network := strings.NewReplacer("NODE", node, "SPAN", strings.ReplaceAll(span, `"`, `\"`)).Replace(`{
		"name": "NODE", "source": "NODE", "nodes": [{"id": "NODE"}, {"id": "B"}, {"id": "C"}, {"id": "D"}],
		"spans": [{"id": "SPAN", "from": "NODE", "to": "B"}, {"id": "twin", "from": "NODE", "to": "B"}, {"id": "bc", "from": "B", "to": "C"},
			{"id": "cd", "from": "C", "to": "D"}, {"id": "da", "from": "D", "to": "NODE"}],
		"demands": [{"from": "NODE", "to": "B", "units": 3}, {"from": "C", "to": "D", "units": 2}],
		"risk_groups": [{"id": "NODE", "spans": ["SPAN", "twin"]}]}`)
	r := openReport(t, browser, saveNetwork(t, network))
	r.expect("h1", node)
	if labels := r.Texts("#explorer .map .labels text"); !slices.Contains(labels, node) {
		t.Errorf("the map's labels are %q", labels)
	}
	// Each of two parallel spans can be clicked.
	r.clickSpan(1)
	r.clickSpan(0)
	r.expectAsRestore("optimal", "twin", span)
	r.Click(r.Middle("[data-view=group]"))
	r.choose("#group", node)
	r.expectAsRestore("optimal", node)
	if n := browsertest.Eval[int](r.Page, `document.querySelectorAll('i, h1 b, li b, td b, h4 b, svg b, dd b').length + document.scripts.length`); n != 1 {
		t.Errorf("names became %d elements", n-1)
	}
}

func testSeizedEconomy(t *testing.T, browser *browsertest.Browser) {
	r := openReport(t, browser, "06n14s1", "--model", "qop", "--mix", "gold=40,silver=20,economy=40")
	r.Click(r.Middle(".invitation button"))
	failed := browsertest.Eval[[]string](r.Page, `['#first', '#second'].map(list => document.querySelector(list).selectedOptions[0].text.split(' ')[0])`)
	r.expectAsRestore("optimal", failed...)
	r.choose("#first", "S01")
	for second := 2; second <= 14; second += 3 {
		r.choose("#second", fmt.Sprintf("S%02d", second))
		r.expectAsRestore("optimal", "S01", fmt.Sprintf("S%02d", second))
	}
}

func testCycles(t *testing.T, browser *browsertest.Browser) {
	r := openReport(t, browser, "06n14s1", "--model", "pcycle")
	var d struct{ Cycles []struct{ Spans []string } }
	if text, err := os.ReadFile(r.file); err != nil || json.Unmarshal(text, &d) != nil {
		t.Fatalf("cannot read the design: %v", err)
	}
	if drawn := len(r.Texts(".gallery button")); drawn != len(d.Cycles) {
		t.Errorf("%d of %d cycles are drawn", drawn, len(d.Cycles))
	}
	r.choose("#first", "S01")
	r.choose("#second", "S02")
	r.expectAsRestore("optimal", "S01", "S02")
	r.Click(r.Middle(".gallery button"))
	r.expect("#headline .note", strings.Join(d.Cycles[0].Spans, " "))
	if marked := len(r.Texts("#explorer .map .on-cycle")); marked != len(d.Cycles[0].Spans) {
		t.Errorf("%d spans are marked for the cycle %v", marked, d.Cycles[0].Spans)
	}
}

// expectDemandsDown compares the panel's list with that of the restore command.
func (r reportedDesign) expectDemandsDown(failed string) {
	r.t.Helper()
	var doc struct {
		Demands []struct {
			From, To string
			Units    int
		} `json:"demands_down"`
	}
	if err := json.Unmarshal(spanplanOutput(r.t, "restore", r.file, "--json", "--fail", failed), &doc); err != nil || len(doc.Demands) == 0 {
		r.t.Fatalf("%s takes no demand down: %v", failed, err)
	}
	var want []string
	for _, d := range doc.Demands {
		want = append(want, fmt.Sprintf("%d|%s - %s", d.Units, d.From, d.To))
	}
	got := browsertest.Eval[[]string](r.Page, `[...document.querySelectorAll('#services-down tbody tr')].map(row => row.cells[0].textContent + '|' + row.cells[1].firstChild.textContent)`)
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		r.t.Errorf("after %s the page lists\n%q, but restore gives\n%q", failed, got, want)
	}
}

func testSitesAndDemands(t *testing.T, browser *browsertest.Browser) {
	for _, model := range []string{"scp", "dpp", "path"} {
		r := openReport(t, browser, "cost239", "--model", model)
		r.Click(r.Middle("#explorer .map .nodes circle"))
		site := browsertest.Eval[string](r.Page, "document.querySelector('#explorer .map .nodes .lost title').textContent")
		r.expect(".tag.cut")
		r.expectDemandsDown(site)

		r.Click(r.Middle("[data-view=cut]"))
		r.Click(r.Middle(".invitation button"))
		failed := browsertest.Eval[[]string](r.Page, `['#first', '#second'].map(list => document.querySelector(list).selectedOptions[0].text.split(' ')[0])`)
		r.expectAsRestore("optimal", failed...)
		r.expectDemandsDown(strings.Join(failed, ","))
	}
}
