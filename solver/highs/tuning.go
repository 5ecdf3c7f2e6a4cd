package highs

// leanSwitches are the options, all on by default, that Options.Lean turns off.
var leanSwitches = []string{
	"mip_heuristic_run_feasibility_jump",
	"mip_heuristic_run_rins",
	"mip_heuristic_run_rens",
	"mip_heuristic_run_root_reduced_cost",
	"mip_detect_symmetry",
	"mip_allow_restart",
	"mip_allow_cut_separation_at_nodes",
}

// tune sets up a MIP as lean, or back to the defaults of HiGHS. An older
// HiGHS refuses the options that it lacks, which does no harm.
func (in *instance) tune(lean bool) {
	if lean == in.lean {
		return
	}
	in.lean = lean
	var on int32
	if !lean {
		on = 1
	}
	for _, name := range leanSwitches {
		in.c.setBoolOption(in.h, name, on)
	}
}
