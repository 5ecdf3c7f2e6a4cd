package restorability_test

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver/solvertest"
)

func solve(t testing.TB, p formulation.Problem, gap float64) *design.Design {
	t.Helper()
	d, err := formulation.Solve(t.Context(), p, formulation.Settings{Solver: solvertest.HiGHS(t), Gap: gap})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func builtin(name string) *networks.Network { return must(networks.Builtin(name)) }

// The table is Table 4-1 of Clouqueur's thesis (2004). Equally cheap designs
// differ a little in R2, and static depends on the plan as well.
func TestPublishedR2(t *testing.T) {
	file := must(os.Open("testdata/restorability.csv"))
	defer file.Close()
	tolerance := [...]float64{0.02, 0.003, 0.003, 0.003}
	for _, row := range must(csv.NewReader(file).ReadAll())[1:] {
		t.Run(row[0], func(t *testing.T) {
			a := analyzer(t.Context(), solve(t, formulation.Problem{Network: builtin(row[0]), Options: design.Options{Routes: 10}}, 0))
			for _, m := range restorability.Mechanisms() {
				r2, published := must(a.R2(t.Context(), m)), must(strconv.ParseFloat(row[1+m], 64))
				t.Logf("%v: %.4f, %+.4f from the published figure; %d units down", m, r2.Average, r2.Average-published, r2.Unrestored)
				if math.Abs(r2.Average-published) > tolerance[m] || r2.Unproven > 0 {
					t.Errorf("%v: R2 is %.4f with %d pairs unproven, want %.4f", m, r2.Average, r2.Unproven, published)
				}
			}
		})
	}
}

// The thesis gives these figures for policy 2. They depend a little on the design.
func TestPublishedPreemption(t *testing.T) {
	n := must(builtin("net-a").WithUniformDemand(20).WithMix(networks.Mix{networks.Gold: 15, networks.Silver: 30, networks.Economy: 55}))
	d := solve(t, formulation.Problem{Network: n, Model: design.QoP, Options: design.Options{Routes: 10, WorkingRoutes: 10}}, 0.001)
	p := must(analyzer(t.Context(), d).Preemption(t.Context(), restorability.Policies()[1]))
	if silver := p.Classes[1].R1; math.Abs(silver-0.971) > 0.01 || math.Abs(p.Seized-0.059) > 0.005 {
		t.Errorf("silver's R1 is %.4f, and %.4f of economy is seized", silver, p.Seized)
	}
}

// In an optimal design every spare unit is needed.
func TestEverySpareUnitOfAnOptimalDesignIsNeeded(t *testing.T) {
	mixed := must(builtin("06n14s1").WithMix(networks.Mix{networks.Platinum: 30, networks.Gold: 50, networks.Economy: 20}))
	for name, p := range map[string]formulation.Problem{
		"scp":            {Network: builtin("cost239")},
		"scp, 5 routes":  {Network: builtin("11n20s1"), Options: design.Options{Routes: 5}},
		"dfmc":           {Network: builtin("06n14s1"), Model: design.DFMC},
		"dfmc, 8 routes": {Network: builtin("06n14s1"), Model: design.DFMC, Options: design.Options{Routes: 8}},
		"qop":            {Network: mixed, Model: design.QoP},
	} {
		t.Run(name, func(t *testing.T) {
			d, checker := solve(t, p, 0), restorability.NewChecker(withSolver(t))
			wantValid(t, verify(t, d))
			for k := range d.Spans {
				if d.Spans[k].Spare == 0 {
					continue
				}
				d.Spans[k].Spare--
				reprice(d)
				if v := must(checker.Certify(t.Context(), d)); v.Valid || len(v.Shortfalls) == 0 {
					t.Errorf("span %s can do with one unit less: %+v", d.Spans[k].ID, v)
				}
				d.Spans[k].Spare++
			}
		})
	}
}

func BenchmarkCertify(b *testing.B) {
	for _, c := range []struct {
		name string
		p    formulation.Problem
	}{
		{"net-c/dfmc", formulation.Problem{Network: builtin("net-c"), Model: design.DFMC}},
		{"net-c/dfmr", formulation.Problem{Network: builtin("net-c"), Model: design.DFMR, Premium: new(0.12)}},
		{"net-b/dfmr-20-routes", formulation.Problem{Network: builtin("net-b"), Model: design.DFMR, Premium: new(0.12), Options: design.Options{Routes: 20}}},
		{"mesh300/dfmc", formulation.Problem{Network: builtin("mesh300"), Model: design.DFMC}},
	} {
		b.Run(c.name, func(b *testing.B) {
			d, checker := solve(b, c.p, 0.02), restorability.NewChecker(withSolver(b))
			for b.Loop() {
				must(checker.Certify(b.Context(), d))
			}
		})
	}
}

// BenchmarkCheck does the work of the check command: it verifies an SCP
// design, and finds its R2 under all four mechanisms.
func BenchmarkCheck(b *testing.B) {
	for _, name := range []string{"net-c", "mesh300"} {
		b.Run(name, func(b *testing.B) {
			d := solve(b, formulation.Problem{Network: builtin(name)}, 0.001)
			b.ReportAllocs()
			for b.Loop() {
				must(restorability.Verify(b.Context(), d, noSolver))
				a := analyzer(b.Context(), d)
				for _, m := range restorability.Mechanisms() {
					must(a.R2(b.Context(), m))
				}
			}
		})
	}
}
