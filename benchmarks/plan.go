package benchmarks

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

const maxRuns = 1_000_000

// Plan is every run of a benchmark: each case with each configuration and seed.
type Plan struct {
	Suite   string   `json:"suite"`
	Cases   []Case   `json:"cases"`
	Configs []Config `json:"configs"`
	Seeds   []int    `json:"seeds"`

	dir string
}

// Config is one way to solve the cases.
type Config struct {
	// Name is variant/solver/method.
	Name   string `json:"name"`
	Solver string `json:"solver"`
	Method string `json:"method"`
	Flags  Flags  `json:"flags,omitempty"`
}

// Run identifies one run of a plan.
type Run struct {
	Case   string `json:"case"`
	Config string `json:"config"`
	Seed   int    `json:"seed"`
}

func (r Run) String() string { return fmt.Sprintf("%s, %s, seed %d", r.Case, r.Config, r.Seed) }

// Choices say what to cross a suite with. The zero value is every case and the
// suite's own variants, with HiGHS, method auto and seed 0.
type Choices struct {
	Solvers, Methods []string
	Seeds            []int
	// A variant's own --solver or --method takes the place of those above.
	Variants []Variant
	// Cases, if not nil, keeps those whose names match.
	Cases *regexp.Regexp
	// TimeLimit, if not zero, replaces the suite's limits.
	TimeLimit time.Duration
}

var commonVariants = []Variant{
	{Name: "default"},
	{"whole", Flags{"--method", "whole"}},
	{"baseline", Flags{"--routes", "20", "--method", "whole", "--relax-flows"}},
}

// Variant reads NAME=FLAGS, or the name of one of the suite's variants. Every
// suite knows "default", which adds nothing; "whole", which solves the exported
// model in one piece; and "baseline", the textbook block form with 20 routes.
func (s *Suite) Variant(text string) (Variant, error) {
	if name, flags, defines := strings.Cut(text, "="); defines {
		v := Variant{name, strings.Fields(flags)}
		return v, v.validate()
	}
	var names []string
	for _, v := range slices.Concat(s.Variants, commonVariants) {
		if v.Name == text {
			return Variant{text, slices.Clone(v.Flags)}, nil
		}
		names = append(names, v.Name)
	}
	return Variant{}, fmt.Errorf("no variant is called %q: give one of %s, or define it as in exact='--gap 0'", text, strings.Join(distinct(names), ", "))
}

// NewPlan crosses a suite with the choices.
func NewPlan(s *Suite, c Choices) (*Plan, error) {
	p := &Plan{Suite: s.Name, Seeds: distinct(orList(c.Seeds, 0)), dir: s.Dir}
	for _, one := range s.Cases {
		if c.Cases != nil && !c.Cases.MatchString(one.Name) {
			continue
		}
		one.TimeLimitSeconds = cmp.Or(c.TimeLimit.Seconds(), one.TimeLimitSeconds)
		one.Inputs = digestFiles(s.Dir, append([]string{one.Network}, slices.Sorted(maps.Values(one.Flags.values()))...))
		p.Cases = append(p.Cases, one)
	}
	if len(p.Cases) == 0 && len(s.Cases) > 0 {
		return nil, fmt.Errorf("no case of %s matches %q: their names are like %q", s.Name, c.Cases, s.Cases[0].Name)
	}
	for _, v := range orList(c.Variants, orList(s.Variants, Variant{Name: "default"})...) {
		if err := p.addConfigs(v, orList(c.Solvers, "highs"), orList(c.Methods, "auto")); err != nil {
			return nil, err
		}
	}
	return p, p.validate()
}

func (p *Plan) addConfigs(v Variant, solvers, methods []string) error {
	own := v.Flags.values()
	for _, solver := range solvers {
		for _, method := range methods {
			c := Config{Solver: cmp.Or(own["solver"], solver), Method: cmp.Or(own["method"], method), Flags: v.Flags}
			c.Name = v.Name + "/" + c.Solver + "/" + c.Method
			if other, exists := p.config(c.Name); !exists {
				p.Configs = append(p.Configs, c)
			} else if !slices.Equal(other.Flags, c.Flags) {
				return fmt.Errorf("two variants are called %q: give each its own name", v.Name)
			}
		}
	}
	return v.validate()
}

func (p *Plan) validate() error {
	switch runs := float64(len(p.Cases)) * float64(len(p.Configs)) * float64(len(p.Seeds)); {
	case runs == 0:
		return errors.New("there is nothing to run: give the suite a case")
	case runs > maxRuns:
		return fmt.Errorf("there would be %.0f runs: make them at most %d", runs, maxRuns)
	}
	named := map[string]bool{}
	for _, c := range p.Cases {
		if err := c.validate(); err != nil {
			return fmt.Errorf("case %q: %w", c.Name, err)
		} else if named[c.Name] {
			return fmt.Errorf("two cases are called %q: give each its own name", c.Name)
		}
		named[c.Name] = true
	}
	return nil
}

// Runs lists a shard's runs, in order. All configurations of one case and seed
// go to the same shard, so that they are timed on the same machine.
func (p *Plan) Runs(shard Shard) []Run {
	var runs []Run
	for i, c := range p.Cases {
		for j, seed := range p.Seeds {
			if !shard.takes(i*len(p.Seeds) + j) {
				continue
			}
			for _, config := range p.Configs {
				runs = append(runs, Run{c.Name, config.Name, seed})
			}
		}
	}
	return runs
}

func (p *Plan) config(name string) (Config, bool) {
	if i := slices.IndexFunc(p.Configs, func(c Config) bool { return c.Name == name }); i >= 0 {
		return p.Configs[i], true
	}
	return Config{}, false
}

// job is a run with the case and configuration that it names.
type job struct {
	Run
	problem Case
	config  Config
}

func (p *Plan) jobs(shard Shard) []job {
	cases := map[string]Case{}
	for _, c := range p.Cases {
		cases[c.Name] = c
	}
	var jobs []job
	for _, run := range p.Runs(shard) {
		config, _ := p.config(run.Config)
		jobs = append(jobs, job{run, cases[run.Case], config})
	}
	return jobs
}

func (j job) flags() Flags { return slices.Concat(j.problem.Flags, j.config.Flags) }

// known is empty when the variant makes another problem of the case.
func (j job) known() Known {
	if maps.Equal(j.problem.Flags.problem(), j.flags().problem()) {
		return j.problem.Known
	}
	return Known{}
}

// identity is equal for jobs that solve the same problem.
func (j job) identity() string {
	return fmt.Sprintf("%q %q %q", j.problem.Network, j.problem.Inputs, j.flags().problem())
}

// digestFiles hashes those of the names that are files in dir. It is empty if none is.
func digestFiles(dir string, names []string) string {
	hash, found := sha256.New(), false
	for _, name := range names {
		if !filepath.IsAbs(name) {
			name = filepath.Join(dir, name)
		}
		if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
			continue
		}
		// What cannot be read will fail, with a proper message, when it is run.
		if file, err := os.Open(name); err == nil {
			_, _ = io.Copy(hash, file)
			file.Close()
			found = true
		}
	}
	if !found {
		return ""
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:6])
}

func orList[T any](list []T, otherwise ...T) []T {
	if len(list) == 0 {
		return otherwise
	}
	return list
}

// distinct keeps the first of each value.
func distinct[T comparable](list []T) []T {
	seen := map[T]bool{}
	return slices.DeleteFunc(slices.Clone(list), func(v T) bool {
		repeated := seen[v]
		seen[v] = true
		return repeated
	})
}
