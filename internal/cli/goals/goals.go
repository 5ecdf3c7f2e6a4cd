// Package goals has the flags by which design and plan are given availability targets.
package goals

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/subject"
	"github.com/spanplan/spanplan/internal/planning/targets"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Flags are --sla, and the failure rates that it is judged by.
type Flags struct {
	SLAs     []string
	Scenario subject.ScenarioFlags
}

// Add gives a command the flags.
func (f *Flags) Add(cmd *cobra.Command) {
	cmdline.Under(cmd, cmdline.Rates, func(flags *pflag.FlagSet) {
		flags.StringArrayVar(&f.SLAs, "sla", nil, "meet an availability `TARGET`: 99.999 for every demand, or ID=99.999 for one service; may be repeated")
	})
	f.Scenario.Add(cmd)
}

// Apply gives the problem's demands their targets, and returns the terms on which to solve it.
func (f *Flags) Apply(ctx context.Context, con *console.Console, p *formulation.Problem, solverName string) (targets.Terms, error) {
	scenario, err := subject.Scenario(ctx, con, &f.Scenario, solverName)
	if len(f.SLAs) > 0 {
		p.Network = p.Network.Clone()
	}
	for i := 0; i < len(f.SLAs) && err == nil; i++ {
		err = raise(p.Network, f.SLAs[i])
	}
	return targets.Terms{Scenario: scenario, AnyMechanism: !f.Scenario.Cmd.Flags().Changed("mechanism")}, err
}

// NoteIdleRates warns of failure rates that no target is judged by.
func (f *Flags) NoteIdleRates(con *console.Console, n *networks.Network) {
	hasTarget := func(d networks.Demand) bool { return d.AvailabilityTarget != 0 }
	if name := f.Scenario.Given(); name != "" && !slices.ContainsFunc(n.Demands, hasTarget) {
		con.Notef("No demand has an availability target, so --%s changes nothing: add --sla.", name)
	}
}

// raise never lowers a target that a demand already has.
func raise(n *networks.Network, sla string) error {
	at := strings.LastIndex(sla, "=")
	share, err := subject.ParseSLA(sla[at+1:])
	if err != nil {
		return err
	}
	id := ""
	if at >= 0 {
		if id, err = findService(n, strings.TrimSpace(sla[:at])); err != nil {
			return err
		}
	}
	for i, d := range n.Demands {
		if id == "" || d.ID == id {
			n.Demands[i].AvailabilityTarget = max(d.AvailabilityTarget, study.WithoutFloatNoise(1e8*share)/1e6)
		}
	}
	return nil
}

// findService takes a service's id, or a part of just one id, in any case.
func findService(n *networks.Network, name string) (string, error) {
	var ids, like []string
	for _, d := range n.Demands {
		if d.ID != "" && !slices.Contains(ids, d.ID) {
			ids = append(ids, d.ID)
			if name != "" && strings.Contains(strings.ToLower(d.ID), strings.ToLower(name)) {
				like = append(like, d.ID)
			}
		}
	}
	switch {
	case slices.Contains(ids, name):
		return name, nil
	case len(like) == 1:
		return like[0], nil
	case len(ids) == 0:
		return "", fmt.Errorf("--sla names the service %q, but no demand has an id: give the target alone, as in --sla 99.999", name)
	case len(like) > 1:
		return "", fmt.Errorf("--sla: %q could be any of %s: give the whole id", name, words.FirstFew(like))
	}
	return "", fmt.Errorf("--sla: there is no service %q; %s", name, textfile.Suggest(name, ids, "use one of "+words.FirstFew(ids)))
}
