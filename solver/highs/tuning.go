package highs

// leanOptions gives each option that Options.Lean changes, with HiGHS's default
// and the lean value. On small models, these features cost more than they save.
var leanOptions = []struct{ name, usual, lean string }{
	{"mip_heuristic_run_feasibility_jump", "true", "false"},
	{"mip_heuristic_run_rins", "true", "false"},
	{"mip_heuristic_run_rens", "true", "false"},
	{"mip_heuristic_run_root_reduced_cost", "true", "false"},
	{"mip_detect_symmetry", "true", "false"},
	{"mip_allow_restart", "true", "false"},
	{"mip_allow_cut_separation_at_nodes", "true", "false"},
	{"mip_pscost_minreliable", "8", "1"},
	{"mip_pool_soft_limit", "10000", "100"},
}

// tune sets up a MIP as lean, or back to the defaults of HiGHS. A HiGHS that
// lacks an option refuses it, which does no harm.
func (in *instance) tune(lean bool) {
	if lean == in.lean {
		return
	}
	in.lean = lean
	for _, option := range leanOptions {
		value := option.usual
		if lean {
			value = option.lean
		}
		in.c.setStringOption(in.h, option.name, value)
	}
}
