package design

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spanplan/spanplan/networks"
)

// Model names the problem that a design solves, and so what it promises.
type Model string

// The models. The manual's page on models gives their mathematics.
const (
	SCP     Model = "scp"     // spare capacity for any single cut, on shortest working routes
	MSCP    Model = "mscp"    // SCP with capacity bought in modules
	JCP     Model = "jcp"     // SCP with working routes chosen jointly
	MJCP    Model = "mjcp"    // JCP with capacity bought in modules
	DFMC    Model = "dfmc"    // any two cuts, at least cost
	DFMR    Model = "dfmr"    // any single cut, and as much of any two as a budget allows
	MRCP    Model = "mrcp"    // platinum survives two cuts and gold one, jointly routed
	QoP     Model = "qop"     // MRCP in which restoration may seize economy units
	PCycle  Model = "pcycle"  // preconfigured protection cycles
	Ring    Model = "ring"    // self-healing rings
	None    Model = "none"    // working capacity alone
	DPP     Model = "dpp"     // 1+1: a copy of each demand runs on a backup route
	SBPP    Model = "sbpp"    // fixed backup routes that share their spare
	Path    Model = "path"    // each failure reroutes the demands that it hits, end to end
	Reroute Model = "reroute" // each failure may reroute every demand
	// Given marks capacities read from a network file. It promises what SCP does.
	Given Model = "given"
	// TCMF measures how much of any two cuts a design restores. It can only be exported.
	TCMF Model = "tcmf"
)

// Traits are a model's row in the table of models. Other packages read them
// instead of comparing models by name.
type Traits struct {
	Model Model
	// Title spells the name out.
	Title   string
	Scheme  Scheme
	Routing Routing
	Pairs   Pairs
	// Protection is what a demand that states none gets. Only end-to-end models have one.
	Protection networks.Protection
	// Rearranges says that a failure may move demands that it does not hit.
	Rearranges bool
	// ByClass says that protection depends on a demand's class, and Preemptive
	// that restoration may take economy units as spare.
	ByClass, Preemptive bool
	// Modular says that the model insists on modules. The others accept them.
	Modular bool
	// Stated says that capacities are an input of the model, not its result.
	Stated bool
	// IgnoresGroups says that the model promises nothing against risk groups.
	IgnoresGroups bool
	// JointModel is the like model that also chooses working routes, if there is one.
	JointModel Model
	// Cycle is the model's word for a cycle, if it has any.
	Cycle string
	// Reaction says in a sentence how the model answers a failure. It is empty
	// where that depends on a restoration mechanism.
	Reaction string
}

// Scheme is a way to protect traffic. Package formulation has one way to solve
// each, and package restorability one way to verify it.
type Scheme string

// The schemes.
const (
	SpanRestoration Scheme = "span"       // reroute between the ends of the failed span
	CycleProtection Scheme = "cycle"      // switch to the rest of a cycle that is set up beforehand
	EndToEnd        Scheme = "end-to-end" // recover between the demand's own ends
)

// Routing says who chooses the working routes.
type Routing int

// The kinds of routing.
const (
	FixedRouting  Routing = iota // each demand takes its shortest route
	JointRouting                 // the model chooses routes together with capacity
	EitherRouting                // fixed, unless Options.Joint is set
)

// Pairs says what a model does about two cuts at once.
type Pairs int

// The treatments of pairs of cuts.
const (
	PairsIgnored   Pairs = iota // nothing
	PairsSurvived               // restores them in full; by class, only for platinum
	PairsMinimised              // its objective is the units that they leave down, not cost
)

const cycleReaction = "Each unit switches to its side of a cycle, and is lost if that side is cut or taken."

var table = []Traits{
	{Model: SCP, Title: "spare capacity placement", Scheme: SpanRestoration, JointModel: JCP},
	{Model: MSCP, Title: "modular spare capacity placement", Scheme: SpanRestoration, Modular: true, JointModel: MJCP},
	{Model: JCP, Title: "joint capacity placement", Scheme: SpanRestoration, Routing: JointRouting},
	{Model: MJCP, Title: "modular joint capacity placement", Scheme: SpanRestoration, Routing: JointRouting, Modular: true},
	{Model: DFMC, Title: "dual-failure minimum capacity", Scheme: SpanRestoration, Routing: EitherRouting, Pairs: PairsSurvived},
	{Model: DFMR, Title: "dual-failure maximum restorability", Scheme: SpanRestoration, Pairs: PairsMinimised},
	{
		Model: MRCP, Title: "multi-restorability capacity placement", Scheme: SpanRestoration, Routing: JointRouting,
		Pairs: PairsSurvived, ByClass: true,
	},
	{
		Model: QoP, Title: "multiple qualities of protection", Scheme: SpanRestoration, Routing: JointRouting,
		Pairs: PairsSurvived, ByClass: true, Preemptive: true,
	},
	{
		Model: PCycle, Title: "preconfigured protection cycles", Scheme: CycleProtection,
		Cycle: "p-cycle", IgnoresGroups: true, Reaction: cycleReaction,
	},
	{
		Model: Ring, Title: "self-healing rings", Scheme: CycleProtection,
		Cycle: "ring", IgnoresGroups: true, Reaction: cycleReaction,
	},
	{
		Model: None, Title: "no protection", Scheme: EndToEnd, Routing: JointRouting,
		Protection: networks.Unprotected, Reaction: "Nothing is rerouted.",
	},
	{
		Model: DPP, Title: "dedicated path protection (1+1)", Scheme: EndToEnd, Routing: JointRouting,
		Protection: networks.Dedicated, Reaction: "A copy of each demand already runs on its backup route.",
	},
	{
		Model: SBPP, Title: "shared backup path protection", Scheme: EndToEnd, Routing: EitherRouting,
		Protection: networks.Shared, Reaction: "Each demand that is hit switches to its backup route, if that is whole and has spare left.",
	},
	{
		Model: Path, Title: "path restoration", Scheme: EndToEnd, Routing: EitherRouting,
		Protection: networks.Restored, Reaction: "Each demand that is hit is rerouted between its own ends.",
	},
	{
		Model: Reroute, Title: "global rerouting", Scheme: EndToEnd, Routing: JointRouting,
		Protection: networks.Restored, Rearranges: true, Reaction: "Every demand may be rerouted between its own ends.",
	},
	{Model: Given, Title: "given capacities", Scheme: SpanRestoration, Stated: true},
	{Model: TCMF, Title: "two-commodity maximum flow", Scheme: SpanRestoration, Pairs: PairsMinimised, Stated: true},
}

// ParseModel reads a model's name as people type it: in any case, and with
// "1+1" for DPP. It does not check that the model exists.
func ParseModel(name string) Model {
	if name = strings.ToLower(strings.TrimSpace(name)); name == string(networks.Dedicated) {
		return DPP
	}
	return Model(name)
}

// Models returns the table of models, in the manual's order.
func Models() []Traits { return slices.Clone(table) }

// Traits returns the model's row of the table. An unknown model has no Scheme.
func (m Model) Traits() Traits {
	for i := range table {
		if table[i].Model == m {
			return table[i]
		}
	}
	return Traits{Model: m}
}

// Joint reports whether the model always chooses working routes.
func (m Model) Joint() bool { return m.Traits().Routing == JointRouting }

// ByClass reports whether protection depends on a demand's class. The other
// models protect every working unit alike.
func (m Model) ByClass() bool { return m.Traits().ByClass }

// Cyclic reports whether protection is by cycles, not by mesh restoration.
func (m Model) Cyclic() bool { return m.Traits().Scheme == CycleProtection }

// CutsSurvived is the number of simultaneous cuts that the model promises a
// unit of the class will survive. One or more also covers every risk group.
// In an end-to-end model, a demand's own protection overrides it.
func (m Model) CutsSurvived(class networks.Class) int {
	switch t := m.Traits(); {
	case t.Protection == networks.Unprotected:
		return 0
	case t.Pairs == PairsSurvived && (!t.ByClass || class == networks.Platinum):
		return 2
	case !t.ByClass, class == networks.Gold:
		return 1
	}
	return 0
}

// ProtectionOf returns a demand's own protection, or else the model's.
func (m Model) ProtectionOf(d networks.Demand) networks.Protection {
	return cmp.Or(d.Protection, m.Traits().Protection)
}

// Seizes reports whether restoration may take the class's working units as spare.
func (m Model) Seizes(class networks.Class) bool {
	return class == networks.Economy && m.Traits().Preemptive
}
