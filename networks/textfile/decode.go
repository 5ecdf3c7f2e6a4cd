// Package textfile is what the readers of network, design and table files have
// in common: decoding text as people save it, walking JSON with line numbers,
// and reporting several mistakes at a time.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// ReadAll reads r to its end, unless it holds more than limit bytes.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("the file is over the limit of %d MiB: remove what is not needed, or split the network", limit>>20)
	}
	return data, err
}

// Decode turns a file into UTF-8 with "\n" line ends. A byte-order mark wins
// over the named encoding, which may be empty. Bytes that are not Unicode and
// have no named encoding are taken for Windows-1252, and guessed reports that.
func Decode(data []byte, name string) (text string, guessed bool, err error) {
	enc := unicodeEncoding(data)
	if name != "" {
		named, err := namedEncoding(name)
		if err != nil {
			return "", false, err
		}
		if enc == nil {
			enc = named
		}
	}
	if (enc == nil || enc == utf16.UTF8) && !utf8.Valid(data) {
		if line, mostlyUTF8 := firstStrayByte(data); mostlyUTF8 || enc != nil {
			return "", false, Place{Line: line}.Errorf("a character here is not UTF-8, unlike the rest: type it again, or name the file's code page with --encoding")
		}
		enc, guessed = charmap.Windows1252, true
	}
	if enc != nil {
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return "", false, fmt.Errorf("cannot decode the text: %w", err)
		}
	}
	// Old DOS tools end a file with Ctrl-Z.
	text = strings.TrimRight(strings.TrimLeft(string(data), "\uFEFF"), "\x1a\x00")
	if strings.ContainsRune(text, 0) {
		return "", false, errors.New("unknown format: the file is not text, so save it as CSV, .xlsx or JSON")
	}
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\r\n", "\n"), "\r\n", "\n")
	return strings.ReplaceAll(text, "\r", "\n"), guessed, nil
}

// firstStrayByte returns the line of the first byte that is not UTF-8, and
// whether such bytes are fewer than the sound characters beyond ASCII.
func firstStrayByte(data []byte) (line int, mostlyUTF8 bool) {
	balance := 0
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			if balance--; line == 0 {
				line = 1 + bytes.Count(data[:at], []byte("\n"))
			}
		}
		at += size
	}
	return line, balance >= 0
}

// unicodeEncoding knows a byte-order mark, and UTF-16 by its zero bytes.
func unicodeEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	var zeros [2]int
	for i, b := range data[:min(len(data), 512)] {
		if b == 0 {
			zeros[i%2]++
		}
	}
	quarter := min(len(data), 512) / 4
	switch {
	case starts("\xef\xbb\xbf"):
		return utf16.UTF8
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), zeros[1] > quarter && zeros[0] < quarter/8+1:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case starts("\xfe\xff"), zeros[0] > quarter && zeros[1] < quarter/8+1:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

func namedEncoding(name string) (encoding.Encoding, error) {
	if enc, err := htmlindex.Get(name); err == nil {
		return enc, nil
	}
	if enc, err := ianaindex.IANA.Encoding(name); err == nil && enc != nil {
		return enc, nil
	}
	return nil, fmt.Errorf("unknown encoding %q: use a name such as utf-8, windows-1250, cp850, macintosh or shift_jis", name)
}

// Clean makes names that look the same compare equal: it composes accents,
// drops invisible marks, and trims and collapses white space.
func Clean(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return name
	}
	name = strings.Map(func(r rune) rune {
		if r == '\u200b' || r == '\ufeff' || r == '\u00ad' || unicode.Is(unicode.Bidi_Control, r) {
			return -1
		}
		return r
	}, name)
	return norm.NFC.String(strings.Join(strings.Fields(name), " "))
}

// GuessedEncoding is the note that a reader gives when Decode had to guess.
const GuessedEncoding = "the text is not Unicode, so it was read as Windows-1252; if names look wrong, name the code page with --encoding"
