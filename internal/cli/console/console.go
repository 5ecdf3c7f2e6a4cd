// Package console holds the standard streams of a command, and its exit codes.
package console

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spanplan/spanplan/internal/fileguard"
	"github.com/spanplan/spanplan/internal/words"
)

// PrintWarning prints sentences after an empty line, if there are any.
func (c *Console) PrintWarning(sentences []string) {
	if len(sentences) > 0 {
		c.Printf("\n%s\n", strings.Join(sentences, "\n"))
	}
}

// Console is what all commands share: the streams, the --json flag and the guard on files.
type Console struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	JSON           bool
	Files          *fileguard.Guard
}

// Printf prints on standard output. A failed write is reported when the command ends.
func (c *Console) Printf(format string, args ...any) { fmt.Fprintf(c.Stdout, format, args...) }

// Notef prints one line on standard error: a warning or an assumption made.
func (c *Console) Notef(format string, args ...any) { fmt.Fprintf(c.Stderr, format+"\n", args...) }

// Note is notef for a text that is ready.
func (c *Console) Note(text string) { c.Notef("%s", text) }

// PrintJSON prints the one document of --json.
func (c *Console) PrintJSON(document any) error { return WriteJSON(c.Stdout, document) }

// WriteJSON writes a document as --json prints it.
func WriteJSON(w io.Writer, document any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(document)
}

// PrintTable aligns rows in columns. The first row is usually a header.
func (c *Console) PrintTable(rows [][]string) {
	w := tabwriter.NewWriter(c.Stdout, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(w, strings.Join(row, "\t"))
	}
	_ = w.Flush() // Main reports a failed write
}

// PrintSection prints a table after an empty line, unless it has only its header.
func (c *Console) PrintSection(rows [][]string) {
	if len(rows) > 1 {
		c.Printf("\n")
		c.PrintTable(rows)
	}
}

// MostRows keeps a list of all that is wrong to a screenful.
const MostRows = 30

// PrintSome is PrintSection for a table that may be long, and that --json has whole.
func (c *Console) PrintSome(rows [][]string) { c.PrintFirst(rows, MostRows, "--json lists") }

// PrintFirst is PrintSection for at most so many rows. Of the rest it says "and 3 more, which " and where.
func (c *Console) PrintFirst(rows [][]string, most int, where string) {
	c.PrintSection(rows[:min(len(rows), 1+most)])
	if more := len(rows) - 1 - most; more > 0 {
		c.Printf("and %s more, which %s\n", words.Number(more), where)
	}
}
