package report

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/browsertest"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/solver/solvertest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func solved(t *testing.T, network string) *design.Design {
	problem := formulation.Problem{Network: must(networks.Builtin(network)), Model: design.SCP}
	return must(formulation.Solve(t.Context(), problem, formulation.Settings{Solver: solvertest.HiGHS(t), Gap: 0.05}))
}

// openExplorer writes a page with every mechanism, and opens it.
func openExplorer(t *testing.T, browser *browsertest.Browser, d *design.Design, l limits) (p *browsertest.Page, a *restorability.Analyzer, complete bool) {
	a = must(restorability.NewAnalyzer(t.Context(), d, restorability.Options{}))
	e := must(NewExplorer(NewMap(d, false), a, "my design.json"))
	var choice Choice
	e.limits, complete = l, true
	for _, m := range restorability.Mechanisms() {
		if err := e.AddMechanism(t.Context(), Mechanism{ID: m, Name: m.String()}); err != nil {
			t.Fatal(err)
		}
		choice.Options = append(choice.Options, Option{m.String(), m.String()})
		_, all, err := e.AddPairs(t.Context(), must(a.R2(t.Context(), m)))
		if err != nil {
			t.Fatal(err)
		}
		complete = complete && all
	}
	file := must(os.Create(filepath.Join(t.TempDir(), "page.html")))
	defer file.Close()
	if err := (&Page{Explorer: e, Choice: choice}).Write(file); err != nil {
		t.Fatal(err)
	}
	return browser.Open(t, file.Name()), a, complete
}

// answer is what a page's script finds for a pair. Paths is nil if they are not held.
type answer struct {
	Down  *int
	Paths []string
}

func lookUpAll(p *browsertest.Page) (byMechanismAndPair [][][]answer) {
	return browsertest.Eval[[][][]answer](p, `unpack().then(data => data.mechanisms.map(m => data.spans.map((_, i) => data.spans.map((_, j) => {
		const {outcome, down} = i == j ? {} : lookUp(m, [i, j]);
		return !outcome ? {down} : {
			down: sum(outcome.down.flat()),
			paths: outcome.paths.flatMap((paths, x) => paths.map(([, units, route]) => [[i, j][x], data.routes[route].slice(1), units].join(' '))).sort(),
		};
	}))))`)
}

func restored(t *testing.T, r *restorability.Restorer, m restorability.Mechanism, i, j int) (down int, paths []string) {
	out := must(r.Restore(t.Context(), m, i, j))
	units := map[string]int{}
	for _, p := range out.Paths {
		units[fmt.Sprint(p.Span, " ", commaList(p.Route))] += p.Units
	}
	for route, n := range units {
		paths = append(paths, fmt.Sprint(route, " ", n))
	}
	slices.Sort(paths)
	return out.Down[0].Total() + out.Down[1].Total(), paths
}

func TestPagesHoldTheCheckersAnswers(t *testing.T) {
	d, browser := solved(t, "net-a"), browsertest.Start(t)
	for _, test := range []struct {
		name               string
		limits             limits
		allUnits, allPaths bool
	}{
		{"all fits", pageLimits, true, true},
		{"too many routes", limits{pairs: pageLimits.pairs, routeBytes: 5000, losses: pageLimits.losses}, true, false},
		{"too many pairs", limits{pairs: 300, routeBytes: pageLimits.routeBytes, losses: pageLimits.losses}, false, false},
	} {
		t.Run(test.name, func(t *testing.T) {
			p, a, complete := openExplorer(t, browser, d, test.limits)
			if complete != test.allPaths {
				t.Errorf("AddPairs says complete is %v", complete)
			}
			restorer := a.NewRestorer()
			for m, answers := range lookUpAll(p) {
				mechanism := restorability.Mechanisms()[m]
				mostHeld, mostLeftOut := 0, 0
				for pair := range len(answers) * len(answers) {
					i, j := pair/len(answers), pair%len(answers)
					if i == j {
						continue
					}
					got := answers[i][j]
					down, paths := restored(t, restorer, mechanism, i, j)
					if got.Down == nil && test.allUnits || got.Down != nil && *got.Down != down {
						t.Fatalf("%v, %d then %d: the page does not have %d down", mechanism, i, j, down)
					}
					if (got.Paths != nil || test.allPaths) && !slices.Equal(got.Paths, paths) {
						t.Fatalf("%v, %d then %d: the page has %q, want %q", mechanism, i, j, got.Paths, paths)
					}
					if got.Paths != nil {
						mostHeld = max(mostHeld, down)
					} else {
						mostLeftOut = max(mostLeftOut, down)
					}
				}
				if mostHeld < mostLeftOut {
					t.Errorf("%v: a pair with %d down has no routes, though the worst that has them loses %d", mechanism, mostLeftOut, mostHeld)
				}
			}
		})
	}

	t.Run("says what it lacks", func(t *testing.T) {
		p, _, _ := openExplorer(t, browser, d, limits{})
		browsertest.Eval[any](p, `for (const [id, index] of [['first', 1], ['second', 2]]) {
			document.getElementById(id).selectedIndex = index;
			document.getElementById(id).dispatchEvent(new Event('change'));
		}`)
		const command = "spanplan restore 'my design.json' --fail S01,S02 --mechanism static"
		if got := strings.Join(p.Texts("#details"), ""); !strings.HasSuffix(got, command) {
			t.Errorf("the panel says %q", got)
		}
	})
}
