Infeasible - objective value 6.75000000
      0 x                      0                    1.25
      1 y                   2.25                       0
      2 z                      0                       7
