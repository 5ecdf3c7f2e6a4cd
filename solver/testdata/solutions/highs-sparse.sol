Model status
Optimal

# Primal solution values
Feasible
Objective 8
# Columns -2
x 1 0
y 2 1
