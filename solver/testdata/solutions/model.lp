Minimize
 objective: 2 x + 3 y + 7 z
Subject To
 a: 2 x + 2 y + z >= 3
 b: x + 4 y >= 9
Generals
 x y
End
