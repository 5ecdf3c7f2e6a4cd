package glossary

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// IsNumeric reports whether a field holds numbers.
func IsNumeric(field string) bool {
	return kindOf[field] != measure.None && field != "modules" || field == "lon" || field == "lat" || field == "count"
}

// KindOf returns what the numbers of a field measure.
func KindOf(field string) measure.Kind { return kindOf[field] }

var unitHeading = regexp.MustCompile(`(units?|uom|unitofmeasure(ment)?|currency|einheit|unité)$`)

// IsUnitHeading reports whether a heading such as "Length unit" may head a column of units.
func IsUnitHeading(heading string) bool { return unitHeading.MatchString(table.Heading(heading)) }

// FieldsOfUnit returns the fields whose unit another column gives: those that
// its heading names, or else the nearest to its left that its values suit.
func FieldsOfUnit(heading string, index int, values []string, columns Columns) (fields []string) {
	owner := unitHeading.ReplaceAllString(table.Heading(heading), "")
	isCurrency, nearest := strings.HasSuffix(table.Heading(heading), "currency"), Column{}
	for _, c := range columns.InOrder() {
		kind := kindOf[c.Field]
		suits := slices.ContainsFunc(values, func(value string) bool { _, known := measure.Named(value, kind); return known })
		switch {
		case kind == measure.None || c.Index == index || c.Field == "modules":
		case owner != "" && (strings.Contains(table.Heading(c.Heading), owner) || wordsOf["spans"].meanings[owner].field == c.Field), isCurrency && kind == measure.Money:
			fields = append(fields, c.Field)
		case suits && (nearest.Field == "" || c.Index < index):
			nearest = c
		case owner == "" && !isCurrency && c.Index == index-1 && nearest.Field == "" && IsUnitHeading(heading) && !slices.ContainsFunc(values, table.IsNumber):
			nearest = c // so that a unit that is not known is refused
		}
	}
	if len(fields) == 0 && nearest.Field != "" {
		return []string{nearest.Field}
	}
	return fields
}
