package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spanplan/spanplan/internal/fileguard"
)

// app is what all commands share: the streams, the --json flag and the guard on files.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	json           bool
	files          *fileguard.Guard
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
	_ = w.Flush() // Main reports a failed write
}

// printSection prints a table after an empty line, unless it has only its header.
func (a *app) printSection(rows [][]string) {
	if len(rows) > 1 {
		a.printf("\n")
		a.printTable(rows)
	}
}
