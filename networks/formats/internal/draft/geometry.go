package draft

import (
	"slices"

	"github.com/paulmach/orb"

	"github.com/spanplan/spanplan/networks/formats/internal/measure"
	"github.com/spanplan/spanplan/networks/formats/internal/shape"
	"github.com/spanplan/spanplan/networks/formats/table"
	"github.com/spanplan/spanplan/networks/internal/sphere"
)

// geometry reads a span's route from well-known text. A span that has its length
// can do without one that is of no use.
func (r Record) geometry(hasLength bool) orb.LineString {
	text := r.Name("geometry")
	if IsBlank(text) {
		return nil
	}
	line, err := shape.ParseLine(text)
	switch {
	case err == nil:
	case hasLength || !shape.IsWKT(text):
		r.Draft.Listf(r.label(), "ignored geometries that are not a LINESTRING in longitude and latitude, on these spans")
	default:
		r.Draft.Errs.Addf(r.Place, "%v", err)
	}
	return line
}

// measureGeometries gives a link without a length that of its route.
func (d *Draft) measureGeometries() {
	measured := 0
	for k := range d.Links {
		if link := &d.Links[k]; !link.HasLength && len(link.Geometry) > 0 {
			link.Length, link.HasLength = sphere.ToMetre(sphere.Length(link.Geometry)), true
			measured++
		}
	}
	if measured > 0 {
		d.Notef("took the km along the drawn line for the length of %s", Count(measured, "span"))
	}
}

// Part returns a share of a link. Its capacity is that of the whole, and its
// length, prices and rate of failure are in proportion.
func (l Link) Part(share float64) Link {
	if share == 1 {
		return l
	}
	of := func(whole float64) float64 { return measure.Tidy(whole * share) }
	l.Length, l.Cost, l.costPerGbps = sphere.ToMetre(l.Length*share), of(l.Cost), of(l.costPerGbps)
	if l.BuildCost != nil {
		l.BuildCost = new(of(*l.BuildCost))
	}
	if share > 0 {
		l.MTBFHours = measure.Tidy(l.MTBFHours / share)
	}
	l.Modules, l.rateModules = slices.Clone(l.Modules), slices.Clone(l.rateModules)
	for i := range l.Modules {
		l.Modules[i].Cost = of(l.Modules[i].Cost)
	}
	for i := range l.rateModules {
		l.rateModules[i].Cost = of(l.rateModules[i].Cost)
	}
	return l
}

// IsOutOfService reports whether a status says that something is planned or retired.
func IsOutOfService(status string) bool {
	word := table.Heading(status)
	return slices.Contains(planned, word) || slices.Contains(retired, word)
}

// Without returns the attributes whose names are not unwanted.
func (a *Attributes) Without(unwanted func(name string) bool) *Attributes {
	var kept Attributes
	for i, name := range a.names {
		if !unwanted(name) {
			kept.names, kept.values = append(kept.names, name), append(kept.values, a.values[i])
		}
	}
	return &kept
}

// Names lists the attributes that are set.
func (a *Attributes) Names() []string { return a.names }
