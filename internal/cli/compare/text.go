package compare

import (
	"cmp"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/study/comparison"
	"github.com/spanplan/spanplan/internal/study/uptime"
	"github.com/spanplan/spanplan/internal/words"
)

func printComparison(con *console.Console, c *comparison.Comparison) {
	con.Printf("%s of %s, through one history of failures\n\n", words.Count(len(c.Designs), "design"), cmp.Or(c.Network, "the network"))
	con.PrintTable(c.AssumptionRows())
	con.PrintWarning(c.Caveats)
	con.PrintSection(c.Rows())
	con.PrintSection(c.PromiseRows())
	for _, d := range c.Designs {
		con.PrintWarning(d.Lapse.Sentences(d.Name))
	}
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
	for _, d := range c.Designs {
		if d.Status == design.TimeLimit {
			con.Printf("The search for %s stopped at its time limit, so a cheaper design may exist.\n", d.Name)
		}
	}
}
