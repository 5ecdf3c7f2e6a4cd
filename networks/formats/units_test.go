package formats_test

import (
	"testing"

	"github.com/spanplan/spanplan/networks/formats"
)

// A mile is 1.609344 km, and a foot 0.3048 m.
func TestLengthsAreInKilometres(t *testing.T) {
	const line = "S01:P-Q:2 S02:Q-R:0.5"
	checkReadings(t, []reading{
		{name: "beside a measured span", file: sample(t, "length_m.csv"), nodes: sample(t, "sites.csv"), want: "S01:Ash-Birch:10 S02:Birch-Cedar:11.679 S03:Cedar-Ash:12", notes: one("from metres to km")},
		{name: "suffix", file: csv("from,to,length_m\nP,Q,2000\nQ,R,500\n"), want: line},
		{name: "words", file: csv("from,to,Route length in metres\nP,Q,2000\nQ,R,500\n"), want: line},
		{name: "camel case", file: csv("from,to,distanceMeters\nP,Q,2000\nQ,R,500\n"), want: line},
		{name: "after a slash", file: csv("from,to,Length/m\nP,Q,2000\nQ,R,500\n"), want: line},
		{name: "in the cells", file: csv("from;to;length\nP;Q;2,0 km\nQ;R;500m\n"), want: line},
		{name: "a cell overrules its heading", file: csv("from,to,km\nP,Q,2\nQ,R,500 m\n"), want: line},
		{name: "in a column", file: csv("from,to,Distance,Distance unit\nP,Q,2,Kilometers\nQ,R,500,Meters\n"), want: line},
		{name: "in a column with no heading", file: csv("from,to,length,\nP,Q,2,km\nQ,R,500,m\n"), want: line},
		{name: "in a second row", file: csv("from,to,length\n,,[m]\nP,Q,2000\nQ,R,500\n"), want: line},
		{name: "in a title", file: csv("All lengths in metres\nfrom,to,length\nP,Q,2000\nQ,R,500\n"), want: line, notes: one("All lengths in metres")},
		{name: "in a footnote", file: csv("from,to,length\nP,Q,2000\nQ,R,500\nNote: the lengths are in metres\n"), want: line},
		{name: "in a mapping", file: csv("from,to,Strecke\nP,Q,2000\nQ,R,500\n"), columns: one("Strecke=length (m)"), want: line},
		{name: "a multiple", file: csv("from,to,Length (100 m)\nP,Q,20\nQ,R,5\n"), want: line},
		{name: "a multiple in words", file: csv("from,to,Length (thousand km)\nP,Q,0.002\nQ,R,0.0005\n"), want: line},
		{name: "a unit and more", file: csv("from,to,Length (km x 2)\nP,Q,2\n"), notes: one(`did not take "x 2"`)},
		{name: "miles", file: csv("from,to,Route miles\nP,Q,100\n"), has: one("length:160.9344,")},
		{name: "feet", file: csv("from,to,Length [ft]\nP,Q,10000\n"), has: one("length:3.048,")},
		{name: "a graph's attribute", file: text("n.json", `{"links":[{"source":"P","target":"Q","length_m":2000},{"source":"Q","target":"R","length":500,"length_unit":"m"}]}`), want: line},
		{name: "coordinates in metres", file: csv("id,Easting (m),Northing (m)\nP,0,0\nQ,3000,4000\n\nfrom,to,id\nP,Q,s\n"), want: "s:P-Q:5"},
		{name: "an aside that is no unit", file: csv("from,to,Length (approx)\nP,Q,2\n"), notes: one(`did not take "approx" for a unit`)},
		{name: "an unknown unit in a cell", file: csv("from,to,length\nP,Q,3 furlongs\n"), refusal: `has the unit "furlongs"`},
		{name: "an unknown unit in a column", file: csv("from,to,length,unit\nP,Q,3,furlongs\n"), refusal: `the unit of length is "furlongs"`},
		{name: "a unit of another kind", file: csv("from,to,Distance (ms)\nP,Q,3\n"), refusal: "not in a unit of length"},
		{name: "metres that are not called so", file: csv("from,to,length\nAsh,Birch,10000\nBirch,Cedar,\n"), nodes: sample(t, "sites.csv"), refusal: "in another unit"},
	})
}

func TestTimesAreInHours(t *testing.T) {
	checkReadings(t, []reading{
		{name: "headings", file: csv("from,to,MTBF (years),mttr_min\nP,Q,2,90\n"), has: one("mtbf_hours:17532,mttr_hours:1.5")},
		{name: "cells", file: csv("from,to,MTBF,MTTR\nP,Q,30 days,4:30\nQ,R,1d 12h,2h30m\n"), has: one("mtbf_hours:720,mttr_hours:4.5", "mtbf_hours:36,mttr_hours:2.5")},
		{name: "minutes or months", file: csv("from,to,MTTR\nP,Q,3 m\n"), refusal: `has the unit "m"`},
		{name: "a date", file: csv("from,to,km\nP,Q,01/05/2024\n"), refusal: "is a date"},
	})
}

func TestPrices(t *testing.T) {
	checkReadings(t, []reading{
		{name: "thousands", file: csv("from,to,km,Cost (k€)\nP,Q,10,1.5\n"), has: one("cost:1500}")},
		{name: "thousands in German", file: csv("from;to;Kosten (T€)\nP;Q;1,5\n"), has: one("cost:1500}")},
		{name: "thousands in a cell", file: csv("from,to,km,cost\nP,Q,10,£1.5k\nQ,R,10,900 GBP\n"), has: one("cost:1500}", "cost:900}")},
		{name: "by the km", file: csv("from,to,km,Cost (€/km)\nP,Q,10,40\n"), has: one("cost:400}")},
		{name: "by the metre, and a fixed part", file: csv("from,to,km,cost,Price per m\nP,Q,10,7,2\n"), has: one("cost:20007}")},
		{name: "by the Gb/s", file: csv("from,to,km,Cost per Gb/s\nP,Q,10,3\n"), unit: "100G", has: one("cost:300}")},
		{name: "by the Gb/s, with no rate", file: csv("from,to,km,Cost per Gb/s\nP,Q,10,3\n"), refusal: "--unit 100G"},
		{name: "two currencies in a heading", file: csv("from,to,Cost (€)\n,,$\nP,Q,10\n"), refusal: "in both EUR and $"},
		{name: "two currencies", file: csv("from,to,cost\nP,Q,€10\nQ,R,$10\n"), refusal: "one currency"},
		{name: "a column of currencies", file: csv("from,to,cost,currency\nP,Q,10,EUR\nQ,R,10,GBP\n"), refusal: "one currency"},
	})
}

func TestTrafficAndCapacityShareOneUnit(t *testing.T) {
	line, lit := csv("from,to\nP,Q\nQ,R\n"), csv("from,to,Installed (Gb/s)\nP,Q,450\n")
	const spans = "S01:P-Q:1 S02:Q-R:1 "
	checkReadings(t, []reading{
		{name: "installed", file: sample(t, "installed-gbps.csv"), demands: sample(t, "installed-gbps-traffic.csv"), unit: "100", has: one("installed:4}", "units:8}")},
		{name: "a matrix of rates", file: sample(t, "triangle.csv"), demands: sample(t, "matrix-100G.csv"), unit: "100", has: one("Lyon,units:1}", "Nice,units:2}", "Nice,units:4}")},
		{name: "cells", file: line, demands: csv("from,to,traffic\nP,Q,2x100G\nP,R,1.2 Tb/s\nQ,R,100GbE x 3 + 400G\n"), unit: "100", want: spans + "P>Q:2 P>R:12 Q>R:7"},
		{name: "a column called Units", file: line, demands: csv("from,to,traffic,Units\nP,Q,200,Gbps\nP,R,300000,Mbit/s\n"), unit: "100", want: spans + "P>Q:2 P>R:3"},
		{name: "a quantity of a rate", file: line, demands: csv("from,to,Qty,Rate\nP,Q,2,100G\nP,R,10,10G\n"), unit: "100", want: spans + "P>Q:2 P>R:1"},
		{name: "a column for each rate", file: line, demands: csv("from,to,10G,100G\nP,Q,10,2\nP,R,,1\n"), unit: "100", want: spans + "P>Q:3 P>R:1"},
		{name: "a count of wavelengths", file: line, demands: csv("from,to,100G waves\nP,Q,3\n"), want: spans + "P>Q:3"},
		{name: "a count of wavelengths, with their rate as the unit", file: line, demands: csv("from,to,100G waves\nP,Q,3\n"), unit: "100", want: spans + "P>Q:3"},
		{name: "a bare unit counts as the heading does", file: line, demands: csv("from,to,Traffic (Mb/s)\nP,Q,3000\n"), unit: "1000", want: spans + "P>Q:3", notes: one("one unit carries 1000 Mb/s")},
		{name: "a unit with a rate", file: line, demands: csv("from,to,traffic_mbps\nP,Q,30000\n"), unit: "10G", want: spans + "P>Q:3"},
		{name: "a matrix's corner", file: line, demands: csv("Tb/s,Q,R\nP,0.2,0.4\n"), unit: "100G", want: spans + "P>Q:2 P>R:4"},
		{name: "a matrix's title", file: line, demands: csv("Busy hour, Mbit/s\n,P,Q\nP,,20000\n"), unit: "10G", want: spans + "P>Q:2"},
		{name: "under the spans", file: csv("from,to\nP,Q\nQ,R\n\nfrom,to,Bandwidth\nP,Q,20 Gbps\n"), unit: "10", want: spans + "P>Q:2"},
		{name: "containers", file: line, demands: csv("from,to,demand\nP,Q,STM-16\nP,R,2 x STM-4\n"), unit: "STM-1", want: spans + "P>Q:16 P>R:8"},
		{name: "capacity is rounded down", file: lit, unit: "100", has: one("installed:4}"), notes: one(`rounded installed down to whole units on these spans: "P–Q"`)},
		{name: "capacity in cells", file: csv("from,to,installed,max\nP,Q,2x100G,9.6T\n"), unit: "100", has: one("installed:2,max_capacity:96")},
		{name: "modules", file: csv("from,to,modules\nP,Q,100G:7000; 400G:18000\n"), unit: "100G", has: one("{size:1,cost:7000},{size:4,cost:18000}")},
		{name: "wavelengths beside Gb/s", file: lit, demands: csv("from,to,wavelengths\nP,Q,8\n"), unit: "100", has: one("installed:4}", "units:8}")},
		{name: "two rates", file: lit, demands: csv("from,to,Mb/s\nP,Q,800000\n"), unit: "100G", has: one("installed:4}", "units:8}")},
		{name: "two rates and a bare unit", file: lit, demands: csv("from,to,Mb/s\nP,Q,800000\n"), unit: "100", refusal: "could be either"},
		{name: "units beside Gb/s", file: lit, demands: csv("from,to,units\nP,Q,8\n"), refusal: "say what one carries"},
		{name: "generated demands beside Gb/s", file: lit, options: formats.Options{SkipDemands: true}, refusal: "say what one carries"},
		{name: "a bare number among rates", file: line, demands: csv("from,to,traffic\nP,Q,100G\nP,R,2\n"), refusal: "line 3: units has no unit here"},
		{name: "SNDlib's routing unit", file: sample(t, "routing_unit.txt"), has: one("units:252}")},
		{name: "no such rate", file: line, unit: "100 km", refusal: "as in 100 or 100G"},
	})
}

func TestRoundingOverATenthIsPointedOut(t *testing.T) {
	line := csv("from,to,km\nP,Q,1\nQ,R,1\n")
	checkReadings(t, []reading{
		{name: "tripled", file: line, demands: csv("from,to,Gb/s\nP,Q,10\nP,R,40\nQ,R,50\n"), unit: "100",
			notes: one("adds 200% to the traffic (100 becomes 300)", "--unit 10, and design with --modules 10:1")},
		{name: "a tenth exactly", file: line, demands: csv("from,to,Gb/s\nP,Q,1000\n"), unit: "110", notes: one("rounded 1 demand up")},
	})
}

func TestCoordinates(t *testing.T) {
	line := csv("from,to,km\nP,Q,1\n")
	checkReadings(t, []reading{
		{name: "swapped", file: sample(t, "ab-spans.csv"), nodes: sample(t, "latlon-swapped.csv"), refusal: "look swapped"},
		{name: "swapped, by their hemispheres", file: line, nodes: csv("id,lat,lon\nP,0.1W,51N\nQ,2E,48N\n"), refusal: "look swapped"},
		{name: "hemispheres", file: line, nodes: csv("id,lat,lon\nP,51.5°N,0.25° W\nQ,S 33.9,151.2E\n"), has: one("lon:-0.25,lat:51.5", "lon:151.2,lat:-33.9")},
		{name: "minutes and seconds", file: line, nodes: csv("id;lat;lon\nP;51°30'36\"N;0°15′W\nQ;48 45 0 N;-2:07,5\n"), has: one("lon:-0.25,lat:51.51", "lon:-2.125,lat:48.75")},
		{name: "a hemisphere in the heading", file: line, nodes: csv("id,Lat (°N),Long (°W)\nP,40,74\nQ,41,87\n"), has: one("lon:-74,lat:40")},
		{name: "61 minutes", file: line, nodes: csv("id,lat,lon\nP,51°61'N,0\nQ,0,0\n"), refusal: "60 or more"},
		{name: "not degrees, in a table", file: line, nodes: csv("id,lat,lon\nP,180000,530000\nQ,0,0\n"), refusal: "--coordinates plane"},
		{name: "not degrees, in a tool's file", file: sample(t, "gabriel.gml"), has: one("x:150.5,y:270.2"), notes: one("points on a plane")},
	})
}
