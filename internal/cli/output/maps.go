package output

import (
	"fmt"
	"slices"

	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats"
)

// IsMap reports whether a path names a map.
func IsMap(path string) bool { return slices.Contains([]string{".geojson", ".kml"}, Extension(path)) }

// CheckMap finds out, before any long work, whether a network can go on a map, and says what of it cannot.
func CheckMap(con *console.Console, n *networks.Network) error {
	if err := formats.CheckMappable(n); err != nil {
		return fmt.Errorf("cannot write the map: %w", err)
	}
	var unplaced []string
	for _, node := range n.Nodes {
		if _, placed := node.Position(); !placed {
			unplaced = append(unplaced, node.ID)
		}
	}
	if len(unplaced) > 0 {
		con.Notef("The map lists, but cannot draw, %s with no longitude and latitude: %s.", words.Count(len(unplaced), "node"), words.FirstFew(unplaced))
	}
	return nil
}
