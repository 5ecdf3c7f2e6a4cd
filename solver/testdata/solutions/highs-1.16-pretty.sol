Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0          inf            1               Integer     x
        1                   0          inf            2               Integer     y
        2                   0          inf            0               Continuous  z
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   3          inf            6               a
        1                   9          inf            9               b

Model status: Optimal

Objective value: 8
Objective bound: 8
MIP rel gap: 0%
