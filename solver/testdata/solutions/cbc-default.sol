Optimal - objective value 8.00000000
      0 x                      1                       2
      1 y                      2                       3
      2 z                      0                       7
