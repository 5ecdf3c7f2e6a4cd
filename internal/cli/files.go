package cli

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
	"github.com/spanplan/spanplan/networks/formats/table"
)

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func isHTML(path string) bool { return extension(path) == ".html" || extension(path) == ".htm" }

func isSVG(path string) bool { return extension(path) == ".svg" }

// claimOutputs finds out, before any long work, whether each file is of a kind
// that the command writes, and may be written.
func (a *app) claimOutputs(paths []string, kinds ...string) error {
	for _, path := range paths {
		if !slices.Contains(kinds, extension(path)) && (!isHTML(path) || !slices.Contains(kinds, ".html")) {
			return fmt.Errorf("cannot tell what to write to %s: end its name in %s", path, oneOf(kinds))
		}
	}
	return a.files.Write(paths...)
}

// addReportFlag gives a command --report, and passes its file name on.
func addReportFlag(cmd *cobra.Command, take func(path string) error) {
	cmd.Flags().Func("report", "also write a page that works offline to an .html `FILE`", func(path string) error {
		if !isHTML(path) {
			return errors.New("end the file's name in .html")
		}
		return take(path)
	})
}

// asOutput takes a file as if -o had named it.
func asOutput(cmd *cobra.Command) func(path string) error {
	return func(path string) error { return cmd.Flags().Set("output", path) }
}

// writeCSVForExcel adds a byte-order mark where Excel would otherwise garble names.
func writeCSVForExcel(w io.Writer, rows [][]any) error {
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

// saveEach goes on after a write that fails, so that a full disk does not cost
// the files that are meant for another.
func saveEach(paths []string, write func(w io.Writer, path string) error) (saved []string, err error) {
	for _, path := range paths {
		if failed := atomicfile.Write(path, func(w io.Writer) error { return write(w, path) }); failed != nil {
			err = errors.Join(err, failed)
		} else {
			saved = append(saved, path)
		}
	}
	return saved, err
}
