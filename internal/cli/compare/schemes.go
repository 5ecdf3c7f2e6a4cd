package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/formulation"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/cli/solving"
	"github.com/spanplan/spanplan/internal/planning"
	"github.com/spanplan/spanplan/internal/study"
	"github.com/spanplan/spanplan/internal/study/comparison"
	"github.com/spanplan/spanplan/networks"
)

// usualModels has one model for each kind of protection that can be bought, and the price of none.
var usualModels = []design.Model{design.SCP, design.PCycle, design.Ring, design.DPP, design.SBPP, design.Path, design.None}

// A choice among cards or new spans takes minutes to prove to the usual gap, and
// schemes differ by far more than that. So such a comparison is quick unless told otherwise.
const (
	quickGap  = "1%"
	quickTime = 10 * time.Second
)

// lineUp designs a network under several models.
type lineUp struct {
	con *console.Console
	// chosen says that the user named the models, so that each must succeed.
	chosen     bool
	contenders []comparison.Contender
	// skipped says why each of the usual models that has no design was passed over.
	skipped []string
}

// designAll finds all that is wrong with the request before it solves anything.
func (l *lineUp) designAll(cmd *cobra.Command, base formulation.Problem, f *options) error {
	var problems []formulation.Problem
	var refusal, failure error // the first of each
	for _, name := range f.models {
		p := problemFor(base, design.ParseModel(name))
		if err := p.Validate(); err == nil {
			problems = append(problems, p)
		} else if l.chosen {
			return fmt.Errorf("--models %s: %w", name, err)
		} else {
			refusal = cmp.Or(refusal, l.skip(p.Model, err))
		}
	}
	quick := (len(base.Network.Equipment) > 0 || base.Network.HasCandidates()) && !cmd.Flags().Changed("gap") && !cmd.Flags().Changed("time-limit")
	end := time.Now().Add(quickTime)
	for i, p := range problems {
		l.con.Notef("Designing %s.", p.Model)
		solve := formulation.Solve
		if quick {
			f.problem.Gap, solve = quickGap, within(time.Until(end)/time.Duration(max(1, protecting(problems[i:]))))
		}
		ctx, cancel := f.problem.Limited(cmd)
		d, err := solving.Solve(ctx, l.con, solve, p, &f.problem, time.Now(), false)
		cancel()
		switch noDesign := errors.Is(err, formulation.ErrInfeasible) || errors.Is(err, formulation.ErrNotFound); {
		case cmd.Context().Err() != nil:
			return cmd.Context().Err()
		case err == nil:
			l.contenders = append(l.contenders, comparison.Contender{Name: string(p.Model), Design: d})
		case noDesign && !l.chosen:
			failure = cmp.Or(failure, l.skip(p.Model, err))
		default:
			return fmt.Errorf("%s: %w", p.Model, err)
		}
	}
	if len(l.contenders) < 2 {
		return cmp.Or(failure, refusal)
	}
	return nil
}

// protecting counts the problems that take time: one without protection takes little.
func protecting(problems []formulation.Problem) (count int) {
	for _, p := range problems {
		if p.Model.Traits().Protection != networks.Unprotected {
			count++
		}
	}
	return count
}

// within solves for so long, and longer only until it has a design.
func within(allowed time.Duration) planning.Solve {
	return func(ctx context.Context, p formulation.Problem, settings formulation.Settings) (*design.Design, error) {
		deadline, _ := ctx.Deadline()
		return planning.InShare(ctx, 1+int(time.Until(deadline)/max(allowed, time.Millisecond)), formulation.Solve, p, settings)
	}
}

// skip lists a model with the reason but not the remedy, which is often another
// model. It returns the whole error.
func (l *lineUp) skip(model design.Model, err error) error {
	reason, _, _ := strings.Cut(solving.Explain(err), "\n")
	reason, _, _ = strings.Cut(reason, ": use --model")
	l.skipped = append(l.skipped, fmt.Sprintf("Left out %s: %s.", model, strings.TrimSuffix(reason, ".")))
	return fmt.Errorf("%s: %w", model, err)
}

// problemFor leaves out the options that mean nothing to a model, or that it
// cannot honour. The table then says what each design does survive.
func problemFor(p formulation.Problem, model design.Model) formulation.Problem {
	traits, o := model.Traits(), &p.Options
	if p.Model = model; !study.Budgeted(model) {
		p.Premium, o.Budget = nil, 0
	}
	if !study.Adapts(model) {
		o.Routes = 0
	}
	if traits.Cycle == "" {
		o.MaxExposure = 0
	}
	if !study.ByDemand(model) {
		o.NodeFailures, o.Unsplit = false, false
	}
	o.Joint = o.Joint && traits.Routing == design.EitherRouting
	o.StubRelease = o.StubRelease && traits.Protection == networks.Restored && !traits.Rearranges
	if traits.Protection == networks.Shared && o.WorkingRoutes == design.AllRoutes {
		o.WorkingRoutes = 0
	}
	return p
}

// withOneProtection lets each model protect every demand in its own way. It returns
// nil if no demand asks for a protection of its own.
func withOneProtection(n *networks.Network) *networks.Network {
	if !slices.ContainsFunc(n.Demands, func(d networks.Demand) bool { return d.Protection != "" }) {
		return nil
	}
	n = n.Clone()
	for i := range n.Demands {
		n.Demands[i].Protection = ""
	}
	return n
}
