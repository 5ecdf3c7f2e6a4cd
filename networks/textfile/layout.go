package textfile

import (
	"bufio"
	"encoding/json"
	"io"
	"reflect"
	"strings"
)

// WriteJSON writes a struct as JSON that is both compact and easy to read and
// compare: each object in a list takes one line.
//
// The lists of structs among its own fields are encoded an object at a time, since
// the routes of a long chain can fill a gigabyte.
func WriteJSON(w io.Writer, document any) error {
	outline, tables := withoutTables(document)
	text, err := compact(outline)
	if err != nil {
		return err
	}
	l := layout{bufio.NewWriter(w)}
	if err := l.block(Value{text: text}, "\n", tables); err != nil {
		return err
	}
	l.put("\n")
	return l.out.Flush()
}

func compact(value any) (string, error) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return strings.TrimSpace(text.String()), err
}

// withoutTables returns a copy of a struct in which each list of structs keeps
// only its first item, and the whole lists by their quoted keys.
func withoutTables(document any) (outline any, tables map[string]reflect.Value) {
	original := reflect.Indirect(reflect.ValueOf(document))
	if _, ownWay := document.(json.Marshaler); ownWay || original.Kind() != reflect.Struct {
		return document, nil
	}
	c, tables := reflect.New(original.Type()).Elem(), map[string]reflect.Value{}
	c.Set(original)
	for _, field := range reflect.VisibleFields(c.Type()) {
		if field.Anonymous && field.Type.Kind() == reflect.Pointer {
			return document, nil // the copy would share its fields
		}
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		list := c.FieldByIndex(field.Index)
		if key != "" && list.Kind() == reflect.Slice && list.Len() > 1 && field.Type.Name() == "" && field.Type.Elem().Kind() == reflect.Struct {
			tables[`"`+key+`"`] = list.Slice(0, list.Len())
			list.SetLen(1)
		}
	}
	return c.Addr().Interface(), tables
}

type layout struct{ out *bufio.Writer }

// put leaves errors to Flush, which reports the first.
func (l layout) put(texts ...string) {
	for _, text := range texts {
		_, _ = l.out.WriteString(text)
	}
}

// block gives each field or item of v its own line. The fields named in tables are taken from there.
func (l layout) block(v Value, newline string, tables map[string]reflect.Value) (err error) {
	indented, comma := newline+"  ", ""
	l.put(v.text[:1])
	for s := v.inside(v.text[:1]); s.more() && err == nil; comma = "," {
		l.put(comma, indented)
		if v.IsList() {
			l.inline(s.value().text)
			continue
		}
		key := s.value().text
		l.put(key, ": ")
		switch field := s.value(); {
		case tables[key].IsValid():
			err = l.table(tables[key], indented)
		case isTable(field) || holdsTable(field):
			err = l.block(field, indented, nil)
		default:
			l.inline(field.text)
		}
	}
	l.put(newline, v.text[len(v.text)-1:])
	return err
}

// table is block for a list that has yet to be encoded.
func (l layout) table(list reflect.Value, newline string) error {
	before := "["
	for i := range list.Len() {
		text, err := compact(list.Index(i).Addr().Interface())
		if err != nil {
			return err
		}
		l.put(before, newline, "  ")
		l.inline(text)
		before = ","
	}
	l.put(newline, "]")
	return nil
}

func isTable(v Value) bool { return strings.HasPrefix(v.text, "[{") || strings.HasPrefix(v.text, "[[") }

func holdsTable(v Value) bool {
	for _, field := range v.Fields() {
		if isTable(field) {
			return true
		}
	}
	return false
}

// inline writes compact JSON with a space after each comma and colon.
func (l layout) inline(text string) {
	quoted, from := false, 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case !quoted && (c == ',' || c == ':'):
			l.put(text[from:i+1], " ")
			from = i + 1
		}
	}
	l.put(text[from:])
}
