package words_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/internal/words"
)

func TestFoldIndentsWhatRunsOn(t *testing.T) {
	got := words.Fold("short\n  - one two three four five\n", 12)
	if want := "short\n  - one two\n    three\n    four\n    five\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFoldKeepsEveryWordWithinTheWidth(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOf(rapid.StringMatching(`[a-z駅]{1,4}`)).Draw(t, "words"), " ")
		columns := rapid.IntRange(10, 30).Draw(t, "columns")
		folded := words.Fold(text, columns)
		if !slices.Equal(strings.Fields(folded), strings.Fields(text)) {
			t.Fatalf("%q became %q", text, folded)
		}
		for line := range strings.SplitSeq(folded, "\n") {
			if words.Width(line) > columns {
				t.Fatalf("%q is wider than %d", line, columns)
			}
		}
	})
}
