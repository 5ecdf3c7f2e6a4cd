package input

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
)

// Flags say how to read a NETWORK argument and which demands to use.
type Flags struct {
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

// snapFlag is --snap, likewise.
type snapFlag struct{ unitFlag }

func (s *snapFlag) Set(text string) error {
	s.text = text
	return s.options.SetSnap(text)
}

// Add gives a command the flags for the topology and for the demands.
func (f *Flags) Add(cmd *cobra.Command) {
	f.AddReading(cmd)
	cmdline.Under(cmd, cmdline.Traffic, func(flags *pflag.FlagSet) {
		flags.StringVar(&f.demands, "demands", "", "take the demands from `FILE`: a list, a matrix or another network")
		flags.IntVar(&f.uniformDemand, "uniform-demand", 0, "replace the demands by `N` units between every pair of nodes")
		flags.IntVar(&f.gravityDemand, "gravity-demand", 0, "replace the demands by `N` units in all, most between the best connected nodes")
		flags.StringVar(&f.mix, "mix", "", "split every demand into classes by `PERCENTAGES`, such as platinum=30,gold=70")
		flags.Var(&unitFlag{&f.options, "1"}, "unit", "`TRAFFIC` that one unit of capacity carries, such as 100 or 100G; demands are rounded up")
	})
	cmdline.Under(cmd, cmdline.Buying, func(flags *pflag.FlagSet) {
		flags.BoolVar(&f.options.LinkModules, "link-modules", false, "buy capacity in the modules that an SNDlib file gives each link")
		flags.BoolVar(&f.options.LinkInstalled, "link-installed", false, "take the link capacities of an SNDlib or Net2Plan file as installed")
	})
}

// AddReading adds only the flags that bear on the topology. A flag that the
// command already has keeps its own meaning.
func (f *Flags) AddReading(cmd *cobra.Command) {
	f.cmd = cmd
	cmdline.Under(cmd, cmdline.Reading, func(flags *pflag.FlagSet) {
		flags.StringVar(&f.nodes, "nodes", "", "take the nodes of a span list or a map, with their coordinates, from `FILE`")
		flags.StringArrayVar(&f.columns, "column", nil, "read the column `HEADING=FIELD` as that field, as in 'Lit waves=installed'; may be repeated")
		flags.StringVar((*string)(&f.options.Format), "input-format", "", "read the network as `FORMAT`: "+words.Listed(formats.Readable()))
		flags.StringVar(&f.options.Encoding, "encoding", "", "code page `NAME` of text that is not Unicode, such as windows-1250")
		flags.StringVar(&f.options.Decimal, "decimal", "", "decimal `MARK` of numbers such as 1,234 in tables: point or comma")
		flags.StringVar(&f.options.Coordinates, "coordinates", "", "`KIND` of x and y coordinates: geographic or plane")
		flags.StringVar(&f.options.OppositeLinks, "opposite-links", "", "`RULE` for a link and its reverse: merge or parallel")
		flags.Var(&snapFlag{unitFlag{&f.options, "1km"}}, "snap", "join a map's lines to sites within this `DISTANCE` of their ends, such as 200m")
	})
}

// ReadAsSNDlib takes only SNDlib's files, and reads them as one of its problems does.
func (f *Flags) ReadAsSNDlib(terms formats.SNDlibTerms) { f.options.SNDlib = &terms }

func (f *Flags) replacesDemands() bool {
	return f.demands != "" || f.uniformDemand > 0 || f.gravityDemand > 0
}

// value returns any flag of the command, or "" if it was not given.
func (f *Flags) value(name string) string {
	if !f.cmd.Flags().Changed(name) {
		return ""
	}
	return f.cmd.Flags().Lookup(name).Value.String()
}

// AsTyped repeats a NETWORK argument and the input flags given, for a command to suggest.
func (f *Flags) AsTyped(arg string) string {
	words := []string{cmdline.Quote(arg)}
	var ours cobra.Command
	new(Flags).Add(&ours)
	ours.Flags().VisitAll(func(flag *pflag.Flag) {
		if f.cmd.Flags().Changed(flag.Name) {
			words = append(words, cmdline.Typed(f.cmd.Flags().Lookup(flag.Name))...)
		}
	})
	return strings.Join(words, " ")
}

func (f *Flags) check(arg string) error {
	sources := slices.DeleteFunc([]string{"demands", "uniform-demand", "gravity-demand"}, func(name string) bool { return f.value(name) == "" })
	units := f.uniformDemand + f.gravityDemand
	switch {
	case len(sources) > 1:
		return fmt.Errorf("--%s and --%s both set the demands: give only one", sources[0], sources[1])
	case len(sources) == 1 && f.demands == "" && (units < 1 || units > networks.MaxUnits):
		return fmt.Errorf("--%s is %d: give a number of units from 1 to %s", sources[0], units, words.Number(networks.MaxUnits))
	case arg == "-" && (f.demands == "-" || f.nodes == "-"), f.demands == "-" && f.nodes == "-":
		return errors.New("only one file can come from standard input: name the other")
	}
	return nil
}

var flagInText = regexp.MustCompile(` --([a-z][a-z-]*)`)

// lacksFlagIn reports whether a reader's advice names a flag that the command does not have.
func (f *Flags) lacksFlagIn(advice string) bool {
	return slices.ContainsFunc(flagInText.FindAllStringSubmatch(advice, -1), func(match []string) bool { return f.cmd.Flags().Lookup(match[1]) == nil })
}

// NoFlags reads a file just as it is.
func NoFlags() *Flags { return &Flags{cmd: new(cobra.Command)} }

// ChangesTraffic reports whether the flags give the network other demands, or another unit.
func (f *Flags) ChangesTraffic() bool {
	return f.replacesDemands() || f.mix != "" || f.value("unit") != "" && f.value("unit") != "1"
}
