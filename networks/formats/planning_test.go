package formats_test

import (
	"math"
	"strings"
	"testing"

	"github.com/spanplan/spanplan/networks/formats"
)

func TestAPlannersWorkbookReadsAsTyped(t *testing.T) {
	file := fileAt(t, "testdata/regional-isp.xlsx")
	result := read(t, file, formats.Options{})
	n, traffic := result.Network, 0.0
	for _, d := range n.Demands {
		if traffic += d.Traffic; d.Traffic == 0 {
			traffic += float64(d.Units)
		}
	}
	// The Traffic sheet's column adds up to 1,723.
	if len(n.Nodes) != 25 || len(n.Spans) != 34 || len(n.Demands) != 48 || len(n.RiskGroups) != 3 || math.Abs(traffic-1723) > 1e-9 {
		t.Errorf("got %d nodes, %d spans, %d demands of %v and %d risk groups", len(n.Nodes), len(n.Spans), len(n.Demands), traffic, len(n.RiskGroups))
	}
	if notes := strings.Join(result.Notes, "\n"); notes != "rounded 10 demands up to whole units of 1 Gb/s" {
		t.Errorf("the notes are %s", notes)
	}
	checkReadings(t, []reading{
		{name: "as typed", file: file, has: one(
			"{id:Bristol,lon:-2.5879,lat:51.4545,type:DC}", "{id:F02,from:Bath,to:Swindon,length:58,cost:58,installed:200}",
			"{id:N01,from:Penzance,to:Newquay,length:61,cost:61,build_cost:91500}", "units:400,id:DCI,max_latency_ms:4,availability_target:99.99}",
			"units:8,id:Broadband,traffic:7.5}", "traffic_unit:Gbit/s,currency:GBP", "{name:400G,size:400,cost:18000,cost_per_km:40}")},
		{name: "in halves", file: file, unit: "0.5", has: one("length:58,cost:58,installed:400}", "units:15,id:Broadband}", "traffic_unit:0.5Gbit/s", "{name:400G,size:800,")},
	})
}

func TestServices(t *testing.T) {
	line := csv("from,to,km\nP,Q,1\nQ,R,1\n")
	checkReadings(t, []reading{
		{name: "ids keep demands apart", file: line, demands: csv("Circuit ID,from,to,units\nc,P,Q,1\nc,P,Q,2\nd,Q,P,2\n-,P,R,3\n,R,P,4\n"),
			want: "S01:P-Q:1 S02:Q-R:1 P>Q:1 P>Q:2 Q>P:2 P>R:4", notes: one("both directions, with ids")},
		{name: "so do limits", file: line, demands: csv("from,to,units,Latency limit\nP,Q,1,3\nP,Q,2,\nP,Q,4,3 ms\n"), has: one("units:5,max_latency_ms:3}", "units:2}")},
		{name: "latency in other units", file: line, demands: csv("from,to,units,Max delay (µs)\nP,Q,1,700\nP,R,1,0.01 s\n"), has: one("max_latency_ms:0.7}", "max_latency_ms:10}")},
		{name: "a round trip", file: line, demands: csv("from,to,units,Max RTT (ms)\nP,Q,1,10\n"), has: one("max_latency_ms:5}"), notes: one("halved")},
		{name: "targets", file: line, demands: csv("from;to;units;SLA\nP;Q;1;99,999 %\nP;R;2;0,9995\nQ;R;3;Four nines\nR;P;4;99.900\n"),
			has: one("units:1,availability_target:99.999}", "units:2,availability_target:99.95}", "units:3,availability_target:99.99}", "units:4,availability_target:99.9}")},
		{name: "a target in a cell formatted as a percentage", has: one("availability_target:99.999}"), file: line,
			demands: workbookOf(t, sheet{name: "Services", rows: [][]any{{"from", "to", "Gb/s", "Availability"}, {"P", "Q", 1, formatted{0.99999, "0.00%"}}}})},
		{name: "grades are no targets and no names", file: line, demands: csv("from,to,units,SLA,Service\nP,Q,1,Premium,gold\n"), has: one("units:1}"), notes: one(`"SLA", "Service"`)},
		{name: "a target of 100", file: line, demands: csv("from,to,units,uptime\nP,Q,1,100%\n"), refusal: "below 100"},
	})
}

func TestEquipment(t *testing.T) {
	const network = "from,to,km,installed\nP,Q,10,400\n\nfrom,to,Gb/s\nP,Q,2.5\n\n"
	whole := text("n.json", `{"traffic_unit": "Gbit/s", "equipment": [{"name": "c", "size": 100, "cost": 9}],
		"spans": [{"id": "s", "from": "P", "to": "Q", "installed": 200}], "demands": [{"from": "P", "to": "Q", "units": 7.5}]}`)
	checkReadings(t, []reading{
		{name: "nothing is rounded up to a card", file: csv(network + "Transponder,Line rate,Price (k€),Price (€/km),Reach (miles)\nbig,1.2T,20,3,100\n"),
			has: one("installed:400}", "units:3,traffic:2.5}", "currency:EUR", "{name:big,size:1200,cost:20000,cost_per_km:3,reach_km:160.9344}"), notes: one("adds 20%", "Give --unit 0.1 to count")},
		{name: "bare capacity is traffic too", file: csv(network + "name,size,cost\nc,100,9\n"), unit: "0.5", has: one("installed:800}", "units:5}", "size:200")},
		{name: "sizes from names, prices by the port", has: one("{name:100GDCO,size:100,cost:7000}"), file: workbookOf(t,
			sheet{name: "Spans", rows: [][]any{{"from", "to", "km"}, {"P", "Q", 1}}}, sheet{name: "Price list", rows: [][]any{{"Card", "Cost per port"}, {"100G DCO", 3500}, {"All prices exclude tax"}}})},
		{name: "demands in another rate", file: csv("from,to,km\nP,Q,1\n\nfrom,to,Mb/s\nP,Q,500\n\ncard,Gb/s,cost\nc,10,9\n"), has: one("units:500}", "traffic_unit:Mbit/s", "size:10000")},
		{name: "an inventory is no price list", notes: one(`no table of a network was found: "Equipment"`), file: workbookOf(t,
			sheet{name: "Spans", rows: [][]any{{"from", "to", "km"}, {"P", "Q", 1}}}, sheet{name: "Equipment", rows: [][]any{{"Site", "Card", "Serial"}, {"P", "100G", 77}}})},
		{name: "wavelengths of no rate", file: csv("from,to,Installed wavelengths\nP,Q,4\n\ncard,Gb/s,cost\nc,100,9\n"), refusal: "say in the heading what one carries"},
		{name: "no price", file: csv(network + "card,Gb/s,cost\nc,100,\n"), refusal: `line 8: equipment "c" has no price`},
		{name: "a unit larger than a card", file: csv(network + "card,Gb/s,cost\nc,10,1\n"), unit: "100", refusal: "smaller than one unit"},
		{name: "a network file in another unit", file: whole, unit: "0.5", has: one("installed:400}", "units:15}", "traffic_unit:0.5Gbit/s", "size:200")},
		{name: "a network file with new demands", file: whole, demands: csv("from,to,Mb/s\nP,Q,12500\n"), has: one("installed:200}", "units:13,traffic:12.5}", "size:100")},
	})
}

func TestCandidates(t *testing.T) {
	spans := sheet{name: "Fibre", rows: [][]any{{"id", "from", "to", "km"}, {"s", "P", "Q", 5}, {"t", "Q", "R", 5}}}
	offers := func(name, price string, rows ...[]any) sheet {
		return sheet{name: name, rows: append([][]any{{"A-end", "B-end", "km", price}}, rows...)}
	}
	checkReadings(t, []reading{
		{name: "among the spans", file: csv("from,to,km,Build cost,Status\nP,Q,1,0,\nQ,R,1,50,Live\nR,P,1,70,Planned\nP,S,1,,Planned\nQ,S,1,90,\n"),
			has: one("to:Q,length:1,cost:1}", "to:R,length:1,cost:1}", "to:P,length:1,cost:1,build_cost:70}", "build_cost:90}"), notes: one(`"Planned": "P–S"`, `in service: "Q–R"`)},
		{name: "by the km", file: csv("from,to,km,Build cost (€/km)\nP,Q,2,\nQ,P,3,1000\n"), has: one("length:3,cost:3,build_cost:3000}", "currency:EUR")},
		{name: "on several sheets", want: "s:P-Q:5 t:Q-R:5 N01:Q-P:5 N02:R-P:7", has: one("build_cost:10}", "build_cost:0}"),
			file: workbookOf(t, spans, offers("Acme's offer", "Price", []any{"Q", "P", 5, 10}), offers("New digs", "Construction cost", []any{"R", "P", 7, 0}))},
		{name: "an offer with no price", file: workbookOf(t, spans, offers("Offers", "Lease cost", []any{"R", "P", 7})), refusal: "the offer has no build cost"},
		{name: "a yearly price is not taken unasked", file: sample(t, "own_headings.xlsx"), notes: one("--column 'Annual lease (£)=build_cost'")},
		{name: "but it can be mapped", file: sample(t, "own_headings.xlsx"), columns: one("Annual lease (£)=build_cost"), has: one("length:61,cost:61,build_cost:18300}")},
	})
}

func TestYears(t *testing.T) {
	line := csv("from,to,km\nP,Q,1\nQ,R,1\n")
	matrix := func(name string, traffic int) sheet {
		return sheet{name: name, rows: [][]any{{nil, "P", "Q"}, {"P", 0, traffic}, {"Q", 0, 0}}}
	}
	checkReadings(t, []reading{
		{name: "a column for each", file: line, demands: csv("from,to,2026,2027,2028\nP,Q,1,2,3\nP,R,,,5\nQ,R,4,,\nQ,P,2,1,1\n"),
			has: one("units:2,forecast:[2,3]}", "units:0,forecast:[0,5]}", "to:R,units:4}", "first_year:2026")},
		{name: "with words and units", file: line, demands: csv("from,to,Traffic FY26 (Gb/s),Traffic FY27\nP,Q,100,250\n"), unit: "100G", has: one("units:1,forecast:[3]}", "first_year:2026")},
		{name: "after today's", file: line, demands: csv("from,to,Gb/s,Year 1,Year 2\nP,Q,1,2,3\n"), has: one("units:1,forecast:[2,3]}]}")},
		{name: "with a gap", file: line, demands: csv("from,to,Gb/s 2026,Gb/s 2029\nP,Q,10,40\n"), has: one("units:10,forecast:[20,30,40]}"), notes: one("straight line")},
		{name: "under one merged heading", file: line, unit: "1G", has: one("units:1,forecast:[2]}"), demands: workbookOf(t, sheet{name: "Traffic",
			rows: [][]any{{"from", "to", "Traffic (Mb/s)"}, {nil, nil, 2026, 2027}, {"P", "Q", 1000, 2000}}, merged: [][2]string{{"C1", "D1"}}})},
		{name: "a row for each", file: line, demands: csv("from,to,year,traffic\nP,Q,2027,5\nP,Q,2026,3\nP,R,2027,1\n"), has: one("units:3,forecast:[5]}", "units:0,forecast:[1]}")},
		{name: "a sheet for each", file: line, demands: workbookOf(t, matrix("Traffic 2026", 3), matrix("Traffic 2027", 0), matrix("Traffic 2028", 4)), has: one("units:3,forecast:[0,4]}")},
		{name: "dates on the rows", file: line, demands: csv("from,to,year,traffic\nP,Q,2019,5\nP,R,2021,1\n"), has: one("units:5}", "units:1}]}")},
		{name: "one year only", file: line, demands: csv("from,to,2026\nP,Q,3\n"), has: one("units:3}]}")},
		{name: "two ways to count", file: line, demands: csv("from,to,2026,Year 2\nP,Q,3,4\n"), refusal: "number them all in one way"},
	})
}

func TestTheExampleWorkbookLosesNothing(t *testing.T) {
	result := read(t, fileAt(t, "../../examples/operator.xlsx"), formats.Options{})
	checkNote(t, result, "")
	if n := result.Network; len(n.Equipment) != 2 || n.Currency != "EUR" || !n.Spans[len(n.Spans)-1].Candidate() {
		t.Errorf("got %s", compactJSON(t, n))
	}
}
