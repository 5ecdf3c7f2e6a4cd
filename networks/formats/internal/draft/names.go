package draft

import (
	"cmp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/spanplan/spanplan/networks/textfile"
)

// Fold makes one name of those that differ only in case, in the width of their
// letters or by a final full stop.
func Fold(name string) string {
	return strings.TrimSuffix(strings.ToLower(norm.NFKC.String(name)), ".")
}

// speller brings the names in a table to the spelling of the known ones.
type speller struct {
	draft    *Draft
	known    map[string]bool
	aliases  map[string]string
	byFold   map[string]string // "" where two known names fold alike
	byNumber map[string]string // likewise
	// Each kind of change is noted once.
	changed, aliased bool
}

func (d *Draft) newSpeller(aliases map[string]string) *speller {
	return &speller{draft: d, aliases: aliases, known: map[string]bool{}, byFold: map[string]string{}}
}

func (s *speller) learn(name string) {
	if _, taken := s.byFold[Fold(name)]; taken && !s.known[name] {
		s.byFold[Fold(name)] = ""
	} else if !taken {
		s.byFold[Fold(name)] = name
	}
	s.known[name] = true
}

// ignoreLeadingZeros lets 7 stand for 007, which a spreadsheet makes of it, where no other name could be meant.
func (s *speller) ignoreLeadingZeros() {
	s.byNumber = map[string]string{}
	for name := range s.known {
		if _, taken := s.byNumber[withoutZeros(name)]; taken {
			s.byNumber[withoutZeros(name)] = ""
		} else {
			s.byNumber[withoutZeros(name)] = name
		}
	}
}

func withoutZeros(name string) string {
	if name != "" && strings.Trim(name, "0123456789") == "" {
		return "0" + strings.TrimLeft(name, "0")
	}
	return name
}

// respell reports whether the name is, or has now become, a known one.
func (s *speller) respell(name *string) bool {
	if id := s.aliases[*name]; id != "" && !s.known[*name] && s.known[id] {
		if !s.aliased {
			s.draft.Notef("took %.40q for the site %.40q, and likewise any site's other names and codes", *name, id)
		}
		*name, s.aliased = id, true
	}
	if s.known[*name] || !s.draft.Typed {
		return s.known[*name]
	}
	known := cmp.Or(s.byFold[Fold(*name)], s.byNumber[withoutZeros(*name)])
	if known == "" {
		return false
	}
	if !s.changed {
		s.draft.Notef("took %.40q for %.40q, and likewise any other name that differs only so", *name, known)
	}
	*name, s.changed = known, true
	return true
}

// AddAlias lets another name, such as a site's code, stand for a node.
func (d *Draft) AddAlias(name, node string) {
	if other, taken := d.Aliases[name]; taken && other != node {
		node = ""
	}
	if !IsBlank(name) {
		d.Aliases[name] = node
	}
}

// settleEnds respells the ends of links. Without a list of nodes, each new end is a node.
func (d *Draft) settleEnds() {
	names, infer := d.newSpeller(d.Aliases), len(d.Nodes) == 0
	for _, node := range d.Nodes {
		names.learn(node.Key)
	}
	for k := range d.Links {
		link := &d.Links[k]
		for _, end := range []*string{&link.From, &link.To} {
			if !names.respell(end) && infer && *end != "" {
				names.learn(*end)
				d.Nodes = append(d.Nodes, Node{Key: *end, Place: link.Place})
			}
		}
	}
}

// KnownSites returns a test of whether a name is that of a node, or of an end of a link, so far.
func (d *Draft) KnownSites() func(name string) bool {
	known := map[string]bool{}
	for _, id := range d.Sites {
		known[Fold(id)] = true
	}
	for _, node := range d.Nodes {
		known[Fold(node.Key)] = true
	}
	for _, link := range d.Links {
		known[Fold(link.From)], known[Fold(link.To)] = true, true
	}
	return func(name string) bool { return known[Fold(name)] }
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

// NodeIDs returns the ids that the nodes will have.
func (d *Draft) NodeIDs() (ids []string) {
	d.settleNodes()
	for _, node := range d.Nodes {
		ids = append(ids, node.ID)
	}
	return ids
}

func (d *Draft) settleNodes() {
	if !d.nodesSettled {
		d.settleEnds()
		d.nameNodes()
	}
	d.nodesSettled = true
}
