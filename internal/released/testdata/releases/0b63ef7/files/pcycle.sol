Model status
Optimal

# Primal solution values
Feasible
Objective 1751
# Columns 35
buy_NE 0
spare_NE 2
buy_ES 2
spare_ES 2
buy_SW 2
spare_SW 2
buy_WN 2
spare_WN 2
buy_NS 6
spare_NS 0
buy_MN 4
spare_MN 4
buy_ME 4
spare_ME 0
buy_MS 7
spare_MS 4
buy_MW 4
spare_MW 0
cycle_1 0
cycle_2 0
cycle_3 2
cycle_4 0
cycle_5 0
cycle_6 0
cycle_7 0
cycle_8 0
cycle_9 0
cycle_10 0
cycle_11 2
cycle_12 0
cycle_13 0
cycle_14 0
cycle_15 0
cycle_16 0
model_pcycle_2dc6d15ad592 1
# Rows 24
capacity_NE 2
capacity_ES 0
capacity_SW 0
capacity_WN 0
capacity_NS -6
capacity_MN 0
capacity_ME -4
capacity_MS -3
capacity_MW -4
protect_NE 2
hold_NE 0
hold_ES 0
hold_SW 0
hold_WN 0
protect_NS 8
hold_NS 0
hold_MN 0
protect_ME 4
hold_ME 0
protect_MS 4
hold_MS 0
protect_MW 4
hold_MW 0
signature 1

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
