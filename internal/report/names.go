package report

import (
	"slices"

	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/networks"
)

// ServiceKey tells one service from another.
type ServiceKey struct {
	ID, From, To, Class string
	Protection          networks.Protection
}

// KeyOf is the key of one of the checker's demands.
func KeyOf(d networks.Demand) ServiceKey {
	return ServiceKey{d.ID, d.From, d.To, d.Class.String(), d.Protection}
}

// Namer returns a function that names the services of some items. A name has the class if
// classes differ, and the protection if nothing else tells two services apart.
func Namer[T any](items []T, key func(T) ServiceKey) func(ServiceKey) string {
	classesDiffer := slices.ContainsFunc(items, func(item T) bool { return key(item).Class != key(items[0]).Class })
	alike := map[ServiceKey]int{}
	if slices.ContainsFunc(items, func(item T) bool { return key(item).Protection != key(items[0]).Protection }) {
		for _, item := range items {
			alike[key(item).withoutProtection()]++
		}
	}
	return func(k ServiceKey) string {
		name := study.DemandName(k.ID, k.From, k.To)
		if classesDiffer {
			name += ", " + k.Class
		}
		if alike[k.withoutProtection()] > 1 {
			name += ", protection " + string(k.Protection)
		}
		return name
	}
}

func (k ServiceKey) withoutProtection() ServiceKey {
	k.Protection = ""
	return k
}
