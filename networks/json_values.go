package networks

import (
	"encoding"
	"math"
	"strings"

	"github.com/spanplan/spanplan/networks/textfile"
)

// list returns the objects in a list, stopping one past the most allowed so
// that validation refuses them.
func (r *jsonReader) list(parent textfile.Value, name string, fields []string, most int) []textfile.Value {
	list := parent.Field(name)
	if list.Given() && !list.IsList() {
		r.errs.Addf(list.Place(), "%q must be a list: put its items between [ and ]", name)
	}
	var items []textfile.Value
	for item := range list.Items() {
		if len(items) > most || r.errs.Full() {
			break
		}
		if !item.IsObject() {
			r.errs.Addf(item.Place(), "%q holds %.40s: each item must be an object, such as {%q: …}", name, item, fields[0])
			continue
		}
		item.CheckFields(fields, &r.errs)
		items = append(items, item)
	}
	r.items[name] = items
	return items
}

func (r *jsonReader) locate(list string, index int, field string) textfile.Place {
	item := r.items[list][index]
	if v := item.Field(field); v.Given() {
		return v.Place()
	}
	return item.Place()
}

func (r *jsonReader) require(object textfile.Value, kind, field string) {
	if !object.Field(field).Given() {
		r.errs.Addf(object.Place(), "the %s has no %q: give a whole number", kind, field)
	}
}

func (r *jsonReader) name(object textfile.Value, field string) string {
	v := object.Field(field)
	if v.IsList() || v.IsObject() {
		r.errs.Addf(v.Place(), "%q is %.40s: give a name in double quotes", field, v)
	}
	return textfile.Clean(v.Text())
}

func (r *jsonReader) flag(object textfile.Value, field string) bool {
	v := object.Field(field)
	if v.Given() && v.String() != "true" && v.String() != "false" {
		r.errs.Addf(v.Place(), "%q is %.40s: give true or false", field, v)
	}
	return v.Given() && v.String() == "true"
}

func (r *jsonReader) number(object textfile.Value, field string) *float64 {
	v := object.Field(field)
	x, ok := v.Number()
	if ok {
		return &x
	}
	if v.Given() && strings.Trim(v.String(), `" `) != "" {
		r.errs.Addf(v.Place(), "%q is %.40s: give a finite number, such as 12 or 2.5", field, v)
	}
	return nil
}

func (r *jsonReader) whole(object textfile.Value, field string) *int {
	x := r.number(object, field)
	switch {
	case x == nil:
		return nil
	case *x != math.Trunc(*x):
		r.errs.Addf(object.Field(field).Place(), "%q is %v: give a whole number", field, *x)
	case math.Abs(*x) > MaxUnits:
		r.errs.Addf(object.Field(field).Place(), "%q is %v, beyond the limit of %d: count in a larger unit", field, *x, MaxUnits)
	default:
		return new(int(*x))
	}
	return new(0)
}

func valueOr[T any](given *T, otherwise T) T {
	if given != nil {
		return *given
	}
	return otherwise
}

func (r *jsonReader) choice(object textfile.Value, field string, into encoding.TextUnmarshaler) {
	if err := into.UnmarshalText([]byte(r.name(object, field))); err != nil {
		r.errs.Addf(object.Field(field).Place(), "%v", err)
	}
}
