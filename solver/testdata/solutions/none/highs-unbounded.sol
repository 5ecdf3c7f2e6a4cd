Model status
Unbounded

# Primal solution values
Feasible
Objective -3
# Columns 2
x 3
y 0
# Rows 1
a 3

# Dual solution values
Infeasible
# Columns 2
x 0
y -1
# Rows 1
a -1

# Basis
HiGHS_basis_file v2
Valid
# Columns 2
x 1
y 0
# Rows 1
a 0
