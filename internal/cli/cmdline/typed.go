package cmdline

import (
	"regexp"
	"strings"

	"github.com/spf13/pflag"
)

var shellSpecial = regexp.MustCompile("[\\s\"'`$&;|<>()\\[\\]{}*?#!~\\\\]")

// Quote writes a word so that a shell reads it back as it is.
func Quote(word string) string {
	switch {
	case word != "" && !shellSpecial.MatchString(word):
		return word
	case !strings.ContainsAny(word, "\"`$!") && !strings.Contains(word+`\`, `\\`):
		return `"` + word + `"` // which Windows reads too
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// Typed writes a flag that was given, as words to type again.
func Typed(flag *pflag.Flag) (words []string) {
	name, values := "--"+flag.Name, []string{flag.Value.String()}
	if list, isList := flag.Value.(pflag.SliceValue); isList {
		values = list.GetSlice()
	}
	for _, value := range values {
		switch flag.NoOptDefVal {
		case "":
			words = append(words, name, Quote(value))
		case value:
			words = append(words, name)
		default:
			words = append(words, name+"="+Quote(value))
		}
	}
	return words
}
