package tabular

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/glossary"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// IsHeader reports whether cells are the header of a list.
func IsHeader(cells []string, lexicon *glossary.Lexicon) bool {
	kind, _ := headerOf(cells, Any, lexicon)
	return kind != Any
}

func vocabularyOf(kind Kind, lexicon *glossary.Lexicon) *glossary.Vocabulary {
	return map[Kind]*glossary.Vocabulary{Spans: lexicon.Spans, Demands: lexicon.Demands, Nodes: lexicon.Nodes, Groups: lexicon.Groups,
		candidates: lexicon.Spans, Equipment: lexicon.Equipment, Settings: lexicon.Settings}[kind]
}

func hasNumber(cells []string) bool { return slices.ContainsFunc(cells, table.IsNumber) }

func isYear(cell string) bool {
	return len(cell) == 4 && strings.HasPrefix(cell, "20") && strings.Trim(cell, "0123456789") == ""
}

// headerOf returns the kind of list that cells are the header of, or Any.
func headerOf(cells []string, hint Kind, lexicon *glossary.Lexicon) (Kind, glossary.Columns) {
	if slices.ContainsFunc(cells[:min(len(cells), 4)], func(cell string) bool { return table.IsNumber(cell) && !isYear(cell) && !lexicon.IsMapped(cell) }) {
		return Any, nil
	}
	if spans := lexicon.Spans.Match(cells); spans.Has("from", "to") {
		if isLetter(spans["from"][0]) && isLetter(spans["to"][0]) && !lettersHead(cells, spans) {
			return Any, nil
		}
		if demands := demandColumns(cells, hint, lexicon); isDemandHeader(spans, demands, hint) {
			return Demands, demands
		}
		return Spans, spans
	}
	if slices.ContainsFunc(cells, isYear) {
		return Any, nil
	}
	return headerWithoutEnds(cells, hint, lexicon)
}

func headerWithoutEnds(cells []string, hint Kind, lexicon *glossary.Lexicon) (Kind, glossary.Columns) {
	if settings := lexicon.Settings.Match(cells); len(settings) == len(cells) && settings.Has("traffic_unit") {
		return Settings, settings
	}
	if items := lexicon.Equipment.Match(cells); isPriceList(items, hint) {
		return Equipment, items
	}
	nodes, groups := lexicon.Nodes.Match(cells), lexicon.Groups.Match(cells)
	placed := nodes.Has("x") || nodes.Has("y") || nodes.Has("lon") || nodes.Has("lat")
	described := nodes.Has("mtbf_hours") || nodes.Has("mttr_hours") || nodes.Has("type") && nodes["type"][0].Heading == "site_type"
	if nodes.Has("id") && (placed || hint == Nodes || hint == Any && described && len(nodes.InOrder()) == len(cells)) {
		return Nodes, nodes
	}
	if groups.Has("id", "spans") && (hint == Groups || groups["id"][0].Mapped || !slices.Contains([]string{"id", "name"}, table.Heading(groups["id"][0].Heading))) {
		return Groups, groups
	}
	return Any, nil
}

func isLetter(c glossary.Column) bool { return len(table.Heading(c.Heading)) == 1 && !c.Mapped }

var letterHeading = regexp.MustCompile(`^["']?\pL["':.]?( ?[(\[].*[)\]])?$`)

// lettersHead is stricter with ends called A and B, which turn up in data and in any text.
func lettersHead(cells []string, spans glossary.Columns) bool {
	return letterHeading.MatchString(spans["from"][0].Heading) && letterHeading.MatchString(spans["to"][0].Heading) &&
		!slices.ContainsFunc(cells, measure.IsQuantity) && !slices.ContainsFunc(cells, isYear)
}

// demandColumns takes the only column that is left for the units, whatever it
// is called, where the table is known to list demands.
func demandColumns(cells []string, hint Kind, lexicon *glossary.Lexicon) glossary.Columns {
	columns := lexicon.Demands.Match(cells)
	var others []glossary.Column
	for i, cell := range cells {
		if cell != "" && lexicon.Demands.Column(cell).Field == "" && lexicon.Spans.Column(cell).Field == "" && !isRemarksColumn(cell) && !glossary.IsUnitHeading(cell) {
			parts := measure.InHeading(cell, measure.Rate)
			others = append(others, glossary.Column{Index: i, Heading: cell, Field: "units", Unit: parts.Unit, Aside: parts.Aside})
		}
	}
	if rated := slices.DeleteFunc(slices.Clone(others), func(c glossary.Column) bool { return !c.Unit.Given() }); len(rated) == 1 {
		others = rated
	}
	if hint == Demands && !hasTraffic(columns) && len(others) == 1 {
		columns["units"] = others
	}
	return columns
}

func hasTraffic(demands glossary.Columns) bool {
	return demands.Has("units") || demands.Has("count") || demands.Has(glossary.ForecastField)
}

var spanLikeTraffic = regexp.MustCompile(`^(capacity|bandwidth|size|(bit|data|line)?rate|speed|bw|throughput|count|\d)`)

func onlySpansHave(spans glossary.Columns) bool {
	return slices.ContainsFunc([]string{"length", "cost", "cost_per_km", "working", "installed", "build_cost", "build_cost_per_km"}, func(field string) bool { return spans.Has(field) })
}

func isDemandHeader(spans, demands glossary.Columns, hint Kind) bool {
	spanOnly := onlySpansHave(spans)
	switch {
	case !hasTraffic(demands):
		return hint == Demands && !spanOnly
	case hint == Demands:
		return true
	}
	traffic := slices.Concat(demands["units"], demands["count"], demands[glossary.ForecastField])[0]
	heading := table.Heading(traffic.Heading)
	return traffic.Mapped || !spanOnly && hint != Spans && (heading == "bandwidthgbps" || traffic.Field == glossary.ForecastField || !spanLikeTraffic.MatchString(heading))
}

// joinHeaders reads a header of two rows, such as "Length" above "km", or "Fibre" above "length".
func joinHeaders(upper, lower table.Row, words *glossary.Vocabulary) table.Row {
	joined := upper
	joined.Cells, joined.Width = make([]string, max(len(upper.Cells), len(lower.Cells))), max(upper.Width, lower.Width)
	for i := range joined.Cells {
		above, below := upper.Cell(i), lower.Cell(i)
		bare := strings.Trim(below, "()[]")
		isUnit := slices.ContainsFunc(measure.Kinds, func(kind measure.Kind) bool { _, known := measure.Named(bare, kind); return known })
		switch {
		case draft.IsBlank(below), above == below:
			joined.Cells[i] = above
		case above == "":
			joined.Cells[i] = below
		case !isUnit && words.Column(above+" "+below).Field != "":
			joined.Cells[i] = above + " " + below
		case !isUnit && words.Column(below).Field != "" && words.Column(above).Field == "":
			joined.Cells[i] = below + " (" + above + ")"
		default:
			joined.Cells[i] = above + " (" + bare + ")"
		}
	}
	return joined
}
