package benchmarks

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Flags are arguments of "spanplan design". A suite file gives them as a list,
// or as one string that is split at white space.
type Flags []string

// solvingFlags change how a problem is solved, but not its optimum.
var solvingFlags = []string{"solver", "method", "relax-flows", "gap"}

// runnerFlags are the runner's to set.
var runnerFlags = []string{"json", "progress-json", "seed", "time-limit", "output", "help"}

// values maps each flag's name to its value, which is empty for a switch. The last use counts.
func (f Flags) values() map[string]string {
	values, last := map[string]string{}, ""
	for _, word := range f {
		if flag, isFlag := strings.CutPrefix(word, "--"); isFlag {
			name, value, _ := strings.Cut(flag, "=")
			values[name], last = value, name
		} else {
			values[last] = word
		}
	}
	return values
}

// problem returns the flags that define the problem.
func (f Flags) problem() map[string]string {
	values := f.values()
	maps.DeleteFunc(values, func(name, _ string) bool { return slices.Contains(solvingFlags, name) })
	return values
}

func (f Flags) validate(reserved ...string) error {
	for i, word := range f {
		follows := i > 0 && strings.HasPrefix(f[i-1], "--") && !strings.Contains(f[i-1], "=")
		name, _, _ := strings.Cut(strings.TrimPrefix(word, "--"), "=")
		switch isFlag := strings.HasPrefix(word, "--") && name != ""; {
		case !isFlag && (!follows || strings.HasPrefix(word, "-")):
			return fmt.Errorf("%q is neither a long flag nor its value: write flags as in --model dfmc", word)
		case isFlag && (slices.Contains(runnerFlags, name) || slices.Contains(reserved, name)):
			return fmt.Errorf("--%s is set by the benchmark itself: remove it", name)
		}
	}
	return nil
}
