package restore

import (
	"fmt"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/restoration"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
)

func printRestoration(con *console.Console, doc *restoration.Document, d *design.Design, failures []networks.Failure) {
	n := d.Network
	outcome := fmt.Sprintf("%s of %s restored, %s down", study.Amount(n, doc.Restored), study.Traffic(n, doc.Working), study.Amount(n, doc.Unrestored))
	switch {
	case len(doc.FailedNodes) > 0:
		outcome = fmt.Sprintf("%s down that pass through, and %s that end there", study.Traffic(n, doc.UnitsDown-doc.UnitsAtNodes), study.Amount(n, doc.UnitsAtNodes))
	case doc.UnitsDown != doc.Unrestored: // a unit crosses two of the spans, or economy is seized
		outcome += fmt.Sprintf(", counted span by span; %s of traffic down", study.Traffic(n, doc.UnitsDown))
	}
	con.Printf("%s, under %s: %s\n", whatFails(doc, failures), study.ReactionName(d, doc.Mechanism), outcome)
	if doc.Unproven {
		con.Printf("This is the best routing found; it is not proven the best.\n")
	}
	if study.ByDemand(d.Model) {
		printRerouted(con, doc)
	} else {
		printSpans(con, doc)
	}
	if doc.UnitsDown > 0 {
		con.Printf("\nDown, with each unit counted once: %s of %s.\n", study.Traffic(n, doc.UnitsDown), words.Count(len(doc.DemandsDown), "demand"))
	}
	con.PrintSome(study.DemandsDownRows("Demands down", doc.DemandsDown, false))
	con.PrintSome(study.DemandsDownRows("Demands that end at a failed site", doc.DemandsDown, true))
	con.PrintWarning(study.UnitNote(n))
}

func whatFails(doc *restoration.Document, failures []networks.Failure) string {
	if len(doc.FailedNodes) == 0 {
		return "Cutting " + words.Listed(doc.Failed)
	}
	var names []string
	for _, f := range failures {
		if f.Kind == networks.NodeLoss {
			names = append(names, "site "+f.ID)
		} else {
			names = append(names, f.ID)
		}
	}
	return "Losing " + words.Listed(names)
}

func printRerouted(con *console.Console, doc *restoration.Document) {
	rows := [][]string{{"Demand", "Units", "Length", "Spans", "Nodes"}}
	for _, r := range doc.Rerouted {
		rows = append(rows, []string{study.DemandName(r.ID, r.From, r.To), words.Number(r.Units), words.Number(r.Length), strings.Join(r.Spans, " "), strings.Join(r.Nodes, " > ")})
	}
	con.PrintSome(rows)
}

func printSpans(con *console.Console, doc *restoration.Document) {
	for _, span := range doc.Spans {
		con.Printf("\n%s (%s-%s): %s of %s restored%s\n", span.ID, span.From, span.To,
			words.Number(span.Restored), words.Count(span.Working, "unit"), span.WhatIsDown())
		rows := [][]string{{"", "Units", "Class", "Length", "Spans", "Nodes"}}
		for _, r := range span.Routes {
			rows = append(rows, []string{"", words.Number(r.Units), r.Class.String(), words.Number(r.Length), strings.Join(r.Spans, " "), strings.Join(r.Nodes, " > ")})
		}
		if len(rows) > 1 {
			con.PrintTable(rows)
		}
	}
	var seized []string
	for _, s := range doc.Seized {
		seized = append(seized, fmt.Sprintf("%s on %s", words.Number(s.Units), s.Span))
	}
	if len(seized) > 0 {
		con.Printf("\nEconomy units seized: %s\n", strings.Join(seized, ", "))
	}
}
