Optimal - objective value 8.00000000
      0 a                      6                       0
      1 b                      9                       0
      0 x                      1                       2
      1 y                      2                       3
      2 z                      0                       7
