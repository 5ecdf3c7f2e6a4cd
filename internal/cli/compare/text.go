package compare

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/study/comparison"
	"github.com/spanplan/spanplan/internal/study/uptime"
	"github.com/spanplan/spanplan/internal/words"
)

func printComparison(con *console.Console, c *comparison.Comparison, details bool) {
	con.Printf("%s of %s, through one history of failures\n\n", words.Count(len(c.Designs), "design"), cmp.Or(c.Network, "the network"))
	printChoice(con, c.ChoiceRows())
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

// roomForSurvives is about what the other columns leave of the usual width.
const roomForSurvives = 26

// printChoice keeps each design to a line, by moving long promises below the table.
func printChoice(con *console.Console, rows [][]string) {
	last := len(rows[0]) - 1
	var notes []string
	for _, row := range rows[1:] {
		if words.Width(row[last]) <= roomForSurvives+con.Room()-console.UsualWidth {
			continue
		}
		if !slices.Contains(notes, row[last]) {
			notes = append(notes, row[last])
		}
		row[last] = fmt.Sprintf("[%d]", 1+slices.Index(notes, row[last]))
	}
	con.PrintTable(rows)
	for i, note := range notes {
		notes[i] = fmt.Sprintf("[%d] %s", i+1, note)
	}
	con.PrintWarning(notes)
}
