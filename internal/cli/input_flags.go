package cli

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/routes"
)

const workingReplaced = "The demands have changed, so the working and spare units that the spans give are not used."

// inputFlags say how to read a NETWORK argument and which demands to use.
type inputFlags struct {
	cmd                          *cobra.Command
	options                      formats.Options
	demands, nodes, mix          string
	columns                      []string
	uniformDemand, gravityDemand int
}

// unitFlag is --unit, whose text package formats reads.
type unitFlag struct {
	options *formats.Options
	text    string
}

func (u *unitFlag) String() string { return u.text }

func (u *unitFlag) Type() string { return "float64" }

func (u *unitFlag) Set(text string) error {
	u.text = text
	return u.options.SetUnit(text)
}

func (f *inputFlags) add(cmd *cobra.Command) {
	f.addReading(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.demands, "demands", "", "take the demands from `FILE`: a list, a matrix or another network")
	flags.IntVar(&f.uniformDemand, "uniform-demand", 0, "replace the demands by `N` units between every pair of nodes")
	flags.IntVar(&f.gravityDemand, "gravity-demand", 0, "replace the demands by `N` units in all, most between the best connected nodes")
	flags.StringVar(&f.mix, "mix", "", "split every demand into classes by `PERCENTAGES`, such as platinum=30,gold=70")
	flags.Var(&unitFlag{&f.options, "1"}, "unit", "`TRAFFIC` that one unit of capacity carries, such as 100 or 100G; demands are rounded up")
	flags.BoolVar(&f.options.LinkModules, "link-modules", false, "buy capacity in the modules that an SNDlib file gives each link")
	flags.BoolVar(&f.options.LinkInstalled, "link-installed", false, "take the link capacities of an SNDlib or Net2Plan file as installed")
}

// addReading adds only the flags that bear on the topology. A flag that the
// command already has keeps its own meaning.
func (f *inputFlags) addReading(cmd *cobra.Command) {
	f.cmd = cmd
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SortFlags = false
	defer cmd.Flags().AddFlagSet(flags)
	flags.StringVar(&f.nodes, "nodes", "", "take the nodes of a span list, with their coordinates, from `FILE`")
	flags.StringArrayVar(&f.columns, "column", nil, "read the column `HEADING=FIELD` as that field, as in 'Lit waves=installed'; may be repeated")
	flags.StringVar((*string)(&f.options.Format), "input-format", "", "read the network as `FORMAT`: "+listed(formats.Readable()))
	flags.StringVar(&f.options.Encoding, "encoding", "", "code page `NAME` of text that is not Unicode, such as windows-1250")
	flags.StringVar(&f.options.Decimal, "decimal", "", "decimal `MARK` of numbers such as 1,234 in tables: point or comma")
	flags.StringVar(&f.options.Coordinates, "coordinates", "", "`KIND` of x and y coordinates: geographic or plane")
	flags.StringVar(&f.options.OppositeLinks, "opposite-links", "", "`RULE` for a link and its reverse: merge or parallel")
}

func (f *inputFlags) replacesDemands() bool {
	return f.demands != "" || f.uniformDemand > 0 || f.gravityDemand > 0
}

// value returns any flag of the command, or "" if it was not given.
func (f *inputFlags) value(name string) string {
	if !f.cmd.Flags().Changed(name) {
		return ""
	}
	return f.cmd.Flags().Lookup(name).Value.String()
}

// asTyped repeats a NETWORK argument and the input flags given, for a command to suggest.
func (f *inputFlags) asTyped(arg string) string {
	quoted := func(word string) string {
		if strings.ContainsAny(word, " ()&;'#*<>|[]") {
			return `"` + word + `"`
		}
		return word
	}
	words := []string{quoted(arg)}
	var ours cobra.Command
	new(inputFlags).add(&ours)
	ours.Flags().VisitAll(func(flag *pflag.Flag) {
		switch value := f.value(flag.Name); {
		case flag.Name == "column":
			for _, column := range f.columns {
				words = append(words, "--column", quoted(column))
			}
		case value == "true" && flag.NoOptDefVal != "":
			words = append(words, "--"+flag.Name)
		case value != "" && flag.NoOptDefVal == "":
			words = append(words, "--"+flag.Name, quoted(value))
		}
	})
	return strings.Join(words, " ")
}

func (f *inputFlags) check(arg string) error {
	sources := slices.DeleteFunc([]string{"demands", "uniform-demand", "gravity-demand"}, func(name string) bool { return f.value(name) == "" })
	units := f.uniformDemand + f.gravityDemand
	switch {
	case len(sources) > 1:
		return fmt.Errorf("--%s and --%s both set the demands: give only one", sources[0], sources[1])
	case len(sources) == 1 && f.demands == "" && (units < 1 || units > networks.MaxUnits):
		return fmt.Errorf("--%s is %d: give a number of units from 1 to %s", sources[0], units, number(networks.MaxUnits))
	case arg == "-" && (f.demands == "-" || f.nodes == "-"), f.demands == "-" && f.nodes == "-":
		return errors.New("only one file can come from standard input: name the other")
	}
	return nil
}

// reshapeDemands applies --uniform-demand, --gravity-demand and --mix.
func (a *app) reshapeDemands(n *networks.Network, f *inputFlags) (*networks.Network, error) {
	generated := f.uniformDemand > 0 || f.gravityDemand > 0
	if !generated && f.mix == "" {
		return n, nil
	}
	if n.GivesWorking() {
		a.notef("%s", workingReplaced)
	}
	var err error
	if generated {
		if n, err = a.generateDemands(n, f); err != nil {
			return nil, err
		}
	}
	if f.mix != "" {
		if n, err = withMix(n, f.mix); err != nil {
			return nil, err
		}
	}
	return n, n.Validate()
}

func (a *app) generateDemands(n *networks.Network, f *inputFlags) (*networks.Network, error) {
	pairs := len(n.Nodes) * (len(n.Nodes) - 1) / 2
	switch {
	case f.uniformDemand > 0 && pairs > networks.MaxDemands:
		return nil, fmt.Errorf("--uniform-demand on %s makes %s, over the limit of %s: give --demands, or --gravity-demand with fewer units than that",
			count(len(n.Nodes), "node"), count(pairs, "demand"), number(networks.MaxDemands))
	case min(f.gravityDemand, pairs) > networks.MaxDemands:
		return nil, fmt.Errorf("--gravity-demand on %s could pass the limit of %s: give at most that many units", count(len(n.Nodes), "node"), count(networks.MaxDemands, "demand"))
	case f.uniformDemand*pairs > networks.MaxUnits:
		return nil, fmt.Errorf("--uniform-demand takes the total over the limit of %s: give at most %d", count(networks.MaxUnits, "unit"), networks.MaxUnits/pairs)
	case f.uniformDemand > 0:
		n = n.WithUniformDemand(f.uniformDemand)
	default:
		n = n.WithGravityDemand(f.gravityDemand)
	}
	g, all := routes.NewGraph(n), len(n.Demands)
	part := g.Components()
	var example networks.Demand
	n.Demands = slices.DeleteFunc(n.Demands, func(d networks.Demand) bool {
		from, _ := g.Node(d.From)
		to, _ := g.Node(d.To)
		if part[from] != part[to] && example.From == "" {
			example = d
		}
		return part[from] != part[to]
	})
	if unreachable := all - len(n.Demands); unreachable > 0 {
		if f.value("skip-unprotectable") != "true" {
			return nil, fmt.Errorf("the network is not connected, so %s would be unreachable, as from %q to %q: add spans, or design with --skip-unprotectable to leave them out",
				count(unreachable, "demand"), example.From, example.To)
		}
		a.notef("Left out %s between parts of the network that no span joins.", count(unreachable, "demand"))
	}
	return n, nil
}

func withMix(n *networks.Network, text string) (*networks.Network, error) {
	mix, err := parseByClass("--mix", strings.Split(text, ","), "class=percentage, as in platinum=30,gold=70")
	if err != nil {
		return nil, err
	}
	if len(n.Demands) == 0 {
		return nil, errors.New("--mix has no demands to split: give --demands, --uniform-demand or --gravity-demand")
	}
	if n, err = n.WithMix(mix); err != nil {
		return nil, fmt.Errorf("--mix: %w", err)
	}
	return n, nil
}

var flagInText = regexp.MustCompile(` --([a-z][a-z-]*)`)

// lacksFlagIn reports whether a reader's advice names a flag that the command does not have.
func (f *inputFlags) lacksFlagIn(advice string) bool {
	return slices.ContainsFunc(flagInText.FindAllStringSubmatch(advice, -1), func(match []string) bool { return f.cmd.Flags().Lookup(match[1]) == nil })
}
