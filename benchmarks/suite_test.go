package benchmarks

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/networks"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func requireError(t *testing.T, err error, want string) {
	t.Helper()
	if want == "" && err != nil || want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
		t.Errorf("got error %v, want %q", err, want)
	}
}

// builtinAnswers also checks that suites which share a case agree on it.
func builtinAnswers(t *testing.T) map[string]Known {
	answers := map[string]Known{}
	for _, name := range BuiltinNames() {
		for _, c := range must(Builtin(name)).Cases {
			problem := c.Network + " " + strings.Join(c.Flags, " ")
			if other, shared := answers[problem]; shared && !reflect.DeepEqual(other, c.Known) {
				t.Errorf("suite %s disagrees with another on %s", name, problem)
			}
			answers[problem] = c.Known
		}
	}
	return answers
}

func TestBuiltinSuitesAgreeAndUseBuiltinNetworks(t *testing.T) {
	if files := must(builtinFiles.ReadDir("suites")); len(files) != len(BuiltinNames()) {
		t.Errorf("there are %d suite files, and the names are %v", len(files), BuiltinNames())
	}
	for problem, known := range builtinAnswers(t) {
		network := strings.Fields(problem)[0]
		// No independent method reaches these, so they only measure speed.
		forSpeed := strings.Contains(problem, "--gap") || problem == "mesh300 --model dpp"
		if !slices.Contains(networks.BuiltinNames(), network) && !networks.IsGenerator(network) && !strings.Contains(problem, "--sndlib-problem") || known == (Known{}) && !forSpeed {
			t.Errorf("%s has an unknown network or no known answer", problem)
		}
	}
}

func TestVersion1SuiteIsStillRead(t *testing.T) {
	got := must(ReadSuite("testdata/suite-v1.json"))
	want := []Case{
		{Name: "ring:5", Network: "ring:5", Flags: Flags{}, TimeLimitSeconds: 30, Known: Known{Lower: new(30.), Upper: new(30.)}},
		{Name: "two cuts", Network: "ring:5", Flags: Flags{"--model", "dfmc"}, TimeLimitSeconds: 5, Known: Known{Infeasible: true}},
		{
			Name: "joint", Network: "ring:5", Flags: Flags{"--model", "jcp"}, TimeLimitSeconds: 30,
			Known: Known{Lower: new(29.), Upper: new(30.), Slack: 0.001, Tolerance: 0.01, Published: new(31.)},
		},
	}
	if !reflect.DeepEqual(got.Cases, want) || got.Dir != "testdata" || !reflect.DeepEqual(got.Variants[1], Variant{"exact", Flags{"--gap", "0"}}) {
		t.Errorf("got %+v", got)
	}
}

func TestMistakesInASuite(t *testing.T) {
	for text, want := range map[string]string{
		`[]`:                                   "needs a list of cases",
		`{"format_version": 2}`:                "upgrade spanplan",
		`{"cases": [3]}`:                       "must be an object",
		`{"cases": [], "variants": [{}]}`:      "give it a name",
		"{\"cases\": [\n{\"netwrk\": \"x\"}]}": `line 2: `,
		`{"cases": [{"network": "x"}, {"network": "x"}]}`:                    "two cases",
		`{"cases": [{"network": "x", "time_limit_seconds": 0}]}`:             "positive",
		`{"cases": [{"network": "x", "flags": "--seed 3"}]}`:                 "--seed is set by",
		`{"cases": [{"network": "x", "flags": "--output=a"}]}`:               "--output is set by",
		`{"cases": [{"network": "x", "flags": "--relax-flows -oa"}]}`:        "neither a long flag",
		`{"cases": [{"network": "x", "flags": "model dfmc"}]}`:               "neither a long flag",
		`{"cases": [{"network": "x", "known": {"lower": 2, "upper": 1}}]}`:   "lower is above upper",
		`{"cases": [{"network": "x", "known": {"optimum": "about 3"}}]}`:     "must be a number",
		`{"cases": [{"network": "x", "known": {"optimum": 3, "lower": 1}}]}`: "give it, or them",
	} {
		_, err := parseSuite([]byte(text))
		requireError(t, err, want)
	}
}

func TestJudge(t *testing.T) {
	between := Known{Lower: new(1000.), Upper: new(1010.), Tolerance: 0.01}
	slack := Known{Upper: new(1010.), Slack: 0.001}
	for _, c := range []struct {
		known   Known
		outcome Outcome
		want    string
	}{
		{between, Outcome{"optimal", new(1005.), new(1005.)}, ""},
		{between, Outcome{"optimal", new(999.991), new(999.991)}, ""},
		{between, Outcome{"time_limit", new(5000.), new(3.)}, ""},
		{between, Outcome{NoDesign, nil, nil}, ""},
		{between, Outcome{"time_limit", new(999.9), nil}, "below the known bound"},
		{between, Outcome{"time_limit", new(5000.), new(1010.1)}, "above the known design"},
		{between, Outcome{NoDesign, nil, new(1010.1)}, "above the known design"},
		{between, Outcome{"optimal", new(1011.), nil}, "above the known design"},
		{between, Outcome{Infeasible, nil, nil}, "a design is known"},
		{slack, Outcome{"optimal", new(1011.), new(1011.)}, ""},
		{slack, Outcome{"optimal", new(1012.), new(1012.)}, "above the known design"},
		{Known{Published: new(7.)}, Outcome{"optimal", new(5.), new(5.)}, ""},
		{Known{Infeasible: true}, Outcome{Infeasible, nil, nil}, ""},
		{Known{Infeasible: true}, Outcome{"time_limit", new(5.), nil}, "none can exist"},
		{Known{}, Outcome{"within_gap", new(5.), new(6.)}, "above the objective"},
		{Known{}, Outcome{"optimal", new(6.), new(5.)}, "called optimal"},
		{Known{}, Outcome{Rejected, nil, nil}, "failed verification"},
	} {
		requireError(t, c.known.Judge(c.outcome), c.want)
	}
}
