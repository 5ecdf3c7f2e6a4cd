package cli

import (
	"encoding/json"
	"os"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// inputFlags say how to read a NETWORK argument and which demands to use.
type inputFlags struct {
	uniformDemand int
}

func (f *inputFlags) add(cmd *cobra.Command) {
	cmd.Flags().IntVar(&f.uniformDemand, "uniform-demand", 0, "replace the demands by `N` units between every pair of nodes")
}

// loadNetwork reads a NETWORK argument, and applies the flags to it.
func (a *app) loadNetwork(arg string, f *inputFlags) (*networks.Network, error) {
	n, err := networks.Builtin(arg)
	if data, readErr := os.ReadFile(arg); readErr == nil {
		n = new(networks.Network)
		err = json.Unmarshal(data, n)
	}
	if err == nil && f.uniformDemand > 0 {
		n = n.WithUniformDemand(f.uniformDemand)
	}
	return n, err
}

// loadDesign reads a DESIGN argument. It does not verify the design.
func (a *app) loadDesign(arg string) (*design.Design, error) {
	data, err := os.ReadFile(arg)
	if err != nil {
		return nil, err
	}
	var d design.Design
	return &d, json.Unmarshal(data, &d)
}
