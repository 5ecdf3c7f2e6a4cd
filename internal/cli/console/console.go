// Package console holds the standard streams of a command, and its exit codes.
package console

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spanplan/spanplan/internal/fileguard"
	"github.com/spanplan/spanplan/internal/words"
)

// Console is what all commands share: the streams, the --json flag and the guard on files.
type Console struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	JSON           bool
	// Width is the number of columns that text and tables may fill, if more than UsualWidth.
	Width int
	Files *fileguard.Guard
}

// Printf prints whole lines on standard output, and folds those that are too
// wide. A failed write is reported when the command ends.
func (c *Console) Printf(format string, args ...any) {
	fmt.Fprint(c.Stdout, words.Fold(fmt.Sprintf(format, args...), c.Room()))
}

// Room is the number of columns that text and tables may fill.
func (c *Console) Room() int { return max(c.Width, UsualWidth) }

// Notef prints one line on standard error: a warning or an assumption made.
func (c *Console) Notef(format string, args ...any) { fmt.Fprintf(c.Stderr, format+"\n", args...) }

// Note is Notef for a text that is ready.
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

// PrintWarning prints sentences after an empty line, if there are any.
func (c *Console) PrintWarning(sentences []string) {
	if len(sentences) > 0 {
		c.Printf("\n%s\n", strings.Join(sentences, "\n"))
	}
}
