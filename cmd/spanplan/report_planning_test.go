package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/internal/browsertest"
)

// isp is a ring A-B-C-D with a spur to E. Each span needs one card, at 1,000 EUR, and Mill cannot be protected.
// Bank's way round AB is 300 km, which takes 1.47 ms.
const isp = `{"name": "ISP", "currency": "EUR", "traffic_unit": "Gbit/s", "equipment": [{"name": "100G", "size": 100, "cost": 1000}],
	"nodes": [{"id": "A", "lon": 4, "lat": 52}, {"id": "B", "lon": 5, "lat": 52}, {"id": "C", "lon": 5, "lat": 51.3}, {"id": "D", "lon": 4, "lat": 51.3}, {"id": "E", "lon": 6, "lat": 52}],
	"spans": [{"id": "AB", "from": "A", "to": "B", "length": 100}, {"id": "BC", "from": "B", "to": "C", "length": 100}, {"id": "CD", "from": "C", "to": "D", "length": 100},
		{"id": "DA", "from": "D", "to": "A", "length": 100}, {"id": "BE", "from": "B", "to": "E", "length": 100, "geometry": [[5, 52], [5.5, 52.3], [6, 52]]}],
	"demands": [{"id": "Bank", "from": "A", "to": "B", "units": 30}, {"id": "Mill", "from": "A", "to": "E", "units": 10}]}`

func saveNetwork(t *testing.T, text string) string {
	file := filepath.Join(t.TempDir(), "network.json")
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

func testFirstScreen(t *testing.T, browser *browsertest.Browser) {
	r := openReport(t, browser, saveNetwork(t, isp), "--skip-unprotectable")
	spanplanOutput(t, "report", r.file, "--sla", "99.99", "-o", r.file+".sla.html")
	r.Page = browser.Open(t, r.file+".sla.html")
	r.expect(".answer .headline", "5,000 EUR", "5 × 100G", "Any one cut, for 75.00% of traffic", "1 span takes traffic down if cut", "1 service misses its target")
	screen := browsertest.Eval[string](r.Page, `[...document.querySelectorAll('header, .answers, nav, .legend, .panel')].map(e => e.innerText).join()`)
	if jargon := regexp.MustCompile(`\bscp\b|\w_\w|\de-\d|\bunits?\b|\bR[12]\b`).FindString(screen); jargon != "" {
		t.Errorf("the first screen says %q in %q", jargon, screen)
	}
	if bottom := browsertest.Eval[float64](r.Page, `document.querySelector('.legend').getBoundingClientRect().bottom`); bottom > 600 {
		t.Errorf("the answers and the legend reach down to %v pixels", bottom)
	}
	r.expect(".legend label:has(input)", "…to buy", "exposed spur")
	r.expect(".notes text", slices.Repeat([]string{"+1×100G"}, 5)...)
	r.Click(r.Middle("[data-layer=notes]"))
	if width := browsertest.Eval[float64](r.Page, `document.querySelector('.notes').getBoundingClientRect().width`); width > 0 {
		t.Error("the legend does not turn the purchases off")
	}

	r.Click(r.Middle(".answer [data-show^=cut]"))
	r.expect("#headline h3", "10 Gbit/s down, in 1 service")
	r.expect("#services-down .link", "Mill (A - E)")
	r.expectToFitAPhone()
}

func testFollowingAService(t *testing.T, browser *browsertest.Browser) {
	for _, model := range []string{"scp", "pcycle", "dpp", "sbpp", "path"} {
		r := openReport(t, browser, saveNetwork(t, isp), "--skip-unprotectable", "--model", model)
		r.Click(r.Middle("[data-view=service]"))
		r.choose("#service", "Bank")
		r.expect("#working-routes tbody td", "30", "A › B", "100")
		r.expect(".fate p, .fate td:not(:empty)", "AB: stays up", "A › D › C › B", "300 km")
		r.expect(".facts-in-brief li:nth-child(2)", "At worst 300 km and 1.47 ms, when AB fails.")
		if working, recovery := r.Texts(".overlay .working-route"), r.Texts(".overlay .recovery-route"); len(working) != 1 || len(recovery) != 3 {
			t.Errorf("%s: %d working and %d recovery spans are drawn", model, len(working), len(recovery))
		}
		r.choose("#service", "Mill")
		r.expect(".fate p", "BE, site B: down", "AB: stays up")
		r.Click(r.Middle(".fate [data-show^=site]"))
		r.expect("#headline h3", "40 Gbit/s down, in 2 services")
	}
}

func testScaleBar(t *testing.T, browser *browsertest.Browser) {
	r := openReport(t, browser, saveNetwork(t, isp), "--skip-unprotectable")
	for range 2 {
		// A degree of longitude at 52° north is 68.5 km.
		km := browsertest.Eval[float64](r.Page, `{
			const [a, b] = [...document.querySelectorAll('.nodes circle')].map(e => e.getBoundingClientRect());
			const bar = document.querySelector('.scale-bar');
			Math.hypot(a.x - b.x, a.y - b.y) / bar.getBoundingClientRect().width * parseFloat(bar.textContent)
		}`)
		if km < 68 || km > 69 {
			t.Errorf("by the scale bar, A is %v km from B", km)
		}
		r.Click(r.Middle(".zoom-in"))
	}
	// The spur is found where its route runs, far from the straight line.
	r.Click(r.Middle(".zoom-fit"))
	r.clickSpan(4)
	r.expect("#tally", "Cutting BE: 0 of 10 Gbit/s restored (0%)")
}

func testPlanDiffAndAvailabilityPages(t *testing.T, browser *browsertest.Browser) {
	dir := t.TempDir()
	open := func(args ...string) reportedDesign {
		page := filepath.Join(dir, args[0]+".html")
		spanplanOutput(t, append(args, "-o", page)...)
		return reportedDesign{Page: browser.Open(t, page), t: t}
	}
	// Traffic on the ring grows from 40 to 80 to 160, so its four spans need a second card in the last year.
	plan := filepath.Join(dir, "plan.json")
	r := open("plan", saveNetwork(t, isp), "--skip-unprotectable", "--years", "3", "--growth", "100%", "--discount", "100%", "-o", plan)
	r.expect(".answer .headline", "6,000 EUR in today's money", "5 × 100G", "4,000 EUR", "Any one cut, for 75.00% of traffic")
	r.choose(".choice select", "year 2")
	r.expect(".block:not([hidden]) .notes text", slices.Repeat([]string{"+1×100G"}, 4)...)
	r.expect("#one-year-section tfoot td:last-child", "4,000")
	r.expectToFitAPhone()

	r = open("diff", plan+":0", plan+":2")
	r.expect(".answer .headline", "4,000 EUR for the new design", "5 spans change", "2 services change", "Any one cut, for 75.00% of traffic")
	r.expect(".notes text", slices.Repeat([]string{"+100"}, 4)...)
	r.expectToFitAPhone()

	r = open("availability", plan+":0", "--sla", "99.99")
	r.expect("tr.alarm td:first-child", "Mill (A - E)")
	r.expectToFitAPhone()
}
