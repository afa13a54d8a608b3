#!/usr/bin/env python3
"""Contraction's time over that of HiGHS (`pip install highspy`), each reading the file and solving it.

Usage: highs.py [FOLDER_OF_MPS_FILES]
"""
import sys
import tempfile
from pathlib import Path
from statistics import median

import highspy
from common import build, inflow, print_table, timed, write_dense_problem


def highs(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(str(path))
    solver.run()
    return solver.getObjectiveValue()


def race(path, repeats):
    """Both times, each the least of some repeats, and whether contraction proved the optimum of HiGHS."""
    theirs, optimum = min(timed(lambda: highs(path)) for _ in range(3))
    ours, report = min((inflow("run", path, "--method", "contraction") for _ in range(repeats)), key=lambda run: run[0])
    agrees = abs(report["best"]["objective"] - optimum) <= 1e-6 * max(1, abs(optimum))
    return ours, theirs, report["status"] == "optimal" and agrees, len(report["iterations"])


def row(name, races):
    ours, theirs, proved, iterations = zip(*races)
    ratios = sorted(a / b for a, b in zip(ours, theirs))
    spread = f"{median(ratios):.1f} ({ratios[0]:.1f} to {ratios[-1]:.0f})"
    return [name, f"{sum(proved)} of {len(races)}", f"{median(iterations):g}", f"{max(ours):.2g} s", spread]


build()
rows = []
with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "dense.lp"
    for variables in (20, 50, 100, 200):
        races = []
        for seed in range(5):
            write_dense_problem(path, variables, 2 * variables, seed)
            races.append(race(path, 3))
        rows.append(row(f"dense, {variables} x {2 * variables}", races))
for folder in map(Path, sys.argv[1:]):
    rows.append(row(folder.name, [race(path, 1) for path in sorted(folder.glob("*.mps"))]))
print_table(["problems", "proved optimal", "median iterations", "slowest", "time over HiGHS: median (range)"], rows)
