Model status
Optimal

# Primal solution values
Feasible
Objective 8
Objective_bound 8
MIP_rel_gap 0
# Columns 3
x 1
y 2
z 0
# Rows 2
a 6
b 9

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
