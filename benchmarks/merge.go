package benchmarks

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// Merge joins the shards of one benchmark. It refuses a shard that is missing,
// repeated or unfinished, or that comes from another plan, build or solver version.
func Merge(shards ...*Results) (*Results, error) {
	if len(shards) == 0 {
		return nil, errors.New("there is nothing to merge: give every shard's results")
	}
	first := shards[0]
	merged := &Results{Header: first.Header}
	merged.Shard = wholePlan
	byIndex := map[int]*Results{}
	for _, s := range shards {
		if difference := s.difference(first.Header); difference != "" {
			return nil, fmt.Errorf("%s does not belong with %s, as it has %s: run every shard alike", s.name(), first.name(), difference)
		}
		if other := byIndex[s.Shard.Index]; other != nil {
			return nil, fmt.Errorf("%s and %s are both shard %s: give each shard once", other.name(), s.name(), s.Shard)
		}
		if missing := s.missing(); len(missing) > 0 {
			return nil, fmt.Errorf("%s is unfinished, with %d of %d runs: run shard %s again to resume it", s.name(), len(s.Records), len(s.Records)+len(missing), s.Shard)
		}
		byIndex[s.Shard.Index], merged.Records = s, append(merged.Records, s.Records...)
	}
	var absent []string
	for i := 1; i <= first.Shard.Count; i++ {
		if byIndex[i] == nil {
			absent = append(absent, Shard{i, first.Shard.Count}.String())
		}
	}
	if len(absent) > 0 {
		return nil, fmt.Errorf("missing shards: %.200s; run them, and give their results too", strings.Join(absent, ", "))
	}
	merged.arrange()
	return merged, merged.checkSolverVersions()
}

func (r *Results) name() string { return cmp.Or(r.path, "shard "+r.Shard.String()) }

func (r *Results) checkSolverVersions() error {
	seen := map[string]string{}
	for _, version := range r.Solvers() {
		solver, _, _ := strings.Cut(version, " ")
		if other, differs := seen[solver]; differs {
			return fmt.Errorf("the runs used both %q and %q: install the same on every machine", other, version)
		}
		seen[solver] = version
	}
	return nil
}
