package formulation_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// The whole model has no rounded rows, so a row that cut off the optimum would show here.
// The demands are large beside the modules, which is where residual capacity rows bind.
func TestRoundedRowsKeepTheJointOptimum(t *testing.T) {
	highs := solvertest.HiGHS(t)
	catalogues := [][]design.Module{
		{{Size: 4, Factor: 4}, {Size: 8, Factor: 6}, {Size: 32, Factor: 14}},
		{{Size: 5, Factor: 5}, {Size: 21, Factor: 12}},
		{{Size: 10, Factor: 10}},
	}
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		p.Model, p.Premium = rapid.SampledFrom([]design.Model{design.MJCP, design.MJCP, design.QoP}).Draw(t, "joint model"), nil
		p.Options.Modules = rapid.SampledFrom(catalogues).Draw(t, "catalogue")
		p.Options.WorkingRoutes = rapid.SampledFrom([]int{1, 2, 3, design.AllRoutes}).Draw(t, "working routes")
		p.Network.Spans[1].MaxCapacity = nil
		for i := range p.Network.Demands {
			p.Network.Demands[i].Units += rapid.IntRange(0, 12).Draw(t, "more units")
		}
		auto, whole := optimum(t, p, by(highs)), optimum(t, p, formulation.Settings{Solver: highs, Whole: true})
		if auto != whole && !(math.Abs(auto-whole) < 1e-9*whole) {
			t.Fatalf("auto gives %v, whole %v", auto, whole)
		}
	})
}
