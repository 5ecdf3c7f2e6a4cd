package formats_test

import "testing"

func TestProtectionAndSiteFailures(t *testing.T) {
	line := csv("from,to,km\nP,Q,1\nQ,R,1\n")
	checkReadings(t, []reading{
		{name: "as operators call it", file: line, demands: csv("from,to,units,Protection\nP,Q,1,1 + 1\nP,R,2,Unprotected\nQ,R,3,Restoration\nR,P,4,SBPP\nQ,P,5,\n"),
			has: one("units:1,protection:1+1}", "units:2,protection:none}", "units:3,protection:restored}", "units:4,protection:shared}", "units:5}")},
		{name: "a class under that heading", file: line, demands: csv("from,to,units,protection\nP,Q,1,Silver\n"), has: one("units:1,class:silver}")},
		{name: "an unknown one", file: line, demands: csv("from,to,units,protection\nP,Q,1,yes\n"), refusal: "use none, 1+1, shared or restored"},
		{name: "through --unit", unit: "10", has: one("units:2,protection:1+1}"),
			file: text("n.json", `{"spans":[{"id":"s","from":"P","to":"Q"}],"demands":[{"from":"P","to":"Q","units":20,"protection":"1+1"}]}`)},
		{name: "sites in a table", file: line, nodes: csv("Site,Site MTBF (years),MTTR\nP,10,4:00\nQ\nR\n"), has: one("{id:P,mtbf_hours:87660,mttr_hours:4},{id:Q}")},
		{name: "sites in a graph", file: text("n.gml", "graph [ node [ id 1 mtbf_hours 900 mttr 2 ] node [ id 2 ] edge [ source 1 target 2 ] ]"), has: one("{id:1,mtbf_hours:900,mttr_hours:2}")},
	})
}
