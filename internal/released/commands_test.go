package released

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/solver/solvertest"
)

func TestFlags(t *testing.T) {
	today := flagsOf(t, "")
	eachRelease(t, func(t *testing.T, record string) {
		for _, line := range readLines(t, record, "flags.txt") {
			if !slices.Contains(today, line) {
				t.Errorf("gone: spanplan %s", line)
			}
		}
	})
}

// flagLine matches a flag in the help: its short form, its name, and the name of its value.
var flagLine = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S+)?  `)

// flagsOf lists a command and those below it, each with its flags and their choices.
func flagsOf(t *testing.T, command string) (lines []string) {
	add := func(words ...string) {
		lines = append(lines, strings.Join(strings.Fields(command+" "+strings.Join(words, " ")), " "))
	}
	help := succeed(t, "", command+" --help")
	for _, match := range flagLine.FindAllStringSubmatch(string(help), -1) {
		short, long, value := match[1], match[2], ""
		if match[3] != "" {
			value = "VALUE"
			for _, choice := range completions(t, command+" "+long) {
				add(long + "=" + choice)
			}
		}
		add(long, value)
		if short != "" {
			add(short, "is", long)
		}
	}
	if bytes.Contains(help, []byte("[command]")) {
		for _, below := range completions(t, command) {
			lines = append(lines, flagsOf(t, command+" "+below)...)
		}
	}
	return lines
}

// completions returns the words that a shell would offer after a command line.
func completions(t *testing.T, line string) (words []string) {
	const fileExtensions = ":8" // cobra's mark on a list that filters file names
	for offer := range strings.Lines(string(succeed(t, "", "__complete "+line, ""))) {
		word, _, _ := strings.Cut(strings.TrimSpace(offer), "\t")
		switch {
		case word == fileExtensions:
			return nil
		case !strings.HasPrefix(word, ":"):
			words = append(words, word)
		}
	}
	return words
}

func TestExitCodesAndJSONKeys(t *testing.T) {
	solvertest.HiGHS(t)
	eachRelease(t, func(t *testing.T, record string) {
		folder := scratchCopy(t, filepath.Join(record, "files"))
		var call string
		var today []string
		for _, line := range readLines(t, record, "calls.txt") {
			fact, isFact := strings.CutPrefix(line, "\t")
			switch {
			case !isFact:
				call, today = line, factsOf(t, folder, line)
			case strings.HasPrefix(fact, "exit") && today[0] != fact:
				t.Errorf("spanplan %s: got %s, want %s", call, today[0], fact)
			case !slices.ContainsFunc(today, func(f string) bool { return f == fact || strings.HasPrefix(f, fact+" ") }):
				t.Errorf("spanplan %s: gone: %s", call, fact)
			}
		}
	})
}

// factsOf runs a command line. It returns the exit code, and then each JSON key
// with the kind of its value. A key that is null has no kind, and may gain any.
func factsOf(t *testing.T, folder, line string) []string {
	o, keys := spanplan(t, folder, line), map[string]bool{}
	var document any
	if json.Unmarshal(o.stdout, &document) == nil {
		addKeys(keys, "$", document)
	}
	for progress := range bytes.Lines(o.stderr) {
		if json.Unmarshal(progress, &document) == nil {
			addKeys(keys, "progress", document)
		}
	}
	return append([]string{fmt.Sprint("exit ", o.exit)}, slices.Sorted(maps.Keys(keys))...)
}

func addKeys(keys map[string]bool, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, field := range value {
			addKeys(keys, path+"."+key, field)
		}
		path += " object"
	case []any:
		for _, item := range value {
			addKeys(keys, path+"[]", item)
		}
		path += " array"
	case float64:
		path += " number"
	case string, bool:
		path += fmt.Sprintf(" %T", value)
	}
	keys[path] = true
}
