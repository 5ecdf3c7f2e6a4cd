package draft

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/textfile"
)

// Options are the user's answers to what a file leaves open.
type Options struct {
	// Unit is the traffic that one unit of capacity carries. It is above zero.
	Unit float64
	// Geographic and MergeOpposite are nil where the file is to decide.
	Geographic, MergeOpposite  *bool
	LinkModules, LinkInstalled bool
}

// Build returns the valid network that the draft describes, or all its mistakes.
func (d *Draft) Build(options Options) (*networks.Network, error) {
	if d.Overflow() != nil || len(d.Links) == 0 && d.Errs.Err() != nil {
		return nil, &d.Errs
	}
	d.settleEnds()
	d.nameNodes()
	d.settleCoordinates(options.Geographic)
	d.dropLoops()
	reverses := d.mergeOpposites(options.MergeOpposite)
	d.nameSpans()
	d.joinGroups(reverses)
	d.fillLengths()
	d.fillCosts()
	d.useEquipment(options)

	n := &networks.Network{Name: Prose(textfile.Clean(d.Name)), Source: Prose(d.Source), Note: Prose(d.Note)}
	for _, node := range d.Nodes {
		n.Nodes = append(n.Nodes, node.Node)
	}
	for _, link := range d.Links {
		n.Spans = append(n.Spans, link.Span)
	}
	for _, group := range d.Groups {
		n.RiskGroups = append(n.RiskGroups, group.RiskGroup)
	}
	return d.finish(n, options.Unit)
}

// DemandsFor returns a copy of a valid network with the draft's demands in
// place of its own, and without the working and spare that they led to.
func (d *Draft) DemandsFor(n *networks.Network, unit float64) (*networks.Network, error) {
	d.nameNodes()
	d.Nodes, d.Links, d.Groups = nil, nil, nil
	n = n.Clone()
	for k := range n.Spans {
		n.Spans[k].Working, n.Spans[k].Spare = nil, nil
	}
	return d.finish(n, unit)
}

func (d *Draft) finish(n *networks.Network, unit float64) (*networks.Network, error) {
	names := d.newSpeller()
	for _, node := range n.Nodes {
		names.learn(node.ID)
	}
	for i := range d.Demands {
		names.respell(&d.Demands[i].From)
		names.respell(&d.Demands[i].To)
	}
	d.dropLocalDemands()
	if !d.SeparateDemands {
		d.mergeDemands()
	}
	n.Demands = d.countUnits(unit)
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
	case list == "demands":
		return d.Demands[index].Place
	case list == "risk_groups" && index < len(d.Groups):
		return d.Groups[index].Place
	}
	return textfile.Place{}
}

// Prose replaces the control characters that a description may not hold.
func Prose(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return ' '
		}
		return r
	}, strings.TrimSpace(text))
}

// nameNodes gives each node its label as its id, made unique by its key if need be.
func (d *Draft) nameNodes() {
	uses := map[string]int{}
	for _, node := range d.Nodes {
		uses[cmp.Or(node.ID, node.Key)]++
	}
	names := map[string]string{}
	var shared []string
	for i := range d.Nodes {
		node := &d.Nodes[i]
		if earlier, repeated := names[node.Key]; repeated {
			node.ID = earlier // for validation to refuse
			continue
		}
		if uses[node.ID] > 1 && node.ID != node.Key && node.ID != "" {
			node.ID = textfile.Clean(node.ID + " #" + node.Key)
			shared = append(shared, node.ID)
		}
		node.ID = cmp.Or(node.ID, node.Key)
		names[node.Key] = node.ID
	}
	if len(shared) > 0 {
		d.Notef("added the id to %s whose label is not unique: %s", Count(len(shared), "node"), Some(shared))
	}
	for k := range d.Links {
		link := &d.Links[k]
		link.From, link.To = cmp.Or(names[link.From], link.From), cmp.Or(names[link.To], link.To)
	}
	for i := range d.Demands {
		demand := &d.Demands[i]
		demand.From, demand.To = cmp.Or(names[demand.From], demand.From), cmp.Or(names[demand.To], demand.To)
	}
}

// settleCoordinates decides whether X and Y are degrees. Pixels give
// themselves away by being out of range, or all whole.
func (d *Draft) settleCoordinates(geographic *bool) {
	placed, inRange, whole := false, true, true
	for _, node := range d.Nodes {
		if node.X != nil && node.Y != nil && node.Lon == nil {
			placed = true
			inRange = inRange && math.Abs(*node.X) <= 180 && math.Abs(*node.Y) <= 90
			whole = whole && *node.X == math.Trunc(*node.X) && *node.Y == math.Trunc(*node.Y)
		}
	}
	if geographic == nil && placed && d.MaybeGeographic {
		geographic = new(inRange && !whole)
		switch {
		case !slices.ContainsFunc(d.Links, func(l Link) bool { return !l.HasLength }):
		case *geographic:
			d.Notef("took the coordinates for longitude and latitude; if they are not, give --coordinates plane")
		case inRange:
			d.Notef("took the coordinates for points on a plane; if they are degrees, give --coordinates geographic")
		}
	}
	for i := range d.Nodes {
		if node := &d.Nodes[i]; orZero(geographic) && node.Lon == nil {
			node.Lon, node.Lat, node.X, node.Y = node.X, node.Y, nil, nil
		}
	}
}

func (d *Draft) fillLengths() {
	nodes := map[string]networks.Node{}
	for _, node := range d.Nodes {
		nodes[node.ID] = node.Node
	}
	var lengths []float64
	var unknown []*Link
	measured, zeros, measure := 0, 0, "the straight line"
	for k := range d.Links {
		link := &d.Links[k]
		if !link.HasLength {
			from, to := nodes[link.From], nodes[link.To]
			distance, known := networks.Distance(from, to)
			if !known {
				unknown = append(unknown, link)
				continue
			}
			if link.Length, measured = distance, measured+1; from.Lon != nil && to.Lon != nil {
				measure = "great-circle km"
			}
		}
		if link.Length > 0 {
			lengths = append(lengths, link.Length)
		} else if link.Length == 0 && !link.HasCost {
			zeros++
		}
	}
	if measured > 0 {
		d.Notef("took %s from end to end for the length of %s", measure, Count(measured, "span"))
	}
	if zeros > 0 {
		d.Notef("%s of length 0, where capacity costs nothing", Count(zeros, "span"))
	}
	d.guessLengths(unknown, lengths, nodes)
}

// guessLengths avoids a length of 1 among kilometres, which would draw every route to it.
func (d *Draft) guessLengths(unknown []*Link, lengths []float64, nodes map[string]networks.Node) {
	if len(unknown) == 0 {
		return
	}
	guess, because := 1.0, ""
	if len(lengths) > 0 {
		slices.Sort(lengths)
		guess, because = lengths[len(lengths)/2], ", the median of the others"
	}
	d.Notef("gave %s with neither a length nor coordinates the length %v%s", Count(len(unknown), "span"), guess, because)
	for _, link := range unknown {
		link.Length = guess
		if d.Typed && len(lengths) > 0 && nodes[link.From].ID != "" && nodes[link.To].ID != "" {
			d.Errs.Addf(link.Place, "span %q has no length, though other spans do: give one", link.ID)
		}
	}
}

func (d *Draft) fillCosts() {
	var unpriced []string
	for k := range d.Links {
		if link := &d.Links[k]; !link.HasCost {
			link.Cost, unpriced = link.Length, append(unpriced, link.ID)
		}
	}
	if len(unpriced) > 0 && len(unpriced) < len(d.Links) {
		d.Notef("%s without a cost: a unit costs the length on %s", Count(len(unpriced), "span"), Some(unpriced))
	}
}

// useEquipment turns the links' own capacity and modules into whole units,
// rounding down, since what is rounded up would not fit.
func (d *Draft) useEquipment(options Options) {
	hasCapacity := slices.ContainsFunc(d.Links, func(l Link) bool { return l.Capacity != 0 })
	hasOffers := slices.ContainsFunc(d.Links, func(l Link) bool { return len(l.Offers) > 0 })
	if hasCapacity && !options.LinkInstalled {
		d.Notef("ignored the links' installed capacity; --link-installed uses it")
	}
	if hasOffers && !options.LinkModules {
		d.Notef("ignored the links' modules, so a unit costs a span's length; --link-modules uses them")
	}
	if !hasCapacity && options.LinkInstalled || !hasOffers && options.LinkModules {
		d.Notef("the links do not give the capacity or modules that --link-installed or --link-modules asks for")
	}
	units := func(traffic float64) int {
		return int(max(-1, min(math.Floor(traffic/options.Unit*(1+roundingSlack)), networks.MaxUnits+1)))
	}
	for k := range d.Links {
		link := &d.Links[k]
		if options.LinkInstalled && hasCapacity {
			link.Installed = units(link.Capacity)
		}
		if options.LinkModules && hasOffers {
			d.useOffers(link, units)
		}
	}
}

func (d *Draft) useOffers(link *Link, units func(float64) int) {
	cheapest := map[int]float64{}
	for _, offer := range link.Offers {
		size := units(offer.Capacity)
		if cost, offered := cheapest[size]; size != 0 && (!offered || offer.Cost < cost) {
			cheapest[size] = offer.Cost
		} else if size == 0 {
			d.Notef("left out the modules that are smaller than one --unit")
		}
	}
	for size, cost := range cheapest {
		link.Modules = append(link.Modules, networks.Module{Size: size, Cost: cost})
	}
	slices.SortFunc(link.Modules, func(a, b networks.Module) int { return a.Size - b.Size })
	switch {
	case len(link.Offers) == 0:
		link.MaxCapacity = new(max(link.Installed, 0))
		d.Notef("links that offer no module are held to their installed capacity")
	case len(link.Modules) == 0:
		d.Errs.Addf(link.Place, "link %q has no module as large as one unit: give a smaller --unit", link.ID)
	}
}
