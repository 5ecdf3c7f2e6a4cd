# Solution for model objective
# Objective value = 8
x 1
y 2
z 0
