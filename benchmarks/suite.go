// Package benchmarks measures how quickly and how well design problems are
// solved, and catches wrong answers and regressions.
//
// A [Suite] lists cases with what is [Known] of their optima. A [Plan] crosses
// them with solvers, methods, variants and seeds. A [Runner] gives each run its
// own process and collects [Results], which can be merged, compared and plotted.
package benchmarks

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks/textfile"
)

// FormatVersion is the version of the suite and result files that this release reads and writes.
const FormatVersion = 1

const (
	maxSuiteBytes    = 16 << 20
	defaultTimeLimit = 60
	maxTimeLimit     = 1e9
)

// Suite is a set of design problems.
type Suite struct {
	Name, Description string
	// Variants are run unless others are asked for.
	Variants []Variant
	Cases    []Case
	// Dir is the folder in which the cases' files are found. It is empty for a built-in suite.
	Dir string
}

// Case is one design problem.
type Case struct {
	Name string `json:"name"`
	// Network is a file, a built-in network or a generator.
	Network          string  `json:"network"`
	Flags            Flags   `json:"flags,omitempty"`
	TimeLimitSeconds float64 `json:"time_limit_seconds"`
	Known            Known   `json:"known,omitzero"`
	// Inputs is a digest of the files that the case names. [NewPlan] sets it.
	Inputs string `json:"inputs,omitempty"`
}

// Variant is a named set of flags to add to every case.
type Variant struct {
	Name  string
	Flags Flags
}

//go:embed suites/*.json
var builtinFiles embed.FS

// BuiltinNames lists the suites that [Builtin] knows, smallest first.
func BuiltinNames() []string {
	return []string{"smoke", "scale", "speed", "modular", "sndlib", "end-to-end", "thesis"}
}

// Builtin returns a fresh copy of a built-in suite. Between them, thesis, modular,
// scale and end-to-end hold every reference value; smoke and speed are drawn from those.
// The files of sndlib are not built in: set its Dir to a folder that has them.
func Builtin(name string) (*Suite, error) {
	data, err := builtinFiles.ReadFile("suites/" + name + ".json")
	if err != nil {
		return nil, fmt.Errorf("no suite is called %q: give a suite file, or one of %s", name, strings.Join(BuiltinNames(), ", "))
	}
	return parseSuite(data)
}

// ReadSuite reads a suite file.
func ReadSuite(path string) (*Suite, error) {
	s, err := readFile(path, maxSuiteBytes, parseSuite)
	if err != nil {
		return nil, err
	}
	s.Name, s.Dir = cmp.Or(s.Name, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))), filepath.Dir(path)
	return s, nil
}

// readFile names the file in any error.
func readFile[T any](path string, limit int64, parse func([]byte) (*T, error)) (*T, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := textfile.ReadAll(file, limit)
	if err != nil {
		return nil, textfile.InFile(path, err)
	}
	parsed, err := parse(data)
	if err != nil {
		return nil, textfile.InFile(path, err)
	}
	return parsed, nil
}

// suiteReader collects the mistakes in a suite file.
type suiteReader struct{ errs textfile.Errors }

func parseSuite(data []byte) (*Suite, error) {
	text, _, err := textfile.Decode(data, "")
	if err != nil {
		return nil, err
	}
	root, err := textfile.ParseJSON(text)
	if err != nil {
		return nil, err
	}
	if version := root.Field("format_version"); version.Given() && version.Text() != fmt.Sprint(FormatVersion) {
		return nil, version.Place().Errorf("the suite has format_version %.20s, and this release reads %d: upgrade spanplan", version, FormatVersion)
	}
	if !root.Field("cases").IsList() {
		return nil, root.Place().Errorf(`a suite needs a list of cases, as in {"cases": [{"network": "cost239", "flags": "--model dfmc"}]}`)
	}
	var r suiteReader
	r.object(root, "format_version", "name", "description", "source", "time_limit_seconds", "variants", "cases")
	s := &Suite{Name: root.Field("name").Text(), Description: root.Field("description").Text(), Variants: r.variants(root.Field("variants"))}
	limit, named := r.numberOr(root.Field("time_limit_seconds"), defaultTimeLimit), map[string]bool{}
	for v := range root.Field("cases").Items() {
		c := r.readCase(v, limit)
		if named[c.Name] {
			r.errs.Addf(v.Place(), "two cases are called %q: give each its own name", c.Name)
		}
		s.Cases, named[c.Name] = append(s.Cases, c), true
	}
	return s, r.errs.Err()
}

func (r *suiteReader) check(v textfile.Value, err error) {
	if err != nil {
		r.errs.Addf(v.Place(), "%v", err)
	}
}

func (r *suiteReader) object(v textfile.Value, fields ...string) {
	if v.Given() && !v.IsObject() {
		r.errs.Addf(v.Place(), "%.30s must be an object with fields such as %q", v, fields[1])
	}
	v.CheckFields(fields, &r.errs)
}

func (r *suiteReader) number(v textfile.Value) *float64 {
	x, ok := v.Number()
	if ok {
		return &x
	}
	if v.Given() {
		r.errs.Addf(v.Place(), "%.30s must be a number", v)
	}
	return nil
}

func (r *suiteReader) numberOr(v textfile.Value, otherwise float64) float64 {
	return *cmp.Or(r.number(v), &otherwise)
}

func (r *suiteReader) flags(v textfile.Value) Flags {
	if v.IsObject() {
		r.errs.Addf(v.Place(), `flags must be a string or a list, as in "--model dfmc"`)
	}
	if !v.IsList() {
		return strings.Fields(v.Text())
	}
	var flags Flags
	for word := range v.Items() {
		flags = append(flags, word.Text())
	}
	return flags
}

func (r *suiteReader) variants(list textfile.Value) (variants []Variant) {
	if list.Given() && !list.IsList() {
		r.errs.Addf(list.Place(), `variants must be a list, as in [{"name": "exact", "flags": "--gap 0"}]`)
	}
	for v := range list.Items() {
		r.object(v, "name", "flags")
		variant := Variant{v.Field("name").Text(), r.flags(v.Field("flags"))}
		r.check(v, variant.validate())
		variants = append(variants, variant)
	}
	return variants
}

func (r *suiteReader) readCase(v textfile.Value, limit float64) Case {
	r.object(v, "name", "network", "flags", "time_limit_seconds", "known")
	c := Case{
		Network: v.Field("network").Text(), Flags: r.flags(v.Field("flags")),
		TimeLimitSeconds: r.numberOr(v.Field("time_limit_seconds"), limit), Known: r.known(v.Field("known")),
	}
	c.Name = cmp.Or(v.Field("name").Text(), strings.Join(slices.Concat(Flags{c.Network}, c.Flags), " "))
	r.check(v, c.validate())
	return c
}

func (r *suiteReader) known(v textfile.Value) Known {
	r.object(v, "infeasible", "optimum", "lower", "upper", "slack", "tolerance", "published")
	optimum, infeasible := r.number(v.Field("optimum")), v.Field("infeasible")
	if optimum != nil && (v.Field("lower").Given() || v.Field("upper").Given()) {
		r.errs.Addf(v.Place(), "optimum stands for both lower and upper: give it, or them")
	}
	if infeasible.Given() && infeasible.Text() != "true" && infeasible.Text() != "false" {
		r.errs.Addf(infeasible.Place(), "infeasible must be true or false")
	}
	return Known{
		Infeasible: infeasible.Text() == "true", Published: r.number(v.Field("published")),
		Lower: cmp.Or(optimum, r.number(v.Field("lower"))), Upper: cmp.Or(optimum, r.number(v.Field("upper"))),
		Slack: r.numberOr(v.Field("slack"), 0), Tolerance: r.numberOr(v.Field("tolerance"), 0),
	}
}

func (c Case) validate() error {
	switch {
	case c.Network == "" || strings.HasPrefix(c.Network, "-"):
		return errors.New("a case needs a network: give a file or a built-in name")
	case !(c.TimeLimitSeconds > 0 && c.TimeLimitSeconds < maxTimeLimit):
		return fmt.Errorf("time_limit_seconds is %v: give a positive number below %g", c.TimeLimitSeconds, maxTimeLimit)
	}
	return cmp.Or(c.Flags.validate("solver", "method"), c.Known.validate())
}

func (v Variant) validate() error {
	if v.Name == "" || strings.ContainsAny(v.Name, "/= ") {
		return fmt.Errorf("a variant cannot be called %q: give it a name without spaces, / or =", v.Name)
	}
	return v.Flags.validate()
}
