package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

const workingReplaced = "The demands have changed, so the working and spare units that the spans give are not used."

// reshapeDemands applies --uniform-demand, --gravity-demand and --mix.
func reshapeDemands(con *console.Console, n *networks.Network, f *Flags) (*networks.Network, error) {
	generated := f.uniformDemand > 0 || f.gravityDemand > 0
	if !generated && f.mix == "" {
		return n, nil
	}
	if n.GivesWorking() {
		con.Notef("%s", workingReplaced)
	}
	var err error
	if generated {
		if n, err = generateDemands(con, n, f); err != nil {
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

func generateDemands(con *console.Console, n *networks.Network, f *Flags) (*networks.Network, error) {
	pairs := len(n.Nodes) * (len(n.Nodes) - 1) / 2
	switch {
	case f.uniformDemand > 0 && pairs > networks.MaxDemands:
		return nil, fmt.Errorf("--uniform-demand on %s makes %s, over the limit of %s: give --demands, or --gravity-demand with fewer units than that",
			words.Count(len(n.Nodes), "node"), words.Count(pairs, "demand"), words.Number(networks.MaxDemands))
	case min(f.gravityDemand, pairs) > networks.MaxDemands:
		return nil, fmt.Errorf("--gravity-demand on %s could pass the limit of %s: give at most that many units", words.Count(len(n.Nodes), "node"), words.Count(networks.MaxDemands, "demand"))
	case f.uniformDemand*pairs > networks.MaxUnits:
		return nil, fmt.Errorf("--uniform-demand takes the total over the limit of %s: give at most %d", words.Count(networks.MaxUnits, "unit"), networks.MaxUnits/pairs)
	case f.uniformDemand > 0:
		n = n.WithUniformDemand(f.uniformDemand)
	default:
		n = n.WithGravityDemand(f.gravityDemand)
	}
	g, all := routes.NewGraph(n), len(n.Demands)
	part := g.Components()
	if parts := len(slices.Compact(slices.Sorted(slices.Values(part)))); parts > 1 && f.gravityDemand > 0 {
		con.Notef("The network is in %s that no span joins, so the demands stay within each.", words.Count(parts, "part"))
	}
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
				words.Count(unreachable, "demand"), example.From, example.To)
		}
		con.Notef("Left out %s between parts of the network that no span joins.", words.Count(unreachable, "demand"))
	}
	return n, nil
}

func withMix(n *networks.Network, text string) (*networks.Network, error) {
	mix, err := cmdline.ParseByClass("--mix", strings.Split(text, ","), "class=percentage, as in platinum=30,gold=70")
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
