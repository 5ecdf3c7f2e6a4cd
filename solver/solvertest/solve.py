"""Solve a model file with Gurobi, CPLEX or HiGHS, and write the solver's own solution file.

Usage: solve.py gurobi|cplex|highs MODEL SOLUTION
The last line printed is "optimum VALUE".
"""

import os
import subprocess
import sys
from pathlib import Path


def solve_gurobi(model_file: str, solution_file: str) -> float:
    import gurobipy

    model = gurobipy.read(model_file)
    model.Params.MIPGap = 0
    model.Params.Threads = 1
    model.optimize()
    if model.Status != gurobipy.GRB.OPTIMAL:
        sys.exit(f"Gurobi ended with status {model.Status}")
    model.write(solution_file)
    return float(model.ObjVal)


def solve_cplex(model_file: str, solution_file: str) -> float:
    import cplex

    model = cplex.Cplex(model_file)
    model.parameters.mip.tolerances.mipgap.set(0)
    model.parameters.threads.set(1)
    model.solve()
    status: str = model.solution.get_status_string()
    if "optimal" not in status:
        sys.exit(f"CPLEX ended with status {status}")
    model.solution.write(solution_file)
    return float(model.solution.get_objective_value())


def solve_highs(model_file: str, solution_file: str) -> float:
    import highsbox

    options = Path(solution_file + ".options")
    options.write_text(f"mip_rel_gap = 0\nlog_file = {solution_file}.log\n")
    command = [highsbox.highs_bin_path(), "--options_file", options, "--solution_file", solution_file, model_file]
    # The wheel's program does not find the wheel's library by itself.
    subprocess.run(command, env={**os.environ, "LD_LIBRARY_PATH": highsbox.highs_lib_dir()}, check=False)
    lines = Path(solution_file).read_text().splitlines()
    if lines[1] != "Optimal":
        sys.exit(f"HiGHS ended with status {lines[1]}")
    return next(float(line.split()[1]) for line in lines if line.startswith("Objective"))


def main() -> None:
    program, model_file, solution_file = sys.argv[1:]
    solve = {"gurobi": solve_gurobi, "cplex": solve_cplex, "highs": solve_highs}[program]
    print(f"optimum {solve(model_file, solution_file)!r}")


if __name__ == "__main__":
    main()
