package console

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/internal/words"
)

// UsualWidth is the number of columns that help, text and tables fit.
const UsualWidth = 80

const (
	// gutter is the space between two columns.
	gutter = 2
	// namesWeight keeps names of up to roomForNames whole while any heading can still give way.
	roomForNames = 30
	namesWeight  = 200
)

// PrintTable aligns rows in columns. The first row is usually a header. Where
// the table is too wide, cells run on to further lines.
func (c *Console) PrintTable(rows [][]string) { c.PrintKeyed(rows, 1) }

// PrintKeyed is PrintTable for rows that are known by their first few cells. Columns
// that still do not fit follow in another table, which repeats those keys.
func (c *Console) PrintKeyed(rows [][]string, keys int) {
	widths := fitColumns(rows, c.Room())
	fitting, used := 0, -gutter
	for ; fitting < len(widths) && (fitting <= keys || used+gutter+widths[fitting] <= c.Room()); fitting++ {
		used += gutter + widths[fitting]
	}
	if fitting == len(widths) {
		c.printAligned(rows, widths)
		return
	}
	fitting = min(fitting, max(keys+1, (len(widths)+keys+1)/2)) // the last part is no stub
	var left, right [][]string
	for _, row := range rows {
		left = append(left, row[:min(fitting, len(row))])
		right = append(right, slices.Concat(row[:min(keys, len(row))], row[min(fitting, len(row)):]))
	}
	c.PrintKeyed(left, keys)
	c.Printf("\n")
	c.PrintKeyed(right, keys)
}

func (c *Console) printAligned(rows [][]string, widths []int) {
	for _, row := range rows {
		cells, depth := make([][]string, len(row)), 0
		for i, text := range row {
			cells[i] = words.Wrap(text, widths[i])
			depth = max(depth, len(cells[i]))
		}
		for n := range depth {
			var line strings.Builder
			for i, cell := range cells {
				text := ""
				if n < len(cell) {
					text = cell[n]
				}
				line.WriteString(text + strings.Repeat(" ", widths[i]+gutter-words.Width(text)))
			}
			fmt.Fprintln(c.Stdout, strings.TrimRight(line.String(), " "))
		}
	}
}

// column is the cells of one column, and the widths that it may take.
type column struct {
	cells        []string
	width, least int
	// names marks the first column of a table that has several more.
	names bool
}

// fitColumns narrows one column at a time, where that breaks the fewest cells
// for the room that it gains. So long headings and prose give way before figures.
func fitColumns(rows [][]string, room int) []int {
	var columns []*column
	for _, row := range rows {
		for i, text := range row {
			if i == len(columns) {
				columns = append(columns, &column{names: i == 0 && len(row) > 2})
			}
			c := columns[i]
			c.cells, c.width = append(c.cells, text), max(c.width, words.Width(text))
			for word := range strings.FieldsSeq(text) {
				c.least = max(c.least, words.Width(word))
			}
		}
	}
	excess := gutter*(len(columns)-1) - room
	for _, c := range columns {
		excess += c.width
	}
	for ; excess > 0; excess-- {
		loose := slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return c.width == c.least })
		if len(loose) == 0 {
			break
		}
		slices.MinFunc(loose, func(a, b *column) int { return cmp.Compare(a.strain(), b.strain()) }).width--
	}
	widths := make([]int, len(columns))
	for i, c := range columns {
		widths[i] = c.width
	}
	return widths
}

// strain is the price of narrowing a column by one: the cells that would not fit, against the room that it has to give.
func (c *column) strain() float64 {
	broken := 0
	for _, text := range c.cells {
		if len(text) >= c.width && words.Width(text) >= c.width {
			broken++
		}
	}
	slack := float64(c.width - c.least)
	if c.names && c.width <= roomForNames {
		broken *= namesWeight
	}
	return float64(broken) / (slack * slack)
}

// PrintCommands prints rows of a command and its purpose. It never folds a
// command, so that it can be copied.
func (c *Console) PrintCommands(rows [][]string) {
	const leastForPurpose = 24
	longest := 0
	for _, row := range rows {
		longest = max(longest, words.Width(row[0]))
	}
	if left := c.Room() - longest - gutter; left >= leastForPurpose {
		c.printAligned(rows, []int{longest, left})
		return
	}
	for _, row := range rows {
		fmt.Fprintf(c.Stdout, "%s\n      %s\n", row[0], row[1])
	}
}

// PrintSection prints a table after an empty line, unless it has only its header.
func (c *Console) PrintSection(rows [][]string) {
	if len(rows) > 1 {
		c.Printf("\n")
		c.PrintTable(rows)
	}
}

// MostRows keeps a list of all that is wrong to a screenful.
const MostRows = 30

// PrintSome is PrintSection for a table that may be long, and that --json has whole.
func (c *Console) PrintSome(rows [][]string) { c.PrintFirst(rows, MostRows, "--json lists") }

// PrintFirst is PrintSection for at most so many rows. Of the rest it says "and 3 more, which " and where.
func (c *Console) PrintFirst(rows [][]string, most int, where string) {
	c.PrintSection(rows[:min(len(rows), 1+most)])
	if more := len(rows) - 1 - most; more > 0 {
		c.Printf("and %s more, which %s\n", words.Number(more), where)
	}
}
