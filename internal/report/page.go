// Package report writes HTML pages that work offline, and maps as SVG. A page is
// one file: it fetches nothing, and its security policy lets only its own script
// run. It lays out the numbers that it is given, and works out none.
package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strings"

	"github.com/spanplan/spanplan/internal/plot"
)

//go:embed assets/*.html assets/*.css assets/*.js
var assets embed.FS

// The files of every page, and those that an explorer adds. Scripts share one
// scope, and "tsc -p assets/jsconfig.json" checks their types.
var (
	pageStyles      = []string{"page.css", "tables.css"}
	explorerStyles  = []string{"explorer.css"}
	printStyles     = []string{"print.css"}
	pageScripts     = []string{"dom.js", "tables.js"}
	explorerScripts = []string{"data.js", "viewport.js", "map.js", "cuts.js", "sites.js", "risks.js", "cycles.js", "heatmap.js", "explorer.js"}
)

// Page is a report. All its text is escaped.
type Page struct {
	Title, Subtitle string
	// Verdict is a few words beside the title. Failed makes it an alarm, and Partial a warning.
	Verdict         string
	Failed, Partial bool
	// Lead has the sentences that a reader must not miss.
	Lead     []string
	Figures  []Figure
	Explorer *Explorer
	Sections []Section
}

// Figure is a headline number.
type Figure struct {
	Label, Value, Detail string
	// Mechanism is as in a Block.
	Mechanism string
}

// Section is a titled group of blocks, listed in the page's menu.
type Section struct {
	Title  string
	Blocks []Block
}

// Block is one card. It shows whichever of its parts are set.
type Block struct {
	Title, Note string
	// Mechanism, if set, shows the block only while the explorer uses that mechanism.
	Mechanism string
	// Half lets two blocks stand side by side.
	Half bool

	// Facts has rows of a name and a value.
	Facts   [][]string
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
		"chart": func(c *plot.Chart) template.HTML { return template.HTML(c.SVG()) },
		"table": (*Table).view,
		"cycle": Cycle,
		"shown": func(m string) bool { return m == "" || m == view.Explorer.Mechanisms[0].ID.String() },
	}).ParseFS(assets, "assets/*.html")
	if err != nil {
		return err
	}
	return templates.Execute(w, view)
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
