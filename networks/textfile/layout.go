package textfile

import (
	"bufio"
	"encoding/json"
	"io"
	"strings"
)

// WriteJSON writes a struct as JSON that is both compact and easy to read and
// compare: each object in a list takes one line.
func WriteJSON(w io.Writer, document any) error {
	var compact strings.Builder
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(document); err != nil {
		return err
	}
	l := layout{bufio.NewWriter(w)}
	l.block(Value{text: strings.TrimSpace(compact.String())}, "\n")
	l.put("\n")
	return l.out.Flush()
}

type layout struct{ out *bufio.Writer }

// put leaves errors to Flush, which reports the first.
func (l layout) put(texts ...string) {
	for _, text := range texts {
		_, _ = l.out.WriteString(text)
	}
}

// block gives each field or item of v its own line.
func (l layout) block(v Value, newline string) {
	indented, comma := newline+"  ", ""
	l.put(v.text[:1])
	for s := v.inside(v.text[:1]); s.more(); comma = "," {
		l.put(comma, indented)
		if v.IsList() {
			l.inline(s.value().text)
			continue
		}
		l.put(s.value().text, ": ")
		if field := s.value(); isTable(field) || holdsTable(field) {
			l.block(field, indented)
		} else {
			l.inline(field.text)
		}
	}
	l.put(newline, v.text[len(v.text)-1:])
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
