package endtoend_test

import (
	"context"
	"errors"
	"flag"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
)

// TestMain seeds the property tests; -rapid.seed overrides it.
func TestMain(m *testing.M) {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// problem is what a test designs.
type problem struct {
	network *networks.Network
	model   design.Model
	options design.Options
}

func (p problem) stated() formulation.Problem {
	return formulation.Problem{Network: p.network, Model: p.model, Options: p.options}
}

func (p problem) solve(ctx context.Context, settings formulation.Settings) (*design.Design, error) {
	return formulation.Solve(ctx, p.stated(), settings)
}

// networkOf reads spans such as "AB:3", between one-letter nodes and with a
// length and cost of 3, and demands such as "AC:2".
func networkOf(t testing.TB, spans, demands string) *networks.Network {
	t.Helper()
	n, known := &networks.Network{}, map[rune]bool{}
	read := func(word string) (id string, amount int) {
		id, number, _ := strings.Cut(word, ":")
		amount, err := strconv.Atoi(number)
		if err != nil {
			t.Fatal(err)
		}
		return id, amount
	}
	for word := range strings.FieldsSeq(spans) {
		id, length := read(word)
		for _, node := range id[:2] {
			if !known[node] {
				known[node], n.Nodes = true, append(n.Nodes, networks.Node{ID: string(node)})
			}
		}
		n.Spans = append(n.Spans, networks.Span{ID: id, From: id[:1], To: id[1:2], Length: float64(length), Cost: float64(length)})
	}
	for word := range strings.FieldsSeq(demands) {
		id, units := read(word)
		n.Demands = append(n.Demands, networks.Demand{From: id[:1], To: id[1:2], Units: units})
	}
	if err := n.Validate(); err != nil {
		t.Fatal(err)
	}
	return n
}

func builtin(t testing.TB, name string) *networks.Network {
	t.Helper()
	n, err := networks.Builtin(name)
	if err != nil {
		t.Fatal(err)
	}
	return n
}
