package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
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

// checkOutput finds out, before any long work, whether a file is of one of the
// kinds that a command writes, and can be created.
func checkOutput(path string, kinds ...string) error {
	if !slices.Contains(kinds, extension(path)) && (!isHTML(path) || !slices.Contains(kinds, ".html")) {
		return fmt.Errorf("cannot tell what to write to %s: end its name in %s", path, oneOf(kinds))
	}
	return atomicfile.Check(path)
}

// spareInputs keeps -o from replacing a file that is being read.
func spareInputs(outputs []string, inputs ...string) error {
	for _, input := range inputs {
		in, err := os.Stat(input)
		if err != nil || !in.Mode().IsRegular() {
			continue
		}
		for _, output := range outputs {
			if out, err := os.Stat(output); err == nil && os.SameFile(in, out) {
				return fmt.Errorf("-o would overwrite the input %s: name another file", input)
			}
		}
	}
	return nil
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
