package networks

import (
	"fmt"
	"strings"

	"github.com/spanplan/spanplan/networks/textfile"
)

// Class is a demand's quality of protection. The zero value is Gold.
type Class int

// The service classes.
const (
	Gold     Class = iota // survives any one cut
	Platinum              // survives any two cuts
	Silver                // restored if spare is left
	Bronze                // never restored
	Economy               // never restored, and may be seized as spare
)

var classNames = [...]string{Gold: "gold", Platinum: "platinum", Silver: "silver", Bronze: "bronze", Economy: "economy"}

// Classes lists every class, best protected first.
func Classes() []Class { return []Class{Platinum, Gold, Silver, Bronze, Economy} }

// String returns the name that files and flags use.
func (c Class) String() string {
	if c < 0 || int(c) >= len(classNames) {
		return fmt.Sprintf("class(%d)", int(c))
	}
	return classNames[c]
}

// MarshalText writes the class's name.
func (c Class) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText reads a class's name, in any case. An empty name is Gold.
func (c *Class) UnmarshalText(text []byte) error {
	for class, name := range classNames {
		if strings.EqualFold(name, string(text)) || len(text) == 0 {
			*c = Class(class)
			return nil
		}
	}
	return fmt.Errorf("unknown class %q: %s", text, textfile.Suggest(string(text), classNames[:], "use platinum, gold, silver, bronze or economy"))
}
