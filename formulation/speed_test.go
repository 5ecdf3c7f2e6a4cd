package formulation_test

import (
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/solver/solvertest"
)

// BenchmarkSolve times whole solves to the default gap, verification included.
func BenchmarkSolve(b *testing.B) {
	netC := builtin(b, "net-c")
	settings := formulation.Settings{Solver: solvertest.HiGHS(b), Gap: 0.001}
	for _, p := range []formulation.Problem{
		{Network: netC, Model: design.DFMC},
		{Network: netC, Model: design.DFMR, Premium: new(0.12)},
		{Network: mixed(b, netC, networks.Mix{networks.Platinum: 50, networks.Gold: 50}), Model: design.MRCP},
		{Network: builtin(b, "net-b"), Model: design.MSCP, Options: design.Options{Modules: thesisModules}},
		{Network: builtin(b, "mesh300"), Model: design.SCP},
		{Network: builtin(b, "mesh300"), Model: design.DFMC},
	} {
		b.Run(p.Network.Name+"/"+string(p.Model), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(100**mustSolve(b, p, settings).Gap, "gap-%")
			}
		})
	}
}
