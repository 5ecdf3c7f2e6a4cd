package draft

import (
	"fmt"
	"strconv"
	"strings"
)

// notebook keeps notes in the order in which they first came up.
type notebook struct {
	texts []string
	items map[string][]string
	seen  map[[2]string]bool
}

func (b *notebook) add(text, item string) {
	if b.seen[[2]string{text, item}] {
		return
	}
	if _, begun := b.items[text]; !begun {
		b.texts, b.items[text] = append(b.texts, text), nil
	}
	if b.seen[[2]string{text, item}] = true; item != "" {
		b.items[text] = append(b.items[text], item)
	}
}

// Notef says, once, what was merged, dropped or assumed.
func (d *Draft) Notef(format string, args ...any) { d.notes.add(fmt.Sprintf(format, args...), "") }

// Listf adds a name to the list that ends a note.
func (d *Draft) Listf(name, format string, args ...any) {
	d.notes.add(fmt.Sprintf(format, args...), name)
}

// Notes returns the notes so far, a line each.
func (d *Draft) Notes() []string {
	var notes []string
	for _, text := range d.notes.texts {
		if items := d.notes.items[text]; len(items) > 0 {
			text += ": " + All(items)
		}
		notes = append(notes, text)
	}
	return notes
}

// Count writes "1 span" or "2 spans".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// All quotes every name in full. Whatever is left out of a network is named so.
func All(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name)
	}
	return strings.Join(quoted, ", ")
}

// Some quotes the first few names, as examples.
func Some(names []string) string {
	const few = 4
	var quoted []string
	for _, name := range names[:min(len(names), few)] {
		quoted = append(quoted, fmt.Sprintf("%.40q", name))
	}
	if len(names) > few {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-few))
	}
	return strings.Join(quoted, ", ")
}

// Label is what notes call a span or a demand.
func Label(id, from, to string) string {
	if from == "" && to == "" {
		return id
	}
	return strings.TrimSpace(id + " " + from + "–" + to)
}

// NoteEmpty names a demand that is left out for having no traffic.
func (d *Draft) NoteEmpty(id, from, to string) {
	d.Listf(Label(id, from, to), "left out the demands that have no traffic")
}
