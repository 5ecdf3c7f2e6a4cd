package console

import (
	"strings"
	"testing"
)

func TestTablesFitTheirWidth(t *testing.T) {
	prose := strings.Repeat("any one cut ", 8) + "end"
	for name, test := range map[string]struct {
		rows [][]string
		want string
	}{
		"wide characters count twice": {[][]string{{"東京", "1"}, {"Köln", "2"}}, "東京  1\nKöln  2\n"},
		"prose gives way, not figures": {
			[][]string{{"1.5 ± 0.25", prose}},
			"1.5 ± 0.25  " + strings.Repeat("any one cut ", 5) + "any one\n            cut any one cut any one cut end\n",
		},
		"a long name stays whole": {[][]string{{strings.Repeat("x", 90), "1"}}, strings.Repeat("x", 90) + "  1\n"},
	} {
		var out strings.Builder
		if (&Console{Stdout: &out}).PrintTable(test.rows); out.String() != test.want {
			t.Errorf("%s: got\n%swant\n%s", name, &out, test.want)
		}
	}
}
