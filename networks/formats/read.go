package formats

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/formats/internal/net2plan"
	"github.com/spanplan/spanplan/networks/formats/internal/tabular"
	"github.com/spanplan/spanplan/networks/textfile"
)

var errNotSNDlib = errors.New("--sndlib-problem goes only with a file in SNDlib's native or XML format: give one, or leave it out")

// Read reads a network in any format. One that has no name takes the file's.
func Read(file File, options Options) (Result, error) {
	if err := options.check(); err != nil {
		return Result{}, err
	}
	d := draft.New(options.Columns.lexicon())
	d.BuildCostPerKm = options.BuildCostPerKm
	s, err := open(file, options, d)
	if err == nil && options.SNDlib != nil && s.format != SNDlib && s.format != SNDlibXML {
		err = errNotSNDlib
	}
	if err == nil {
		err = s.fillNetwork(options)
	}
	if err != nil {
		return Result{}, textfile.InFile(file.Name, err)
	}
	result, err := s.build(options)
	if err != nil {
		return Result{}, err
	}
	if n := result.Network; n.Name == "" && file.Name != "" {
		n.Name = draft.Prose(textfile.Clean(strings.TrimSuffix(filepath.Base(file.Name), filepath.Ext(file.Name))))
	}
	if s.format == JSON || d.Typed || s.format == EdgeList || s.format == PyNTM {
		noteLikelyTypos(result.Network, d)
	}
	result.Format, result.Notes = s.format, d.Notes()
	return result, nil
}

// Apply is Read for a valid network that is already in hand: it applies the
// options that bear on demands, to a copy.
func Apply(n *networks.Network, options Options) (Result, error) {
	if err := options.check(); err != nil {
		return Result{}, err
	}
	if options.SNDlib != nil {
		return Result{}, errNotSNDlib
	}
	s := &source{whole: n, draft: draft.New(options.Columns.lexicon())}
	result, err := s.build(options)
	result.Format, result.Notes = JSON, s.draft.Notes()
	return result, err
}

// ReadDemands returns a copy of a valid network with the demands of a file in
// place of its own. The file may be a table, or a network in any format.
func ReadDemands(n *networks.Network, file File, options Options) (Result, error) {
	if err := options.check(); err != nil {
		return Result{}, err
	}
	s := &source{whole: n, draft: draft.New(options.Columns.lexicon())}
	demands, err := s.openDemands(file, options)
	if err != nil {
		return Result{}, err
	}
	result, err := s.buildWith(demands, options)
	return Result{Network: result.Network, Format: demands.format, Notes: result.DemandNotes}, err
}

// InUnits returns a copy of a valid network whose demands, taken as traffic,
// are rounded up to whole units that each carry unit.
func InUnits(n *networks.Network, unit float64) (Result, error) {
	return Apply(n, Options{Unit: unit})
}

// build makes the network, with Options.NewDemands if there are any.
func (s *source) build(options Options) (result Result, err error) {
	if options.NewDemands == nil {
		return s.buildWith(s, options)
	}
	options.Format = "" // it is the network's
	demands, err := s.openDemands(*options.NewDemands, options)
	if err != nil {
		return Result{}, err
	}
	return s.buildWith(demands, options)
}

// openDemands reads a file of demands for the nodes of s.
func (s *source) openDemands(file File, options Options) (*source, error) {
	d := draft.New(s.draft.Lexicon)
	if d.Sites = s.draft.NodeIDs(); s.whole != nil {
		for _, node := range s.whole.Nodes {
			d.Sites = append(d.Sites, node.ID)
		}
	}
	d.Aliases = s.draft.Aliases
	demands, err := open(file, options, d)
	if err == nil {
		err = demands.fill(tabular.Demands, options)
	}
	if err == nil && len(d.Demands) == 0 && d.Errs.Err() == nil {
		err = errors.New("found no demands: list them as from,to,units, or as a matrix")
	}
	if err == nil && demands.format == Net2Plan {
		err = net2plan.MatchByPosition(d)
	}
	return demands, textfile.InFile(file.Name, err)
}

// buildWith settles the unit for both sources at once, since either may state one.
func (s *source) buildWith(demands *source, options Options) (Result, error) {
	if options.SkipDemands = options.SkipDemands || demands != s; options.SkipDemands {
		s.draft.ForgetDemands()
		s.draft.DemandsToCome = true
	}
	if s.whole != nil {
		s.draft.Adopt(s.whole)
	}
	scale, err := options.scale(s.draft, demands.draft)
	n := s.whole
	switch {
	case err != nil:
	case n == nil:
		n, err = s.draft.Build(options.forDraft(scale))
	case !options.SkipDemands && options.Unit != 0 && (options.Unit != 1 || options.UnitRate != ""):
		n, err = inUnits(s.draft.Recount(n, scale), scale, s.draft)
	default:
		n, err = s.draft.Recount(n, scale), s.draft.Errs.Err()
	}
	if err != nil {
		return Result{}, textfile.InFile(s.Name, err)
	}
	result := Result{Network: n}
	if demands != s {
		if n.GivesWorking() {
			demands.draft.Notef("the demands have changed, so the working and spare units that the spans give are not used")
		}
		if result.Network, err = demands.draft.DemandsFor(n, scale); err != nil {
			return Result{}, textfile.InFile(demands.Name, err)
		}
		result.DemandNotes = demands.draft.Notes()
	}
	if err := s.draft.Lexicon.CheckUsed(); err != nil {
		return Result{}, err
	}
	return result, nil
}

func inUnits(n *networks.Network, scale draft.Scale, d *draft.Draft) (*networks.Network, error) {
	d.SeparateDemands = true
	for _, demand := range n.Demands {
		d.AddDemand(draft.DemandOf(demand))
	}
	if n.GivesWorking() && n.TrafficUnit == "" && len(n.Equipment) == 0 {
		d.Notef("--unit applies to the demands, and not to the working units that the spans give")
	}
	scaled, err := d.DemandsFor(n, scale)
	if err == nil {
		scaled.Spans = slices.Clone(n.Spans)
	}
	return scaled, err
}
