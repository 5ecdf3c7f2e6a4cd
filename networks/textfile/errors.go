package textfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// maxShown is the number of mistakes that one error spells out.
const maxShown = 20

// Place is where something stands in a file. Any part may be unknown.
type Place struct {
	File, Sheet string
	// Line counts from 1. In a sheet it is the row.
	Line int
}

// String writes the known parts, as in `plan.xlsx, sheet "Spans", row 4`.
func (p Place) String() string {
	var parts []string
	if p.File != "" {
		parts = append(parts, p.File)
	}
	unit := "line"
	if p.Sheet != "" {
		parts, unit = append(parts, fmt.Sprintf("sheet %q", p.Sheet)), "row"
	}
	if p.Line > 0 {
		parts = append(parts, fmt.Sprintf("%s %d", unit, p.Line))
	}
	return strings.Join(parts, ", ")
}

// Errorf returns an error for one mistake at p.
func (p Place) Errorf(format string, args ...any) error {
	var errs Errors
	errs.Addf(p, format, args...)
	return &errs
}

// Errors collects the mistakes in a file. The zero value is empty.
type Errors struct {
	shown  []mistake
	hidden bool
}

type mistake struct {
	place   Place
	message string
}

// Addf records a mistake. Beyond the first twenty it only notes that there are more.
func (e *Errors) Addf(place Place, format string, args ...any) {
	if len(e.shown) == maxShown {
		e.hidden = true
		return
	}
	if m := (mistake{place, printable(fmt.Sprintf(format, args...))}); !slices.Contains(e.shown, m) {
		e.shown = append(e.shown, m)
	}
}

// Full reports whether there is no point in looking for more mistakes.
func (e *Errors) Full() bool { return e.hidden }

// Err returns e, or nil if it is empty.
func (e *Errors) Err() error {
	if len(e.shown) == 0 {
		return nil
	}
	return e
}

// Error lists the mistakes in the order of the file, one a line.
func (e *Errors) Error() string {
	sorted := slices.SortedStableFunc(slices.Values(e.shown), func(a, b mistake) int {
		return cmp.Or(cmp.Compare(a.place.File, b.place.File), cmp.Compare(a.place.Sheet, b.place.Sheet), cmp.Compare(a.place.Line, b.place.Line))
	})
	var lines []string
	for _, m := range sorted {
		lines = append(lines, strings.TrimPrefix(m.place.String()+": "+m.message, ": "))
	}
	switch {
	case e.hidden:
		return fmt.Sprintf("the first %d mistakes:\n  %s", len(lines), strings.Join(lines, "\n  "))
	case len(lines) > 1:
		return fmt.Sprintf("%d mistakes:\n  %s", len(lines), strings.Join(lines, "\n  "))
	}
	return strings.Join(lines, "")
}

// InFile names the file in an error that does not yet say where it arose.
func InFile(name string, err error) error {
	errs, ok := errors.AsType[*Errors](err)
	if err == nil || name == "" {
		return err
	} else if !ok {
		return fmt.Errorf("%s: %w", name, err)
	}
	for i := range errs.shown {
		errs.shown[i].place.File = cmp.Or(errs.shown[i].place.File, name)
	}
	return errs
}

// printable keeps a file's text from steering the terminal or flooding it.
func printable(message string) string {
	const most = 600
	if len(message) > most {
		message = strings.ToValidUTF8(message[:most/2]+" … "+message[len(message)-most/2:], "")
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, message)
}
