// Package tree holds XML and GML documents, with line numbers and in bounded memory.
package tree

import (
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/textfile"
)

// MaxParts limits the elements and attributes that are held at one time.
const MaxParts = 3_000_000

const maxAttributes = 10_000 // of one element

// Element is a named part of a document. Its methods accept a nil Element, and
// match names in any case and any namespace.
type Element struct {
	Name, Text string
	Line       int
	Children   []*Element
	attributes []xml.Attr
}

// Place is the line on which the element starts.
func (e *Element) Place() textfile.Place { return textfile.Place{Line: e.Line} }

// Attr returns an attribute, or "".
func (e *Element) Attr(name string) string {
	if e != nil {
		for _, a := range e.attributes {
			if strings.EqualFold(a.Name.Local, name) {
				return strings.TrimSpace(a.Value)
			}
		}
	}
	return ""
}

// Child returns the first child with the name, or nil.
func (e *Element) Child(name string) *Element {
	if e != nil {
		for _, child := range e.Children {
			if strings.EqualFold(child.Name, name) {
				return child
			}
		}
	}
	return nil
}

// Value returns the text of the first child with the name, or "".
func (e *Element) Value(name string) string {
	if child := e.Child(name); child != nil {
		return strings.TrimSpace(child.Text)
	}
	return ""
}

// All yields the descendants with the name, in the order of the document.
func (e *Element) All(name string) iter.Seq[*Element] {
	return func(yield func(*Element) bool) { e.walk(name, yield) }
}

func (e *Element) walk(name string, yield func(*Element) bool) bool {
	if e != nil {
		for _, child := range e.Children {
			if strings.EqualFold(child.Name, name) && !yield(child) || !child.walk(name, yield) {
				return false
			}
		}
	}
	return true
}

// ParseXML returns the root of a document that is already decoded to UTF-8.
func ParseXML(text string) (root *Element, err error) {
	err = StreamXML(text, "", func(e *Element) error {
		if root != nil {
			return e.Place().Errorf("a second document starts here: keep one network in a file")
		}
		root = e
		return nil
	})
	if err == nil && root == nil {
		err = errors.New("the XML holds no element")
	}
	return root, err
}

// StreamXML calls visit with each outermost element that has one of the names,
// which spaces part, or with the root if there are none, and keeps none of them.
func StreamXML(text, names string, visit func(*Element) error) error {
	if err := checkAttributeCount(text); err != nil {
		return err
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	s := stream{names: strings.Fields(names), visit: visit}
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return textfile.Place{Line: syntax.Line}.Errorf("broken XML (%s): mend it here, or export the file again", syntax.Msg)
		} else if err != nil {
			return textfile.Place{Line: line}.Errorf("%v", err)
		}
		if err := s.take(token, line); err != nil {
			return err
		}
	}
}

type stream struct {
	names        []string
	visit        func(*Element) error
	open         []*Element
	text         []byte // of the innermost open element
	depth, parts int
}

func (s *stream) take(token xml.Token, line int) error {
	switch token := token.(type) {
	case xml.StartElement:
		if s.depth++; s.depth > textfile.MaxDepth {
			return textfile.Place{Line: line}.Errorf("the XML nests over the limit of %d levels: flatten it", textfile.MaxDepth)
		}
		if len(s.open) == 0 && len(s.names) > 0 && !slices.Contains(s.names, token.Name.Local) {
			return nil
		}
		if s.parts += 1 + len(token.Attr); s.parts > MaxParts {
			return textfile.Place{Line: line}.Errorf("the XML is over the limit of %d elements and attributes: remove what is not needed", MaxParts)
		}
		if len(s.open) > 0 && len(s.open[len(s.open)-1].Children) == 0 { // text before the first child, as in yEd's labels
			s.open[len(s.open)-1].Text = strings.TrimSpace(string(s.text))
		}
		s.open, s.text = append(s.open, &Element{Name: token.Name.Local, Line: line, attributes: token.Attr}), s.text[:0]
	case xml.CharData:
		if len(s.open) > 0 {
			s.text = append(s.text, token...)
		}
	case xml.EndElement:
		s.depth--
		return s.closeElement()
	}
	return nil
}

func (s *stream) closeElement() error {
	if len(s.open) == 0 {
		return nil
	}
	closed := s.open[len(s.open)-1]
	if len(closed.Children) == 0 {
		closed.Text = string(s.text)
	}
	if s.open = s.open[:len(s.open)-1]; len(s.open) == 0 {
		s.parts = 0
		return s.visit(closed)
	}
	parent := s.open[len(s.open)-1]
	parent.Children = append(parent.Children, closed)
	return nil
}

// checkAttributeCount runs first, since the decoder reads a whole tag at once.
func checkAttributeCount(text string) error {
	for tag := range strings.SplitSeq(text, "<") {
		if strings.Count(tag, "=") > maxAttributes {
			return textfile.Place{}.Errorf("an XML element is over the limit of %d attributes: remove those that are not needed", maxAttributes)
		}
	}
	return nil
}
