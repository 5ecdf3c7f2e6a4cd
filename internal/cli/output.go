package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"golang.org/x/term"
)

// app is what all commands share: the streams and the --json flag.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	json           bool
}

func (a *app) printf(format string, args ...any) { fmt.Fprintf(a.stdout, format, args...) }

// notef prints one line on standard error: a warning or an assumption made.
func (a *app) notef(format string, args ...any) { fmt.Fprintf(a.stderr, format+"\n", args...) }

func (a *app) printJSON(document any) error { return writeJSON(a.stdout, document) }

func writeJSON(w io.Writer, document any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(document)
}

// printTable aligns rows in columns. The first row is usually a header.
func (a *app) printTable(rows [][]string) {
	w := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(w, strings.Join(row, "\t"))
	}
	_ = w.Flush() // as with printf, a closed pipe is not worth an error
}

// statusLine redraws one line of progress on a terminal, and is silent
// elsewhere. An empty text erases the line.
func (a *app) statusLine(text string) {
	if f, ok := a.stderr.(*os.File); ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" {
		fmt.Fprintf(f, "\r\x1b[K%s", text)
	}
}
