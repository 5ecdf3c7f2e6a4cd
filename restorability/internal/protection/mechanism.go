package protection

import (
	"fmt"
	"strings"
)

// Mechanism is the way in which a mesh network reacts to overlapping failures.
// Every mechanism may use any route, whatever limits the design was made under.
type Mechanism int

// The mechanisms, which package restorability describes.
const (
	Static Mechanism = iota
	PartlyAdaptive
	FullyAdaptive
	Optimal
)

var mechanismNames = [...]string{"static", "partly_adaptive", "fully_adaptive", "optimal"}

// CheckMechanism refuses a value that is none of the mechanisms.
func CheckMechanism(m Mechanism) error {
	if m < Static || m > Optimal {
		return fmt.Errorf("unknown mechanism %d", int(m))
	}
	return nil
}

// String returns the name that flags and JSON use.
func (m Mechanism) String() string {
	if CheckMechanism(m) != nil {
		return fmt.Sprintf("mechanism(%d)", int(m))
	}
	return mechanismNames[m]
}

// MarshalText writes the mechanism's name.
func (m Mechanism) MarshalText() ([]byte, error) { return []byte(m.String()), CheckMechanism(m) }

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
