package exposure

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
)

// A triangle with a spur. AB's 3 units find only 2 spare on the way round, the duct
// cuts A off, and CD has no way round.
const short = `{"nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}, {"id": "D"}], "spans": [
	{"id": "AB", "from": "A", "to": "B", "working": 3, "spare": 0}, {"id": "BC", "from": "B", "to": "C", "working": 0, "spare": 2},
	{"id": "CA", "from": "C", "to": "A", "working": 0, "spare": 2}, {"id": "CD", "from": "C", "to": "D", "working": 5, "spare": 0}],
	"risk_groups": [{"id": "duct", "spans": ["AB", "CA"]}]}`

func TestLossesComeWorstFirstWithTheirReason(t *testing.T) {
	n, err := networks.ReadJSON(strings.NewReader(short))
	if err != nil {
		t.Fatal(err)
	}
	d, err := design.FromNetwork(n)
	if err != nil {
		t.Fatal(err)
	}
	a, err := restorability.NewAnalyzer(t.Context(), d, restorability.Options{})
	if err != nil {
		t.Fatal(err)
	}
	losses, err := Find(t.Context(), n, a)
	var got []string
	for _, l := range losses {
		got = append(got, fmt.Sprint(l.Failure.ID, " ", l.Units, " ", l.Splits))
	}
	if want := []string{"CD 5 true", "duct 3 true", "AB 1 false"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}
