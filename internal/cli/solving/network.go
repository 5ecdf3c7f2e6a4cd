package solving

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/cli/cmdline"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/input"
	"github.com/spanplan/spanplan/internal/planning/candidates"
	"github.com/spanplan/spanplan/internal/planning/change"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/routes"
)

// growthFlags change the network that a design starts from.
type growthFlags struct {
	cmd        *cobra.Command
	fromDesign string
	keepRoutes bool
	proposal   candidates.Terms
	// Old is the design of --from-design, once the problem is loaded.
	Old *design.Design
}

func (f *growthFlags) addGrowth(cmd *cobra.Command) {
	f.cmd = cmd
	cmdline.Under(cmd, cmdline.Buying, func(flags *pflag.FlagSet) {
		flags.StringVar(&f.fromDesign, "from-design", "", "take the capacity of an earlier `DESIGN` as installed")
		flags.BoolVar(&f.keepRoutes, "keep-routes", false, "with --from-design, leave its working routes alone")
		flags.IntVar(&f.proposal.Count, "candidates", 0, "propose `N` new spans to choose from, those that close spurs first")
		flags.Float64Var(&f.proposal.BuildCostPerKm, "build-cost-per-km", 0, "the `COST` of building a km of a proposed span, or of one whose status is planned")
		flags.Float64Var(&f.proposal.Detour, "detour", candidates.DefaultDetour, "a proposed span is longer than the straight line by this `FACTOR`")
	})
}

func (f *growthFlags) check() error {
	switch given := f.cmd.Flags().Changed; {
	case f.keepRoutes && f.fromDesign == "":
		return errors.New("--keep-routes goes with --from-design OLD")
	case given("candidates") && !given("build-cost-per-km"):
		return errors.New("--candidates needs a price: add --build-cost-per-km")
	case !given("candidates") && given("detour"):
		return errors.New("--detour is for proposed spans: add --candidates N")
	}
	return nil
}

// priceRounding is the share by which a price by the km may differ, since lengths are rounded.
const priceRounding = 0.01

func (f *growthFlags) apply(ctx context.Context, con *console.Console, n *networks.Network, solverName string) (_ *networks.Network, err error) {
	given := f.cmd.Flags().Changed
	priced := func(s networks.Span) bool {
		return s.Candidate() && math.Abs(*s.BuildCost-f.proposal.BuildCostPerKm*s.Length) <= priceRounding**s.BuildCost
	}
	if given("build-cost-per-km") && !given("candidates") && !slices.ContainsFunc(n.Spans, priced) {
		return nil, errors.New("--build-cost-per-km has nothing to price, since no span is planned and lacks a build cost: add --candidates N")
	}
	if f.fromDesign != "" {
		if n, err = f.inherit(ctx, con, n, solverName); err != nil {
			return nil, err
		}
	}
	if !given("candidates") {
		return n, nil
	}
	proposed, err := candidates.Propose(ctx, n, f.proposal)
	if err != nil {
		return nil, fmt.Errorf("--candidates: %w", err)
	}
	if added := len(proposed.Spans) - len(n.Spans); added < f.proposal.Count {
		con.Notef("Proposed only %s, since all other sites are joined already.", words.Count(added, "span"))
	}
	return proposed, nil
}

func (f *growthFlags) inherit(ctx context.Context, con *console.Console, n *networks.Network, solverName string) (*networks.Network, error) {
	checker, err := CheckerOptions(ctx, con, solverName)
	if err == nil {
		f.Old, err = input.Verified(ctx, con, f.fromDesign, input.NoFlags(), checker)
	}
	if err != nil {
		return nil, err
	}
	h, err := change.Inherit(n, f.Old, f.keepRoutes)
	if err != nil {
		return nil, fmt.Errorf("--from-design: %w", err)
	}
	if len(h.Added) > 0 {
		con.Notef("Added the spans that the old design built: %s.", words.Listed(h.Added))
	}
	if len(h.Dropped) > 0 {
		con.Notef("The network no longer has %s, so the old design's capacity there is lost.", words.Listed(h.Dropped))
	}
	if h.Moved > 0 {
		con.Notef("Could not keep the routes of %s, since they cross a span that is gone.", study.Traffic(n, h.Moved))
	}
	return h.Network, nil
}

// OfferCandidates adds the other way out to an error that would have the user accept a spur.
func OfferCandidates(err error, p formulation.Problem) error {
	if errors.Is(err, formulation.ErrInfeasible) && strings.Contains(Explain(err), "--skip-unprotectable") &&
		len(routes.NewGraph(p.Network).Bridges()) > 0 && candidates.CanPropose(p.Network, p.Model) {
		return fmt.Errorf("%w\nOr close the spurs with new spans: add --candidates N --build-cost-per-km X", err)
	}
	return err
}
