Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0          inf                            Integer     x
        1                   0          inf                            Integer     y
        2                   0          inf                            Continuous  z
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   3          inf                            a
        1                   9          inf                            b
        2                -inf            1                            c

Model status: Infeasible

Objective value: inf
