package textfile_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/networks/textfile"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct {
		name, data, encoding, want string
		guessed                    bool
	}{
		{"UTF-8 with a mark", "\xef\xbb\xbfK\xc3\xb6ln\r\n", "", "Köln\n", false},
		{"a mark beats the flag", "\xef\xbb\xbfK\xc3\xb6ln", "windows-1251", "Köln", false},
		{"UTF-16LE", "\xff\xfeK\x00\xf6\x00\r\x00\n\x00", "", "Kö\n", false},
		{"UTF-16BE without a mark", "\x00K\x00\xf6\x00l\x00n", "", "Köln", false},
		{"UTF-32LE", "\xff\xfe\x00\x00K\x00\x00\x00", "", "K", false},
		{"Windows-1252, old Mac line ends", "K\xf6ln\r\x80", "", "Köln\n€", true},
		{"Windows-1250", "\xa3\xf3d\x9f", "windows-1250", "Łódź", false},
	} {
		if text, guessed, err := textfile.Decode([]byte(c.data), c.encoding); text != c.want || guessed != c.guessed || err != nil {
			t.Errorf("%s: got %q, %v, %v", c.name, text, guessed, err)
		}
	}
	for data, want := range map[string]string{"Köln\nK\xf6ln": "line 2", "binary\x00data, and more of it": "not text"} {
		if _, _, err := textfile.Decode([]byte(data), ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestReadAllStopsAtTheLimit(t *testing.T) {
	if _, err := textfile.ReadAll(strings.NewReader("12345"), 4); err == nil {
		t.Error("read 5 bytes under a limit of 4")
	}
}

func TestClean(t *testing.T) {
	if got := textfile.Clean("\u00a0Ko\u0308ln \t Su\u200bd "); got != "Köln Sud" {
		t.Errorf("got %q", got)
	}
}

func TestNearest(t *testing.T) {
	names := []string{"Berlin", "Bern", "A", "München"}
	for word, want := range map[string]string{"Berlni": "Berlin", "BERN": "Bern", "Munchen": "München", "Z": "", "Paris": ""} {
		if got := textfile.Nearest(word, names); got != want {
			t.Errorf("%s: got %q, want %q", word, got, want)
		}
	}
}

// FuzzJSON holds the walker and the layout to what package json reads.
func FuzzJSON(f *testing.F) {
	f.Add(`{"a": [1, {"b\"": "x, y: \\"}, [], null], "c": {"d": [{"e": true}]}}`)
	f.Add(` [ "\u00e9" , -1.5e3 ] `)
	f.Fuzz(func(t *testing.T, text string) {
		root, err := textfile.ParseJSON(strings.ToValidUTF8(text, ""))
		var want, again any
		if err != nil || json.Unmarshal([]byte(root.String()), &want) != nil {
			return
		}
		if got := plain(root); !reflect.DeepEqual(got, want) {
			t.Fatalf("walked %#v, want %#v", got, want)
		}
		var written strings.Builder
		document := map[string]any{"value": want}
		if err := textfile.WriteJSON(&written, document); err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal([]byte(written.String()), &again); err != nil || !reflect.DeepEqual(again, document) {
			t.Fatalf("wrote %s: %v", &written, err)
		}
	})
}

func plain(v textfile.Value) any {
	switch {
	case v.IsObject():
		object := map[string]any{}
		for name, field := range v.Fields() {
			object[name] = plain(field)
		}
		return object
	case v.IsList():
		list := []any{}
		for item := range v.Items() {
			list = append(list, plain(item))
		}
		return list
	case !v.Given():
		return nil
	case v.String()[0] == '"':
		return v.Text()
	}
	if x, ok := v.Number(); ok {
		return x
	}
	return v.Text() == "true"
}

func ExampleErrors() {
	var errs textfile.Errors
	errs.Addf(textfile.Place{Line: 7}, "unknown node %q: %s", "Berln", textfile.Suggest("Berln", []string{"Bonn", "Berlin"}, "add it"))
	fmt.Println(textfile.InFile("demands.csv", errs.Err()))
	// Output: demands.csv, line 7: unknown node "Berln": did you mean "Berlin"?
}
