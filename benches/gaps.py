#!/usr/bin/env python3
"""Each method's median gap against the number of variables: 10 problems a size, 10 starts a problem."""
import random
import tempfile
from pathlib import Path
from statistics import median

from common import build, inflow, print_table, write_dense_problem

SIZES = (2, 5, 10, 20, 50)


def write_quadratic(path, variables, _rows, seed):
    draw = random.Random(f"{variables} {seed}").uniform
    line = lambda: " ".join(f"{draw(-1, 1):+.4f} x{j}" for j in range(variables))
    squares = " + ".join(f"({line()} {draw(-1, 1):+.4f})^2" for _ in range(2 * variables))
    Path(path).write_text(f"min {squares}\n{', '.join(f'x{j}' for j in range(variables))} free\n")


def shown(gap):
    return f"{100 * gap:.3g}%" if gap > 1e-6 else "0" if gap < 1e-12 else f"{gap:.0e}"


build()
gaps = {}
with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "problem.lp"
    for write in (write_dense_problem, write_quadratic):
        for size in SIZES:
            for seed in range(10):
                write(path, size, 2 * size, seed)
                for row in inflow("compare", path, "--starts", 10)[1]["methods"]:
                    gaps.setdefault(row["method"], {}).setdefault(size, []).append(row["median_gap"])
rows = [[f"`{method}`", *(shown(median(by_size[size])) for size in SIZES)] for method, by_size in gaps.items()]
print_table(["method", *(f"n = {size}" for size in SIZES)], rows)
