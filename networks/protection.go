package networks

import (
	"fmt"
	"strings"

	"github.com/spanplan/spanplan/networks/textfile"
)

// Protection is how a demand recovers between its own two ends. The empty
// Protection leaves that to the model.
type Protection string

// The kinds of protection.
const (
	Unprotected Protection = "none"     // stays down
	Dedicated   Protection = "1+1"      // a copy always runs on a backup route
	Shared      Protection = "shared"   // a fixed backup route is lit on failure, over shared spare
	Restored    Protection = "restored" // rerouted over shared spare, as each failure allows
)

var protectionNames = []string{string(Unprotected), string(Dedicated), string(Shared), string(Restored)}

// UnmarshalText reads a protection's name, in any case.
func (p *Protection) UnmarshalText(text []byte) error {
	read := Protection(strings.ToLower(string(text)))
	if err := read.check(); err != nil {
		return err
	}
	*p = read
	return nil
}

func (p Protection) check() error {
	switch p {
	case "", Unprotected, Dedicated, Shared, Restored:
		return nil
	}
	return fmt.Errorf("unknown protection %.80q: %s", p, textfile.Suggest(string(p), protectionNames, "use none, 1+1, shared or restored"))
}

// HasBackup reports whether the recovery route is fixed in advance.
func (p Protection) HasBackup() bool { return p == Dedicated || p == Shared }
