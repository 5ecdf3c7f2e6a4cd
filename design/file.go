package design

import (
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/textfile"
)

// MaxFileBytes limits the size of a design file.
const MaxFileBytes = 256 << 20

// maxObjects and maxValues limit what a design file may make Read allocate.
const (
	maxObjects = 4_000_000
	maxValues  = 40_000_000
)

// Write writes the design file, with one span, route or failure a line.
func (d *Design) Write(w io.Writer) error {
	file := withEmptyLists(reflect.ValueOf(*d)).Interface().(Design)
	file.FormatVersion = FormatVersion
	if d.Network == nil || !d.Network.HasCandidates() {
		return textfile.WriteJSON(w, file)
	}
	return textfile.WriteJSON(w, struct { // says so even when nothing is built
		Design
		Built     []string `json:"built"`
		BuildCost float64  `json:"build_cost"`
	}{file, file.Built, file.BuildCost})
}

// withEmptyLists returns a copy of v in which no list is nil, so that scripts
// that read the file never meet null in place of a list.
func withEmptyLists(v reflect.Value) reflect.Value {
	switch {
	case v.Kind() == reflect.Struct:
		c := reflect.New(v.Type()).Elem()
		c.Set(v)
		for _, field := range c.Fields() {
			if field.CanSet() {
				field.Set(withEmptyLists(field))
			}
		}
		return c
	case v.Kind() == reflect.Slice && (v.IsNil() || v.Type().Elem().Kind() != reflect.String):
		c := reflect.MakeSlice(v.Type(), v.Len(), v.Len())
		for i := range v.Len() {
			c.Index(i).Set(withEmptyLists(v.Index(i)))
		}
		return c
	}
	return v
}

// Read reads a design file and validates its network. It does not verify the
// design: wrong capacities, routes and costs are for package restorability to find.
func Read(r io.Reader) (*Design, error) {
	root, err := textfile.ReadJSON(r, MaxFileBytes)
	if err != nil {
		return nil, err
	}
	return FromJSON(root)
}

// IsFile reports whether a JSON document means to be a design file.
func IsFile(root textfile.Value) bool {
	return root.Field("network").IsObject() && root.Field("spans").IsList() || root.Field("model").Given() && root.Field("restoration").Given()
}

// FromJSON is Read for a file that is already parsed.
func FromJSON(root textfile.Value) (*Design, error) {
	version := root.Field("format_version")
	if number, _ := version.Number(); version.Given() && number != FormatVersion {
		return nil, version.Place().Errorf("the design has format_version %.20s, and this release reads %d: upgrade spanplan", version, FormatVersion)
	}
	shape := shapeChecker{fields: map[reflect.Type]structFields{}}
	shape.check(root, reflect.TypeFor[Design](), "the design")
	for _, name := range []string{"model", "network", "spans"} {
		if !root.Field(name).Given() {
			shape.errs.Addf(root.Place(), "the design has no %q: give a file saved by 'spanplan design -o'", name)
		}
	}
	if err := shape.errs.Err(); err != nil {
		return nil, err
	}
	network, err := networks.FromJSON(root.Field("network"))
	if err != nil {
		return nil, err
	}
	var file struct {
		Design
		Network struct{} `json:"network"` // hides the field that is already read
	}
	if err := json.Unmarshal([]byte(root.String()), &file); err != nil {
		return nil, decodingError(root, err)
	}
	file.Design.Network, file.FormatVersion = network, FormatVersion
	return &file.Design, nil
}

func decodingError(root textfile.Value, err error) error {
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok {
		return err
	}
	place := root.Place()
	place.Line += strings.Count(root.String()[:min(int(mismatch.Offset), len(root.String()))], "\n")
	wanted := map[reflect.Kind]string{reflect.Int: "a whole number", reflect.Float64: "a number", reflect.Bool: "true or false"}[mismatch.Type.Kind()]
	if wanted == "" {
		wanted = "a name in double quotes"
	}
	return place.Errorf("%q cannot be the %s: give %s", strings.TrimPrefix(mismatch.Field, "Design."), mismatch.Value, wanted)
}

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
	if c.values++; t.Kind() == reflect.Struct || t.Kind() == reflect.Slice {
		c.objects++
	}
	switch {
	case c.overLimit():
		c.errs.Addf(textfile.Place{}, "the design is over the limit of %d routes and lists or %d values: split the network", maxObjects, maxValues)
	case !v.Given() || c.errs.Full() || t == reflect.TypeFor[networks.Network]():
	case t.Kind() == reflect.Slice && !v.IsList():
		c.errs.Addf(v.Place(), "%s must be a list, written […]", name)
	case t.Kind() == reflect.Struct && !v.IsObject():
		c.errs.Addf(v.Place(), "%s must be an object, written {…}", name)
	case t.Kind() == reflect.Slice:
		itemName := "an item of " + name
		for item := range v.Items() {
			if c.check(item, t.Elem(), itemName); c.overLimit() || c.errs.Full() {
				return
			}
		}
	case t.Kind() == reflect.Struct:
		known := c.fieldsOf(t)
		v.CheckFields(known.names, &c.errs)
		for key, field := range v.Fields() {
			if i := slices.IndexFunc(known.names, func(name string) bool { return strings.EqualFold(name, key) }); i >= 0 {
				c.check(field, known.types[i], key)
			}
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
