package formulation

import (
	"strings"

	"github.com/spanplan/spanplan/design"
)

// limitFlags names those limits on routes or cycles that the options set, so
// that a hint never speaks of a flag that the run did not have.
func limitFlags(o design.Options) string {
	var flags []string
	for _, limit := range []struct {
		flag string
		set  bool
	}{{"--routes", o.Routes > 0}, {"--max-hops", o.MaxHops > 0}, {"--max-length", o.MaxLength > 0}, {"--max-exposure", o.MaxExposure > 0}} {
		if limit.set {
			flags = append(flags, limit.flag)
		}
	}
	return strings.Join(flags, " or ")
}

// fewerRoutes says how to make a model with too many routes smaller.
func fewerRoutes(o design.Options) string {
	if flags := limitFlags(o); flags != "" {
		return "lower " + flags
	}
	return "keep restoration routes short with --max-hops"
}
