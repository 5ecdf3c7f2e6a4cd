package audit

import (
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/restorability"
)

type siteDocument struct {
	Node    string `json:"node"`
	Down    int    `json:"units_down"`
	Transit int    `json:"units_through"`
	Ending  int    `json:"units_ending"`
}

// SiteRows says what the loss of each site does to the units that pass through
// it, and how many more end there.
func SiteRows(title string, d *design.Design, sites []restorability.SiteLoss) [][]string {
	rows := [][]string{{title, "Through traffic down", "Units that end there"}}
	for _, s := range sites {
		rows = append(rows, []string{d.Network.Nodes[s.Node].ID, words.Number(s.Down) + " of " + words.Number(s.Transit), words.Number(s.Ending)})
	}
	return rows
}
