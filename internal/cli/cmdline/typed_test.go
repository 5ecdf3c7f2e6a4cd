package cmdline

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestFlagsAreTypedAsAShellReadsThem(t *testing.T) {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SortFlags = false
	flags.StringArray("column", nil, "")
	flags.String("demands", "", "")
	flags.Bool("on", false, "")
	flags.Bool("off", true, "")
	if err := flags.Parse([]string{"--column", "Lit, 100G=installed", "--column", "Bob's $=cost", "--demands=a/b.csv", "--on", "--off=false"}); err != nil {
		t.Fatal(err)
	}
	var words []string
	flags.Visit(func(flag *pflag.Flag) { words = append(words, Typed(flag)...) })
	const want = `--column "Lit, 100G=installed" --column 'Bob'\''s $=cost' --demands a/b.csv --on --off=false`
	if got := strings.Join(words, " "); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
