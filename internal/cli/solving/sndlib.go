package solving

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/networks/formats"
)

// sndlibProblem is --sndlib-problem: eight letters, which stand for a model,
// its options and the way to read the file.
type sndlibProblem struct {
	text    string
	letters [len(sndlibPlaces)]string
}

// sndlibPlaces names the letters that each place takes, and those of SNDlib that it refuses.
var sndlibPlaces = [...]struct {
	name           string
	taken, refused map[string]string
}{
	{"demand model", map[string]string{"U": "undirected"}, map[string]string{"D": "directed demands"}},
	{"link model", map[string]string{"U": "undirected"}, map[string]string{"D": "directed links", "B": "bidirected links"}},
	{"capacity model", map[string]string{"M": "modular", "E": "explicit"}, map[string]string{"L": "linear capacities", "S": "single modular capacities"}},
	{"fixed-charge model", map[string]string{"N": "no setup costs", "Y": "setup costs"}, nil},
	{"routing model", map[string]string{"C": "continuous", "I": "integer", "S": "single path"}, map[string]string{"O": "OSPF routing"}},
	{"admissible path model", map[string]string{"A": "all paths"}, map[string]string{"E": "an explicit list of paths"}},
	{"hop-limit model", map[string]string{"N": "ignore hop limits"}, map[string]string{"I": "individual hop limits"}},
	{"survivability model", map[string]string{"N": "none", "P": "1+1", "S": "path restoration", "U": "unrestricted rerouting"}, nil},
}

// The places that offer a choice.
const capacityPlace, chargePlace, routingPlace, survivalPlace = 2, 3, 4, 7

func (s *sndlibProblem) String() string { return s.text }

func (s *sndlibProblem) Type() string { return "string" }

func (s *sndlibProblem) Set(text string) error {
	letters := strings.Split(strings.ToUpper(strings.TrimSpace(text)), "-")
	if len(letters) != len(sndlibPlaces) || slices.ContainsFunc(letters, func(letter string) bool { return len(letter) != 1 }) {
		return fmt.Errorf("give %d letters with a - between them, as in U-U-M-N-C-A-N-N", len(sndlibPlaces))
	}
	var refusals []string
	for x, letter := range letters {
		place := sndlibPlaces[x]
		if place.taken[letter] != "" {
			continue
		}
		if meaning := place.refused[letter]; meaning != "" {
			letter += " (" + meaning + ")"
		}
		var choices []string
		for _, choice := range slices.Sorted(maps.Keys(place.taken)) {
			choices = append(choices, choice+" ("+place.taken[choice]+")")
		}
		refusals = append(refusals, fmt.Sprintf("letter %d, the %s, cannot be %s: use %s", x+1, place.name, letter, strings.Join(choices, " or ")))
	}
	if refusals != nil {
		return errors.New(strings.Join(refusals, "; "))
	}
	s.text = text
	copy(s.letters[:], letters)
	return nil
}

// AddSNDlib gives a command --sndlib-problem too.
func (f *Flags) AddSNDlib(cmd *cobra.Command) {
	cmdline.Under(cmd, cmdline.Protection, func(flags *pflag.FlagSet) {
		flags.Var(&f.sndlib, "sndlib-problem", "state the problem by SNDlib's `LETTERS`, such as U-U-M-N-C-A-N-N")
	})
}

// stateSNDlib has the letters, if any, choose the model, its options and the way to read the file.
func (f *Flags) stateSNDlib(p *formulation.Problem) error {
	s := &f.sndlib
	if s.text == "" {
		return nil
	}
	for _, name := range []string{"model", "joint", "stub-release", "unsplit", "working-routes", "max-hops", "modules"} {
		if f.cmd.Flags().Changed(name) {
			return fmt.Errorf("the letters of --sndlib-problem settle what --%s would: leave one of them out", name)
		}
	}
	f.Input.ReadAsSNDlib(formats.SNDlibTerms{OneModule: s.letters[capacityPlace] == "E", SetupCosts: s.letters[chargePlace] == "Y"})
	p.Model = map[string]design.Model{"N": design.None, "P": design.DPP, "S": design.Path, "U": design.Reroute}[s.letters[survivalPlace]]
	restores := p.Model == design.Path
	p.Options.Joint, p.Options.StubRelease = restores, restores
	p.Options.WorkingRoutes, p.Options.Unsplit = design.AllRoutes, s.letters[routingPlace] == "S"
	return nil
}

func (s *sndlibProblem) note(con *console.Console) {
	if s.letters[routingPlace] == "C" {
		con.Notef("SNDlib's routing C allows fractions, but this design routes whole units, which can cost a little more.")
	}
}
