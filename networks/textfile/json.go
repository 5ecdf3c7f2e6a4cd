package textfile

import (
	"encoding/json"
	"errors"
	"io"
	"iter"
	"strconv"
	"strings"
)

// MaxDepth is how deeply JSON, XML and GML may nest.
const MaxDepth = 64

// Value is a piece of well-formed JSON and the line it starts on. It is only a
// view of the file's text, so a large file costs no more memory than itself.
// The zero Value stands for a field that is absent.
type Value struct {
	text string
	line int
}

// ReadJSON reads at most limit bytes, decodes them and parses them.
func ReadJSON(r io.Reader, limit int64) (Value, error) {
	data, err := ReadAll(r, limit)
	if err != nil {
		return Value{}, err
	}
	text, _, err := Decode(data, "")
	if err != nil {
		return Value{}, err
	}
	return ParseJSON(text)
}

// ParseJSON checks the syntax of text, and returns the value it holds.
func ParseJSON(text string) (Value, error) {
	s := scanner{rest: text, line: 1}
	s.skipSeparators()
	if s.rest == "" {
		return Value{}, Place{}.Errorf("the file is empty")
	}
	root := s.value()
	if s.deepest > MaxDepth {
		return Value{}, root.Place().Errorf("the JSON nests over the limit of %d levels: flatten it", MaxDepth)
	}
	if data := []byte(text); !json.Valid(data) {
		return Value{}, syntaxError(text, json.Unmarshal(data, new(struct{})))
	}
	return root, nil
}

func syntaxError(text string, err error) error {
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return err
	}
	at := max(int(syntax.Offset)-1, 0)
	before, after := strings.TrimSpace(text[:at]), text[at:]
	starts := func(prefixes ...string) bool {
		for _, prefix := range prefixes {
			if strings.HasPrefix(after, prefix) {
				return true
			}
		}
		return false
	}
	advice := "look for a missing comma, quote or bracket here or just before"
	switch {
	case strings.Contains(err.Error(), "unexpected end"):
		advice = "the file is cut short, or a closing bracket is missing"
	case starts("]", "}") && strings.HasSuffix(before, ","):
		advice = "remove the comma before the closing bracket"
	case starts("/", "#"):
		advice = "JSON has no comments, so remove this one"
	case starts("'", "“", "”"):
		advice = `use straight double quotes (")`
	case starts("NaN", "Inf"):
		advice = "NaN and Infinity are not allowed, so give a number"
	}
	return Place{Line: 1 + strings.Count(text[:at], "\n")}.Errorf("broken JSON (%v): %s", err, advice)
}

// Place is the line on which the value starts.
func (v Value) Place() Place { return Place{Line: v.line} }

// String returns the value as it is written.
func (v Value) String() string { return v.text }

// Given reports whether the value is present and not null.
func (v Value) Given() bool { return v.text != "" && v.text != "null" }

// IsObject reports whether the value is written {…}.
func (v Value) IsObject() bool { return strings.HasPrefix(v.text, "{") }

// IsList reports whether the value is written […].
func (v Value) IsList() bool { return strings.HasPrefix(v.text, "[") }

// Text returns a string's content, or a number or boolean as it is written.
func (v Value) Text() string {
	switch {
	case !v.Given() || v.IsObject() || v.IsList():
		return ""
	case v.text[0] != '"':
		return v.text
	case !strings.Contains(v.text, `\`):
		return v.text[1 : len(v.text)-1]
	}
	var text string
	_ = json.Unmarshal([]byte(v.text), &text) // ParseJSON has checked it
	return text
}

// Number returns a number, even one written as a string.
func (v Value) Number() (x float64, ok bool) {
	x, err := strconv.ParseFloat(strings.TrimSpace(v.Text()), 64)
	return x, err == nil
}

// Items yields the items of a list.
func (v Value) Items() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for s := v.inside("["); s.more() && yield(s.value()); {
		}
	}
}

// Fields yields the names and values of an object, in the order of the file.
func (v Value) Fields() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		for s := v.inside("{"); s.more() && yield(s.value().Text(), s.value()); {
		}
	}
}

// Field returns the first field of an object that has the name, in any case.
func (v Value) Field(name string) Value {
	for key, field := range v.Fields() {
		if strings.EqualFold(strings.TrimSpace(key), name) {
			return field
		}
	}
	return Value{}
}

// CheckFields reports the fields of an object that are repeated or not among
// the known ones. A name that starts with "_" or "$" is free for comments.
func (v Value) CheckFields(known []string, errs *Errors) {
	seen := make([]bool, len(known))
fields:
	for key, field := range v.Fields() {
		for i, name := range known {
			if strings.EqualFold(strings.TrimSpace(key), name) {
				if seen[i] {
					errs.Addf(field.Place(), "the field %q is given twice: remove one", name)
				}
				seen[i] = true
				continue fields
			}
		}
		if !strings.HasPrefix(key, "_") && !strings.HasPrefix(key, "$") && !errs.Full() {
			advice := "use " + strings.Join(known, ", ") + `, or start the name with "_" to have it ignored`
			errs.Addf(field.Place(), "unknown field %q: %s", key, Suggest(key, known, advice))
		}
	}
}

func (v Value) inside(bracket string) *scanner {
	if !strings.HasPrefix(v.text, bracket) {
		return &scanner{}
	}
	return &scanner{rest: v.text[1 : len(v.text)-1], line: v.line}
}

// scanner steps over JSON values. It leaves syntax to package json.
type scanner struct {
	rest          string
	line, deepest int
}

func (s *scanner) more() bool {
	s.skipSeparators()
	return s.rest != ""
}

func (s *scanner) skipSeparators() {
	for ; s.rest != "" && isSeparator(s.rest[0]); s.rest = s.rest[1:] {
		if s.rest[0] == '\n' {
			s.line++
		}
	}
}

func isSeparator(c byte) bool { return c <= ' ' || c == ',' || c == ':' }

func (s *scanner) value() Value {
	s.skipSeparators()
	start, end := s.line, 0
	for depth := 0; end < len(s.rest) && (depth > 0 || !isSeparator(s.rest[end])); end++ {
		switch s.rest[end] {
		case '"':
			for end++; end < len(s.rest) && s.rest[end] != '"'; end++ {
				if s.rest[end] == '\\' {
					end++
				}
			}
		case '{', '[':
			depth++
			s.deepest = max(s.deepest, depth)
		case '}', ']':
			depth--
		case '\n':
			s.line++
		}
	}
	end = min(end, len(s.rest))
	v := Value{s.rest[:end], start}
	s.rest = s.rest[end:]
	return v
}
