package output

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/internal/atomicfile"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks/formats/table"
)

// Extension is the ending of a file's name, in lower case.
func Extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// IsHTML reports whether a path names a page.
func IsHTML(path string) bool { return Extension(path) == ".html" || Extension(path) == ".htm" }

// IsSVG reports whether a path names a drawing.
func IsSVG(path string) bool { return Extension(path) == ".svg" }

// Claim finds out, before any long work, whether each file is of a kind
// that the command writes, and may be written.
func Claim(con *console.Console, paths []string, kinds ...string) error {
	for _, path := range paths {
		if !slices.Contains(kinds, Extension(path)) && (!IsHTML(path) || !slices.Contains(kinds, ".html")) {
			return fmt.Errorf("cannot tell what to write to %s: end its name in %s", path, words.OneOf(kinds))
		}
	}
	return con.Files.Write(paths...)
}

// AddReportFlag gives a command --report, and passes its file name on.
func AddReportFlag(cmd *cobra.Command, take func(path string) error) {
	cmd.Flags().Func("report", "also write a page that works offline to an .html `FILE`", func(path string) error {
		if !IsHTML(path) {
			return errors.New("end the file's name in .html")
		}
		return take(path)
	})
}

// AsOutput takes a file as if -o had named it.
func AsOutput(cmd *cobra.Command) func(path string) error {
	return func(path string) error { return cmd.Flags().Set("output", path) }
}

// WriteCSVForExcel adds a byte-order mark where Excel would otherwise garble names.
func WriteCSVForExcel(w io.Writer, rows [][]any) error {
	var text bytes.Buffer
	if err := table.WriteCSV(&text, rows); err != nil {
		return err
	}
	mark := ""
	if utf8.RuneCount(text.Bytes()) < text.Len() {
		mark = "\uFEFF"
	}
	_, err := io.WriteString(w, mark+text.String())
	return err
}

// SaveEach goes on after a write that fails, so that a full disk does not cost
// the files that are meant for another.
func SaveEach(paths []string, write func(w io.Writer, path string) error) (saved []string, err error) {
	for _, path := range paths {
		if failed := atomicfile.Write(path, func(w io.Writer) error { return write(w, path) }); failed != nil {
			err = errors.Join(err, failed)
		} else {
			saved = append(saved, path)
		}
	}
	return saved, err
}

// WriteWorkbook leaves out those of the further sheets that have only a header.
func WriteWorkbook(w io.Writer, main table.Output, more ...table.Output) error {
	more = slices.DeleteFunc(slices.Clone(more), func(sheet table.Output) bool { return len(sheet.Rows) < 2 })
	return table.WriteXLSX(w, append([]table.Output{main}, more...)...)
}
