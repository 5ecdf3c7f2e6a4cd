package compare

import (
	"cmp"
	"slices"

	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/study/comparison"
	"github.com/spanplan/spanplan/internal/study/uptime"
	"github.com/spanplan/spanplan/internal/words"
)

func printComparison(con *console.Console, c *comparison.Comparison, details bool) {
	con.Printf("%s of %s, through one history of failures\n\n", words.Count(len(c.Designs), "design"), cmp.Or(c.Network, "the network"))
	con.PrintTable(c.ChoiceRows())
	con.PrintWarning(slices.Concat(c.Caveats, c.Advice()))
	con.PrintWarning(c.Warnings())
	con.Printf("\n%s\n\n", comparison.ChoiceNote)
	con.PrintTable(c.AssumptionRows())
	if !details {
		con.Printf("\n--details adds outages, classes and path lengths, with confidence intervals.\n")
		return
	}
	con.PrintSection(c.OutageRows())
	var names []string
	var groups []uptime.Group
	classes := [][]string{append([]string{"Design", "Class", "Units"}, uptime.GroupHeader...)}
	for _, d := range c.Designs {
		names, groups = append(names, d.Name), append(groups, d.Overall)
		for _, class := range d.Classes {
			if len(d.Classes) > 1 {
				classes = append(classes, append([]string{d.Name, class.Class, words.Number(class.Units)}, class.Cells()...))
			}
		}
	}
	con.PrintSection(classes)
	con.PrintSection(comparison.HopRows(names, groups))
	con.PrintSection(uptime.YearlyRows(names, groups))
	con.Printf("\n%s\n", uptime.IntervalNote)

}
