package draft

import (
	"maps"
	"slices"

	"github.com/spanplan/spanplan/networks"
)

// settleYears turns the years that the demands give into forecasts, and returns the first, if it is a calendar year.
func (d *Draft) settleYears() (firstYear int) {
	d.joinYearRows()
	years := slices.Sorted(maps.Keys(d.Years))
	if len(years) == 0 || len(d.Demands) == 0 {
		return 0
	}
	first, last := years[0], years[len(years)-1]
	if last-first >= networks.MaxYears {
		d.Errs.Addf(d.Demands[0].Place, "the years run from %d to %d, over the limit of %d: remove some, and number them all in one way", first, last, networks.MaxYears)
		return 0
	}
	for i := range d.Demands {
		d.fillYears(&d.Demands[i], first)
	}
	d.dropEmptyDemands()
	if first < 2000 || first == last {
		return 0
	}
	d.Notef("read the traffic of each year from %d to %d; only 'spanplan plan' looks past the first", first, last)
	return first
}

// fillYears starts a demand in the first year that it gives, and draws a straight line between two that it gives.
func (d *Draft) fillYears(demand *Demand, first int) {
	given := slices.Sorted(maps.Keys(demand.ByYear))
	if len(given) == 0 {
		return
	}
	traffic := make([]float64, given[len(given)-1]-first+1)
	for k, year := range given {
		traffic[year-first] = demand.ByYear[year]
		if k == 0 {
			continue
		}
		before := given[k-1]
		for between := before + 1; between < year; between++ {
			share := float64(between-before) / float64(year-before)
			traffic[between-first] = (1-share)*demand.ByYear[before] + share*demand.ByYear[year]
			d.Notef("took a straight line for the years that lie between two with traffic")
		}
	}
	if len(traffic) > 1 && d.Years[first+len(traffic)] {
		d.Notef("where a demand's last years are empty, it stays as it last was; write 0 for one that ends")
	}
	demand.Traffic, demand.Later, demand.ByYear = traffic[0], traffic[1:], nil
}

// joinYearRows makes one demand of the rows that give it in different years.
// If no demand has two, the years are only dates on the rows.
func (d *Draft) joinYearRows() {
	if !slices.ContainsFunc(d.Demands, func(demand Demand) bool { return demand.Year != nil }) {
		return
	}
	var joined []Demand
	position, years, repeats := map[way]int{}, map[int]bool{}, false
	for _, demand := range d.Demands {
		if demand.Year == nil {
			joined = append(joined, demand)
			continue
		}
		i, begun := position[demand.way()]
		if !begun {
			demand.ByYear = map[int]float64{}
			i, position[demand.way()], joined = len(joined), len(joined), append(joined, demand)
		}
		joined[i].ByYear[*demand.Year] += demand.Traffic
		joined[i].InGbps = joined[i].InGbps || demand.InGbps
		years[*demand.Year], repeats = true, repeats || len(joined[i].ByYear) > 1
	}
	if repeats {
		d.Demands, d.Years = joined, years
		return
	}
	d.dropEmptyDemands()
	d.Notef("no demand is given for two years, so all of them count from the start")
}

func (d *Draft) dropEmptyDemands() {
	d.Demands = slices.DeleteFunc(d.Demands, func(demand Demand) bool {
		if demand.OwnRow && !demand.hasTraffic() {
			d.NoteEmpty(demand.Service.ID, demand.From, demand.To)
		}
		return !demand.hasTraffic()
	})
}

func (demand Demand) hasTraffic() bool {
	return demand.Traffic != 0 || slices.ContainsFunc(demand.Later, func(traffic float64) bool { return traffic != 0 })
}

// combine joins the traffic of another demand to this one's, year by year.
func (demand *Demand) combine(other Demand, join func(a, b float64) float64) {
	in := func(d Demand, year int) float64 {
		if year = min(year, len(d.Later)); year > 0 {
			return d.Later[year-1]
		}
		return d.Traffic
	}
	var later []float64
	for year := 1; year <= max(len(demand.Later), len(other.Later)); year++ {
		later = append(later, join(in(*demand, year), in(other, year)))
	}
	demand.Traffic, demand.Later = join(demand.Traffic, other.Traffic), later
}
