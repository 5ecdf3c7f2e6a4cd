package solver

import (
	"io"
	"iter"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// flowBlocks is shaped like a restoration model: each block routes flows over shared capacities.
func flowBlocks(count int) (*Model, iter.Seq[func(*Model)]) {
	const capacities = 30
	m := new(Model)
	for j := range capacities {
		m.AddVar(Variable{Name: "spare_" + strconv.Itoa(j), Upper: 99, Cost: 1, Integer: true})
	}
	return m, func(yield func(func(*Model)) bool) {
		for k := 0; k < count && yield(func(b *Model) {
			var loads [capacities]Expr
			for r := range 50 {
				flow := b.AddVar(Variable{Name: "flow_" + strconv.Itoa(k) + "_" + strconv.Itoa(r), Upper: 9, Integer: k%2 == 0})
				for hop := range 5 {
					loads[(r+7*hop)%capacities].Add(1, flow)
				}
			}
			for j, load := range loads {
				load.Add(-1, Var(j))
				b.AtMost("load_"+strconv.Itoa(k)+"_"+strconv.Itoa(j), load, 0)
			}
		}); k++ {
		}
	}
}

func TestSpillingChangesNothingAndLeavesNothing(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	m, blocks := flowBlocks(5)
	for _, format := range []Format{MPS, CPLEXLP, LPSolveLP} {
		var held, spilled strings.Builder
		if err := Write(&held, format, m, nil, blocks); err != nil {
			t.Fatal(err)
		}
		s := &spool{limit: 1000}
		if err := write(&spilled, format, m, nil, blocks, s); err != nil || s.file == nil || held.String() != spilled.String() {
			t.Errorf("format %d differs when spilled (%v)", format, err)
		}
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 || len(m.Vars()) != 30 || len(m.Rows()) != 0 {
		t.Errorf("left %v behind, and a model of %d by %d", left, len(m.Rows()), len(m.Vars()))
	}
}

func TestNoTemporarySpaceIsAnError(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	t.Setenv("TMPDIR", missing)
	t.Setenv("TMP", missing)
	m, blocks := flowBlocks(5)
	if err := write(io.Discard, MPS, m, nil, blocks, &spool{limit: 1000}); err == nil || !strings.Contains(err.Error(), "TMPDIR") {
		t.Errorf("got %v", err)
	}
}

type byteCounter int64

func (c *byteCounter) Write(p []byte) (int, error) {
	*c += byteCounter(len(p))
	return len(p), nil
}

func BenchmarkWriteMPS(b *testing.B) {
	m, blocks := flowBlocks(20_000)
	for b.Loop() {
		var size byteCounter
		if err := Write(&size, MPS, m, nil, blocks); err != nil {
			b.Fatal(err)
		}
		b.SetBytes(int64(size))
	}
}
