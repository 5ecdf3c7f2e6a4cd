package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/textfile"
	"github.com/spanplan/spanplan/restorability"
	"github.com/spanplan/spanplan/routes"
)

func init() { register(newRestoreCommand) }

type restoreFlags struct {
	fail      []string
	mechanism restorability.Mechanism
	subject   subjectFlags
}

func newRestoreCommand(a *app) *cobra.Command {
	var f restoreFlags
	cmd := &cobra.Command{
		Use:     "restore DESIGN --fail SPAN[,SPAN...]",
		GroupID: groupAnalyse,
		Short:   "Show the restoration routes for one failure, and what stays down",
		Long: `Show the restoration routes for one failure, and what stays down.

DESIGN is a design file, or a network whose spans give working and spare. The
spans fail in the order given, and the network reacts by a mechanism:
` + mechanismHelp,
		Example: `  spanplan restore design.json --fail S01
  spanplan restore design.json --fail S01,S07 --mechanism partly_adaptive`,
		Args: oneArg("DESIGN"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.restore(cmd.Context(), args[0], &f) },
	}
	cmd.Flags().StringArrayVar(&f.fail, "fail", nil, "the `SPANS` to cut, by id and with commas between; a risk group's id cuts its spans")
	cmd.Flags().TextVar(&f.mechanism, "mechanism", restorability.Optimal, "the `MECHANISM` by which the network reacts")
	f.subject.add(cmd)
	return cmd
}

// The document that "restore --json" prints.
type (
	restoreDocument struct {
		Failed     []string                `json:"failed"`
		Mechanism  restorability.Mechanism `json:"mechanism"`
		Working    int                     `json:"working"`
		Restored   int                     `json:"restored"`
		Unrestored int                     `json:"unrestored"`
		Unproven   bool                    `json:"unproven,omitempty"`
		Spans      []failedSpanDocument    `json:"spans"`
		Seized     []seizureDocument       `json:"seized"`
	}
	failedSpanDocument struct {
		ID         string                 `json:"id"`
		From       string                 `json:"from"`
		To         string                 `json:"to"`
		Working    int                    `json:"working"`
		Restored   int                    `json:"restored"`
		Unrestored int                    `json:"unrestored"`
		DownBy     map[networks.Class]int `json:"unrestored_by_class"`
		Severed    bool                   `json:"severed"`
		Routes     []detourDocument       `json:"routes"`
	}
	detourDocument struct {
		Class  networks.Class `json:"class"`
		Units  int            `json:"units"`
		Length float64        `json:"length"`
		Spans  []string       `json:"spans"`
		Nodes  []string       `json:"nodes"`
	}
	seizureDocument struct {
		Span  string `json:"span"`
		Units int    `json:"units"`
	}
)

func (a *app) restore(ctx context.Context, arg string, f *restoreFlags) error {
	if len(f.fail) == 0 {
		return errors.New("say which spans fail, as in --fail S01,S07")
	}
	options, err := a.checkerOptions(ctx, f.subject.solver)
	if err != nil {
		return err
	}
	d, err := a.loadVerified(ctx, arg, &f.subject.input, options)
	if err != nil {
		return err
	}
	analyzer, err := restorability.NewAnalyzer(ctx, d, options)
	if err != nil {
		return err
	}
	failed, err := failedSpans(d.Network, analyzer.Graph(), f.fail)
	if err != nil {
		return fmt.Errorf("--fail: %w", err)
	}
	outcome, err := analyzer.NewRestorer().Restore(ctx, f.mechanism, failed...)
	if err != nil {
		return err
	}
	doc := newRestoreDocument(d, analyzer.Graph(), f.mechanism, outcome)
	if a.json {
		return a.printJSON(doc)
	}
	a.printRestoration(doc, reactionName(d, f.mechanism))
	return nil
}

// failedSpans reads lists of span and risk group ids. An id that has a comma
// in it must be a whole list.
func failedSpans(n *networks.Network, g *routes.Graph, lists []string) (failed []int, err error) {
	spansOf := func(id string) []string {
		if _, found := g.Span(id); found {
			return []string{id}
		}
		if at := slices.IndexFunc(n.RiskGroups, func(group networks.RiskGroup) bool { return group.ID == id }); at >= 0 {
			return n.RiskGroups[at].Spans
		}
		return nil
	}
	for _, list := range lists {
		ids := []string{list}
		if spansOf(list) == nil {
			ids = strings.Split(list, ",")
		}
		for _, id := range ids {
			spans := spansOf(id)
			if spans == nil {
				spans = spansOf(strings.TrimSpace(id))
			}
			if spans == nil {
				return nil, fmt.Errorf("there is no span or risk group %q; %s", id, suggestSpan(n, id))
			}
			for _, span := range spans {
				if k, _ := g.Span(span); !slices.Contains(failed, k) {
					failed = append(failed, k)
				}
			}
		}
	}
	return failed, nil
}

func suggestSpan(n *networks.Network, id string) string {
	var ids []string
	for _, span := range n.Spans {
		ids = append(ids, span.ID)
	}
	return textfile.Suggest(id, ids, "use ids such as "+strings.Join(ids[:min(3, len(ids))], ", "))
}

func newRestoreDocument(d *design.Design, g *routes.Graph, m restorability.Mechanism, out *restorability.Outcome) restoreDocument {
	doc := restoreDocument{Failed: g.SpanIDs(out.Failed), Mechanism: m, Unproven: out.Unproven, Seized: []seizureDocument{}}
	severed := g.Severed(out.Failed...)
	for x, k := range out.Failed {
		span, working, down := d.Network.Spans[k], d.Spans[k].Working, out.Down[x].Total()
		entry := failedSpanDocument{
			ID: span.ID, From: span.From, To: span.To, Working: working, Restored: working - down, Unrestored: down,
			DownBy: map[networks.Class]int{}, Severed: slices.Contains(severed, k), Routes: detoursOf(d.Network, g, k, out.Paths),
		}
		for class, units := range out.Down[x] {
			if units > 0 {
				entry.DownBy[networks.Class(class)] = units
			}
		}
		doc.Spans = append(doc.Spans, entry)
		doc.Working, doc.Restored, doc.Unrestored = doc.Working+working, doc.Restored+entry.Restored, doc.Unrestored+down
	}
	for _, s := range out.Seized {
		doc.Seized = append(doc.Seized, seizureDocument{d.Spans[s.Span].ID, s.Units})
	}
	return doc
}

// detoursOf lists a failed span's paths, with like ones merged.
func detoursOf(n *networks.Network, g *routes.Graph, span int, paths []restorability.Path) []detourDocument {
	detours := []detourDocument{}
	for _, p := range paths {
		if p.Span != span {
			continue
		}
		ids := g.SpanIDs(p.Route)
		if at := slices.IndexFunc(detours, func(d detourDocument) bool { return d.Class == p.Class && slices.Equal(d.Spans, ids) }); at >= 0 {
			detours[at].Units += p.Units
			continue
		}
		node, _ := g.Ends(span)
		nodes := []string{n.Nodes[node].ID}
		for _, k := range p.Route {
			node = g.Across(k, node)
			nodes = append(nodes, n.Nodes[node].ID)
		}
		detours = append(detours, detourDocument{p.Class, p.Units, withoutFloatNoise(g.Length(p.Route...)), ids, nodes})
	}
	return detours
}

func (a *app) printRestoration(doc restoreDocument, reaction string) {
	a.printf("Cutting %s, under %s: %s of %s restored, %s down\n", strings.Join(doc.Failed, ", "), reaction,
		number(doc.Restored), count(doc.Working, "unit"), number(doc.Unrestored))
	if doc.Unproven {
		a.printf("This is the best routing found; it is not proven the best.\n")
	}
	for _, span := range doc.Spans {
		a.printf("\n%s (%s-%s): %s of %s restored%s\n", span.ID, span.From, span.To,
			number(span.Restored), count(span.Working, "unit"), span.whatIsDown())
		rows := [][]string{{"", "Units", "Class", "Length", "Spans", "Nodes"}}
		for _, r := range span.Routes {
			rows = append(rows, []string{"", number(r.Units), r.Class.String(), number(r.Length), strings.Join(r.Spans, " "), strings.Join(r.Nodes, " > ")})
		}
		if len(rows) > 1 {
			a.printTable(rows)
		}
	}
	var seized []string
	for _, s := range doc.Seized {
		seized = append(seized, fmt.Sprintf("%s on %s", number(s.Units), s.Span))
	}
	if len(seized) > 0 {
		a.printf("\nEconomy units seized: %s\n", strings.Join(seized, ", "))
	}
}

func (s failedSpanDocument) whatIsDown() string {
	var parts []string
	for _, class := range networks.Classes() {
		if units := s.DownBy[class]; units > 0 {
			parts = append(parts, fmt.Sprintf("%s %v", number(units), class))
		}
	}
	switch {
	case len(parts) == 0:
		return ""
	case s.Severed:
		return "; down: " + strings.Join(parts, ", ") + ", since no route joins its ends"
	}
	return "; down: " + strings.Join(parts, ", ")
}
