package draft

import (
	"cmp"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Options are the user's answers to what a file leaves open.
type Options struct {
	Scale Scale
	// Geographic and MergeOpposite are nil where the file is to decide.
	Geographic, MergeOpposite  *bool
	LinkModules, LinkInstalled bool
}

// Build returns the valid network that the draft describes, or all its mistakes.
func (d *Draft) Build(options Options) (*networks.Network, error) {
	if d.Overflow() != nil || len(d.Links) == 0 && d.Errs.Err() != nil {
		return nil, &d.Errs
	}
	d.settleNodes()
	if err := d.settleCoordinates(options.Geographic); err != nil {
		return nil, err
	}
	d.dropLoops()
	d.convertRates(options.Scale)
	reverses := d.mergeOpposites(options.MergeOpposite)
	d.nameSpans()
	d.joinGroups(reverses)
	d.fillLengths()
	d.fillCosts()
	d.useEquipment(options)

	n := &networks.Network{Name: Prose(textfile.Clean(d.Name)), Source: Prose(d.Source), Note: Prose(d.Note), InstalledCost: measure.Tidy(d.InstalledCost)}
	for _, node := range d.Nodes {
		n.Nodes = append(n.Nodes, node.Node)
	}
	for _, link := range d.Links {
		n.Spans = append(n.Spans, link.Span)
	}
	for _, group := range d.Groups {
		n.RiskGroups = append(n.RiskGroups, group.RiskGroup)
	}
	d.addPlanning(n, options.Scale)
	return d.finish(n.WithNodesPlaced(), options.Scale)
}

// DemandsFor returns a copy of a valid network with the draft's demands in
// place of its own, and without the working and spare that they led to.
func (d *Draft) DemandsFor(n *networks.Network, scale Scale) (*networks.Network, error) {
	d.nameNodes()
	d.Nodes, d.Links, d.Groups = nil, nil, nil
	n = n.Clone()
	for k := range n.Spans {
		n.Spans[k].Working, n.Spans[k].Spare = nil, nil
	}
	return d.finish(n, scale)
}

func (d *Draft) finish(n *networks.Network, scale Scale) (*networks.Network, error) {
	names := d.newSpeller(d.Aliases)
	for _, node := range n.Nodes {
		names.learn(node.ID)
	}
	names.ignoreLeadingZeros()
	for i := range d.Demands {
		names.respell(&d.Demands[i].From)
		names.respell(&d.Demands[i].To)
	}
	d.checkBareNumbers()
	n.FirstYear = cmp.Or(d.settleYears(), d.FirstYear, n.FirstYear)
	d.dropLocalDemands()
	d.convertDemands(scale)
	if !d.SeparateDemands {
		d.mergeDemands()
	}
	n.Demands = d.countUnits(scale)
	n.ValidateAt(d.locate, &d.Errs)
	if err := d.Errs.Err(); err != nil {
		return nil, err
	}
	return n, nil
}

func (d *Draft) locate(list string, index int, _ string) textfile.Place {
	switch {
	case list == "nodes" && index < len(d.Nodes):
		return d.Nodes[index].Place
	case list == "spans" && index < len(d.Links):
		return d.Links[index].Place
	case list == "equipment" && index < len(d.Items):
		return d.Items[index].Place
	case list == "demands":
		return d.Demands[index].Place
	case list == "risk_groups" && index < len(d.Groups):
		return d.Groups[index].Place
	}
	return textfile.Place{}
}
