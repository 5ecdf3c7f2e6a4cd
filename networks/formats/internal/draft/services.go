package draft

import (
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
)

// protectionWords has what operators call each protection, in lower case and without spaces or hyphens.
var protectionWords = map[networks.Protection][]string{
	networks.Unprotected: strings.Fields("none unprotected no 1+0 0+1 noprotection notprotected"),
	networks.Dedicated:   strings.Fields("1+1 dedicated dpp sncp 1plus1 1+1protected 1+1protection 1+1dedicated dedicated1+1 dedicatedprotection"),
	networks.Shared:      strings.Fields("shared sbpp smp 1:n sharedbackup sharedmesh sharedprotection"),
	networks.Restored:    strings.Fields("restored restoration restore restorable reroute rerouted pathrestoration 1+r"),
}

// readProtection also takes a class, which a column of that name may hold.
func (r Record) readProtection(service *networks.Demand) {
	text := r.Name("protection")
	word := strings.NewReplacer(" ", "", "-", "").Replace(strings.TrimLeft(Fold(text), "="))
	for protection, words := range protectionWords {
		if slices.Contains(words, word) {
			service.Protection = protection
			return
		}
	}
	var class networks.Class
	switch {
	case IsBlank(text):
	case class.UnmarshalText([]byte(text)) != nil:
		r.Draft.Errs.Addf(r.Place, "%v", service.Protection.UnmarshalText([]byte(text)))
	case r.Name("class") == "":
		service.Class = class
	}
}
