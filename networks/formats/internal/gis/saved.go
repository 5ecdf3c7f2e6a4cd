package gis

import (
	"encoding/json"
	"strings"

	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/formats/internal/draft"
	"github.com/spanplan/spanplan/networks/textfile"
)

// SavedName is the name under which a map that spanplan wrote holds what cannot be drawn.
const SavedName = "spanplan"

// saved is what a map needs, besides its features, to read back as the same network.
type saved struct {
	// Results names the attributes that describe a design, and are not read.
	Results []string `json:"results,omitempty"`
	// RiskGroups has the order, the failure rates and the exact names that the spans' attributes lack.
	RiskGroups []networks.RiskGroup `json:"risk_groups,omitempty"`
	// Network is the network file without its nodes, spans and risk groups.
	Network json.RawMessage `json:"network"`

	rest    textfile.Value // Network, as it was read
	written map[string]string
	spansOf map[string][]string // the spans that a cable whose groups are unchanged has become
}

func save(n *networks.Network, results []string) (*saved, error) {
	rest := *n
	rest.RiskGroups = nil
	text, err := json.Marshal(struct {
		FormatVersion int `json:"format_version"`
		*networks.Network
		Nodes *int `json:"nodes,omitempty"` // these two hide the network's
		Spans *int `json:"spans,omitempty"`
	}{FormatVersion: networks.FormatVersion, Network: &rest})
	return &saved{Results: results, RiskGroups: n.RiskGroups, Network: text}, err
}

// groupsOfSpans gives each span's attribute "risk_groups".
func groupsOfSpans(groups []networks.RiskGroup) map[string]string {
	names := map[string][]string{}
	for _, group := range groups {
		for _, id := range group.Spans {
			names[id] = append(names[id], group.ID)
		}
	}
	texts := map[string]string{}
	for id := range names {
		texts[id] = strings.Join(names[id], "; ")
	}
	return texts
}

// Restore takes what a map holds under SavedName.
func (m *Map) Restore(v textfile.Value) error {
	s := &saved{rest: v.Field("network"), spansOf: map[string][]string{}}
	if err := json.Unmarshal([]byte(v.String()), s); err != nil || !s.rest.IsObject() {
		return v.Place().Errorf("the %q data, which holds the demands, is damaged: remove it, or write the map again", SavedName)
	}
	s.written, m.saved = groupsOfSpans(s.RiskGroups), s
	return nil
}

// wrote reports whether spanplan wrote a feature, whose id then stands exactly as it is.
func (p *plan) wrote(f Feature) bool { return p.saved != nil && f.Attributes.Get("id") != "" }

// keepGroups lets the saved groups speak for a span, unless somebody has edited its attribute.
func (s *saved) keepGroups(c *cable, link *draft.Link) {
	if s != nil && c.groups == s.written[c.name] {
		link.Groups, s.spansOf[c.name] = nil, append(s.spansOf[c.name], link.ID)
	}
}

func (s *saved) addGroups(d *draft.Draft) {
	if s == nil {
		return
	}
	for _, group := range s.RiskGroups {
		var spans []string
		for _, id := range group.Spans {
			if len(spans) <= networks.MaxGroupMembers {
				spans = append(spans, s.spansOf[id]...)
			}
		}
		if group.Spans = spans; len(spans) > 0 {
			d.AddGroup(draft.Group{RiskGroup: group, Place: s.rest.Place()})
		} else {
			d.Listf(group.ID, "left out the risk groups whose spans have all been edited or removed")
		}
	}
}

// IsSaved reports whether spanplan wrote the map.
func (m *Map) IsSaved() bool { return m.saved != nil }

// SavedNetwork returns the network file without its nodes and spans, if spanplan wrote the map.
func (m *Map) SavedNetwork() textfile.Value {
	if m.saved == nil {
		return textfile.Value{}
	}
	return m.saved.rest
}

// Complete returns the network that was drawn, with all that was saved beside it.
func (m *Map) Complete(drawn *networks.Network) (*networks.Network, error) {
	parts, err := json.Marshal(networks.Network{Nodes: drawn.Nodes, Spans: drawn.Spans, RiskGroups: drawn.RiskGroups})
	if err != nil {
		return nil, err
	}
	// One network file is made of the two, with the saved part on the lines where it stood.
	rest := m.saved.rest.String()[1:]
	if strings.TrimSpace(rest) != "}" {
		rest = "," + rest
	}
	root, err := textfile.ParseJSON(strings.Repeat("\n", m.saved.rest.Place().Line-1) + string(parts[:len(parts)-1]) + rest)
	if err != nil {
		return nil, err
	}
	return networks.FromJSON(root)
}
