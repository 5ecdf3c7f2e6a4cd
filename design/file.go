package design

import (
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/textfile"
)

// MaxFileBytes limits the size of a design file.
const MaxFileBytes = 256 << 20

// storedDesign is a design as its file has it.
type storedDesign struct {
	Design
	WorkingRoutes []storedRoute `json:"working_routes"`
}

// Write writes the design file, with one span, route or failure a line. If that
// would be over MaxFileBytes, a working route that starts as the one before it
// does lists only its other spans.
func (d *Design) Write(w io.Writer) error { return d.write(w, MaxFileBytes) }

func (d *Design) write(w io.Writer, limit int64) error {
	file := withEmptyLists(reflect.ValueOf(*d)).Interface().(Design)
	file.FormatVersion = FormatVersion
	var whole any = file
	if d.Network != nil && d.Network.HasCandidates() {
		whole = struct { // says so even when nothing is built
			Design
			Built     []string `json:"built"`
			BuildCost float64  `json:"build_cost"`
		}{file, file.Built, file.BuildCost}
	}
	// Measuring takes as long as writing, so it is done only where abridging might be needed, and would help.
	const leastShare = 8
	size := byteCount(listedBytes(file.WorkingRoutes))
	if int64(size) > limit/leastShare && int64(size) <= limit {
		size = 0
		if err := textfile.WriteJSON(&size, whole); err != nil {
			return err
		}
	}
	if int64(size) > limit {
		return textfile.WriteJSON(w, storedDesign{file, abridge(file.WorkingRoutes)})
	}
	return textfile.WriteJSON(w, whole)
}

// byteCount is a writer that only counts.
type byteCount int64

func (n *byteCount) Write(text []byte) (int, error) {
	*n += byteCount(len(text))
	return len(text), nil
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
	shape.check(root, reflect.TypeFor[storedDesign](), "the design")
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
		storedDesign
		Network struct{} `json:"network"` // hides the field that is already read
	}
	if err := json.Unmarshal([]byte(root.String()), &file); err != nil {
		return nil, decodingError(root, err)
	}
	if file.Design.WorkingRoutes, err = expand(file.WorkingRoutes); err != nil {
		return nil, err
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
	field := strings.NewReplacer("storedDesign.", "", "Design.", "", "WorkingRoute.", "").Replace(mismatch.Field) // the embedded types
	return place.Errorf("%q cannot be the %s: give %s", field, mismatch.Value, wanted)
}
