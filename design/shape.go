package design

import (
	"encoding"
	"reflect"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/textfile"
)

// maxObjects and maxValues limit what a design file may make Read allocate. They are what
// MaxFileBytes holds of the shortest routes and ids, so a file that Write makes meets that limit first.
const (
	maxObjects = MaxFileBytes / len(`{"from": "A", "to": "B", "units": 1, "spans": ["a"]}, `)
	maxValues  = MaxFileBytes / len(`"a", `)
)

// shapeChecker finds misspelt fields and oversized lists before any is decoded.
type shapeChecker struct {
	errs            textfile.Errors
	fields          map[reflect.Type]structFields
	objects, values int
}

type structFields struct {
	names []string
	types []reflect.Type
}

func (c *shapeChecker) overLimit() bool { return c.objects > maxObjects || c.values > maxValues }

func (c *shapeChecker) check(v textfile.Value, t reflect.Type, name string) {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if c.values++; t.Kind() == reflect.Struct {
		c.objects++
	}
	switch {
	case c.overLimit():
		c.errs.Addf(textfile.Place{}, "the design is over the limit of %d routes or %d values: split the network", maxObjects, maxValues)
	case !v.Given() || c.errs.Full() || t == reflect.TypeFor[networks.Network]():
	case t.Kind() == reflect.Slice && !v.IsList():
		c.errs.Addf(v.Place(), "%s must be a list, written […]", name)
	case t.Kind() == reflect.Struct && !v.IsObject():
		c.errs.Addf(v.Place(), "%s must be an object, written {…}", name)
	case t == reflect.TypeFor[networks.Class]() || t == reflect.TypeFor[networks.Protection]():
		// Package json would report a wrong name without its line.
		if err := reflect.New(t).Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(v.Text())); err != nil {
			c.errs.Addf(v.Place(), "%v", err)
		}
	case t.Kind() == reflect.Slice:
		itemName := "an item of " + name
		for item := range v.Items() {
			if c.check(item, t.Elem(), itemName); c.overLimit() || c.errs.Full() {
				return
			}
		}
	case t.Kind() == reflect.Struct:
		c.checkFields(v, c.fieldsOf(t))
	}
}

func (c *shapeChecker) checkFields(v textfile.Value, known structFields) {
	v.CheckFields(known.names, &c.errs)
	for key, field := range v.Fields() {
		trimmed := strings.TrimSpace(key)
		switch i := slices.IndexFunc(known.names, func(name string) bool { return strings.EqualFold(name, trimmed) }); {
		case i < 0:
		case key != trimmed: // package json would pass over it
			c.errs.Addf(field.Place(), "the field %q has spaces round its name: remove them", key)
		default:
			c.check(field, known.types[i], key)
		}
	}
}

func (c *shapeChecker) fieldsOf(t reflect.Type) structFields {
	known, cached := c.fields[t]
	if !cached {
		for _, field := range reflect.VisibleFields(t) {
			if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" && name != "-" {
				known.names, known.types = append(known.names, name), append(known.types, field.Type)
			}
		}
		c.fields[t] = known
	}
	return known
}
