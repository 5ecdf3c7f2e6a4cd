// Package report writes HTML pages that work offline, and maps as SVG. A page is
// one file: it fetches nothing, and its security policy lets only its own script
// run. It lays out the numbers that it is given, and works out none.
package report

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/internal/plot"
)

//go:embed assets/*.html assets/*.css assets/*.js
var assets embed.FS

// The files of every page, and those that a map and an explorer add. Scripts share one
// scope, and "tsc -p assets/jsconfig.json" checks their types.
var (
	pageStyles      = []string{"page.css", "answers.css", "tables.css"}
	mapStyles       = []string{"map.css"}
	explorerStyles  = []string{"explorer.css"}
	printStyles     = []string{"print.css"}
	pageScripts     = []string{"dom.js", "tables.js", "choice.js"}
	mapScripts      = []string{"viewport.js", "stage.js"}
	explorerScripts = []string{"data.js", "shapes.js", "map.js", "cuts.js", "sites.js", "services.js", "risks.js", "cycles.js", "heatmap.js", "explorer.js"}
)

// Page is a report. All its text is escaped.
type Page struct {
	Title, Subtitle string
	// Verdict is a few words beside the title. Failed makes it an alarm, and Partial a warning.
	Verdict         string
	Failed, Partial bool
	// Lead has the sentences that a reader must not miss.
	Lead    []string
	Figures []Figure
	// Answers fill the first screen.
	Answers  []Answer
	Explorer *Explorer
	Sections []Section
	// Choice is offered wherever something depends on it. An explorer needs its mechanisms here.
	Choice Choice
}

// Answer is a card that answers one question in plain words.
type Answer struct {
	// Headline must be true by itself.
	Question, Headline string
	Tone               Tone
	Lines              []Line
	// Section is the title of the section that tells the rest.
	Section string
}

// Line is one fact of an Answer.
type Line struct {
	Text string `json:"text"`
	Tone Tone   `json:"tone,omitempty"`
	// Show, if set, is what a click on it puts on the map.
	Show Selection `json:"-"`
}

// Tone says whether something is good news. It shows as a sign and a colour.
type Tone string

// The tones. The zero Tone is neutral.
const (
	Good    Tone = "good"
	Warning Tone = "warning"
	Bad     Tone = "bad"
	// Aside is small print.
	Aside Tone = "aside"
)

// Choice is a list from which the reader picks what some blocks show, such as a mechanism or a year.
type Choice struct {
	Label string
	// Options starts with the one that the page opens with.
	Options []Option
}

// Option is an entry of a Choice.
type Option struct{ Value, Name string }

// Figure is a headline number.
type Figure struct {
	Label, Value, Detail string
}

// Section is a titled group of blocks, listed in the page's menu. The page's Choice
// stands at its head if its blocks depend on that, and then they all must.
type Section struct {
	Title  string
	Blocks []Block
}

// Chosen reports whether the section depends on the page's Choice.
func (s Section) Chosen() bool {
	return slices.ContainsFunc(s.Blocks, func(b Block) bool { return b.When != "" })
}

// Block is one card. It shows whichever of its parts are set.
type Block struct {
	Title, Note string
	// When, if set, shows the block only while the page's Choice has that value.
	When string
	// Half lets two blocks stand side by side.
	Half bool

	Figures []Figure
	// Facts has rows of a name and a value.
	Facts   [][]string
	Map     *Map
	Chart   *plot.Chart
	HeatMap *HeatMap
	Gallery *Gallery
	Table   *Table
}

type pageView struct {
	*Page
	Explorer *explorerView
	Policy   string
	Style    template.CSS
	Script   template.JS
}

// Write writes the page as HTML.
func (p *Page) Write(w io.Writer) (err error) {
	view := pageView{Page: p}
	style, script := join(pageStyles), "'use strict';\n"+join(pageScripts)
	if p.hasMap() {
		style, script = style+join(mapStyles), script+join(mapScripts)
	}
	if p.Explorer != nil {
		style, script = style+join(explorerStyles), script+join(explorerScripts)
		if view.Explorer, err = p.Explorer.view(); err != nil {
			return err
		}
	}
	style += join(printStyles)
	view.Style, view.Script = template.CSS(style), template.JS(script)
	view.Policy = fmt.Sprintf("default-src 'none'; img-src data:; style-src %s; script-src %s; base-uri 'none'; form-action 'none'", digest(style), digest(script))

	templates, err := template.New("page.html").Funcs(template.FuncMap{
		"chart":    drawChart,
		"map":      (*Map).view,
		"anchor":   anchor,
		"unbroken": unbroken,
		"table":    (*Table).view,
		"cycle":    Cycle,
		"shown":    func(when string) bool { return when == p.Choice.Options[0].Value },
	}).ParseFS(assets, "assets/*.html")
	if err != nil {
		return err
	}
	return templates.Execute(w, view)
}

func (p *Page) hasMap() bool {
	return p.Explorer != nil || slices.ContainsFunc(p.Sections, func(s Section) bool {
		return slices.ContainsFunc(s.Blocks, func(b Block) bool { return b.Map != nil })
	})
}

// drawChart draws a chart twice, so that its text can be read on a wide screen and on a phone.
func drawChart(c plot.Chart) template.HTML {
	wide := c.SVG()
	c.Width, c.Height = 380, min(cmp.Or(c.Height, 300), 300)
	return template.HTML(`<div class="wide">` + wide + `</div><div class="narrow">` + c.SVG() + `</div>`)
}

var figureAndUnit = regexp.MustCompile(`[\d,.]*\d (× \w+|[A-Z]{3}\b|km\b|ms\b|[GMT]bit/s)`)

// unbroken keeps each figure on one line with its unit. The text stays as it is, for those who search it.
func unbroken(text string) template.HTML {
	return template.HTML(figureAndUnit.ReplaceAllString(template.HTMLEscapeString(text), `<span class="figure">$0</span>`))
}

// anchor is the id of the section with a title.
func anchor(title string) string {
	return strings.ToLower(strings.ReplaceAll(title, " ", "-")) + "-section"
}

func join(names []string) string {
	var text strings.Builder
	for _, name := range names {
		content, err := assets.ReadFile("assets/" + name)
		if err != nil {
			panic(err) // the files are compiled in
		}
		text.Write(content)
	}
	// A browser drops carriage returns before it checks the digest.
	return strings.ReplaceAll(text.String(), "\r", "")
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
