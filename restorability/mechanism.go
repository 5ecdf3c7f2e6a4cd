package restorability

import (
	"fmt"
	"strings"
)

// Mechanism is the way in which a mesh network reacts to overlapping failures.
// Every mechanism may use any route, whatever limits the design was made under.
type Mechanism int

// The mechanisms, from the least adaptive to the most. The first three are
// Models 1 to 3 of Clouqueur's thesis (2004).
const (
	// Static follows each span's single-failure plan. Routes that a later
	// failure cuts are lost and keep their spare, and a later plan is cut back
	// to the spare that is left.
	Static Mechanism = iota
	// PartlyAdaptive reroutes all that a failed span carried, restoration
	// paths included, between that span's ends. To reroute is to fill the
	// shortest route that has spare left, then the next, and so on.
	PartlyAdaptive
	// FullyAdaptive reroutes a failed span's working units, then releases the
	// restoration paths that it carried and reroutes those from end to end.
	FullyAdaptive
	// Optimal restores the most whole units that fit together.
	Optimal
)

var mechanismNames = [...]string{"static", "partly_adaptive", "fully_adaptive", "optimal"}

// Mechanisms lists every mechanism, the least adaptive first.
func Mechanisms() []Mechanism { return []Mechanism{Static, PartlyAdaptive, FullyAdaptive, Optimal} }

func (m Mechanism) validate() error {
	if m < Static || m > Optimal {
		return fmt.Errorf("unknown mechanism %d", int(m))
	}
	return nil
}

// String returns the name that flags and JSON use.
func (m Mechanism) String() string {
	if m.validate() != nil {
		return fmt.Sprintf("mechanism(%d)", int(m))
	}
	return mechanismNames[m]
}

// MarshalText writes the mechanism's name.
func (m Mechanism) MarshalText() ([]byte, error) { return []byte(m.String()), m.validate() }

// UnmarshalText reads a mechanism's name, with underscores or hyphens.
func (m *Mechanism) UnmarshalText(text []byte) error {
	for mechanism, name := range mechanismNames {
		if name == strings.ReplaceAll(string(text), "-", "_") {
			*m = Mechanism(mechanism)
			return nil
		}
	}
	return fmt.Errorf("unknown mechanism %q: use static, partly_adaptive, fully_adaptive or optimal", text)
}
