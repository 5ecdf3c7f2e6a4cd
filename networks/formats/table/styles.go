package table

import (
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/tree"
)

// guardFormat shows text as it is. WriteXLSX gives it to names that look like marks.
const guardFormat = `@" "`

// style is as much of a cell's style as bears on its meaning.
type style struct {
	format          []numberFormat
	guarded, struck bool
}

func (w *workbook) readStyles(part string) error {
	codes, formats := map[string]string{}, map[string][]numberFormat{}
	var struck []bool
	return w.stream(part, "numFmts fonts cellXfs", func(list *tree.Element) error {
		for _, e := range list.Children {
			id := e.Attr("numFmtId")
			switch e.Name {
			case "numFmt":
				codes[id] = e.Attr("formatCode")
			case "font":
				strike := e.Child("strike")
				struck = append(struck, strike != nil && (strike.Attr("val") == "" || isTrue(strike.Attr("val"))))
			case "xf":
				if number, _ := strconv.Atoi(id); codes[id] == "" {
					codes[id] = builtinFormat(number)
				}
				if formats[id] == nil && codes[id] != "" {
					formats[id] = parseFormat(codes[id])
				}
				font, _ := strconv.Atoi(e.Attr("fontId"))
				guarded := strings.NewReplacer(`"`, "", `\`, "").Replace(codes[id] + " ") // programs respell it as @\ and a space
				w.styles = append(w.styles, style{formats[id], codes[id] != "@" && strings.TrimSpace(guarded) == "@", font >= 0 && font < len(struck) && struck[font]})
			}
		}
		return w.count(len(list.Children))
	})
}

func (w *workbook) styleOf(cell *tree.Element) style {
	if i, err := strconv.Atoi(cell.Attr("s")); err == nil && i >= 0 && i < len(w.styles) {
		return w.styles[i]
	}
	return style{}
}
