#!/usr/bin/env python3
"""`inflow design` beside optFederov, for D with the full quadratic model. It needs R with AlgDesign.

Usage: designs.py [grids] [race] [lists]
"""
import itertools
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from common import build, inflow, print_table

SEEDS = (1, 2, 3)
# Factors, levels, runs, and AlgDesign's repeats.
GRIDS = {"A": (3, 5, 14, 5), "B": (5, 5, 30, 5), "C": (7, 3, 45, 5), "D": (6, 7, 40, 5), "E": (10, 3, 80, 1)}

PEER = """
library(AlgDesign)
given <- commandArgs(TRUE)
candidates <- read.csv(given[1])
set.seed(as.integer(given[4]))
seconds <- system.time(found <- optFederov(~quad(.), candidates, nTrials = as.integer(given[2]), nRepeats = as.integer(given[3])))
cat(seconds[["elapsed"]], found$D)
"""


def algdesign(table, runs, repeats, seed):
    """The seconds of the search alone, without starting R or reading the table, and its D."""
    command = ["Rscript", "-e", PEER.strip().replace("\n", "; "), *map(str, (table, runs, repeats, seed))]
    return tuple(map(float, subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()))


def grid(factors, levels):
    return itertools.product([2 * level / (levels - 1) - 1 for level in range(levels)], repeat=factors)


def write_table(folder, points):
    points, path = list(points), Path(folder) / "candidates.csv"
    # From ten factors up, AlgDesign expands quad(.) only with these names.
    path.write_text("\n".join(",".join(map(str, row)) for row in [[f"X{j + 1}" for j in range(len(points[0]))], *points]))
    return path


def on_grid(folder, case, *flags):
    """The seconds of the whole process, and its D."""
    (factors, levels, runs, _), path = GRIDS[case], Path(folder) / "cube.lp"
    path.write_text("subject to\n" + "".join(f"-1 <= x{j} <= 1\n" for j in range(factors)))
    seconds, report = inflow("design", path, "--runs", runs, "--candidates", f"grid:{levels}", *flags)
    return seconds, report["d_value"]


def grids(folder):
    rows = []
    for case, (factors, levels, runs, _) in GRIDS.items():
        seconds, values = zip(*(on_grid(folder, case, "--seed", seed) for seed in SEEDS))
        rows.append([case, f"{factors} x {levels}", runs, f"{min(values):.6f}", f"{max(values):.6f}", f"{max(seconds):.2f} s"])
    print_table(["case", "factors x levels", "runs", "least D", "best D", "slowest"], rows)


def seconds_to_reach(folder, case, target, seed):
    for limit in (0.002 * 1.3**step for step in range(34)):
        seconds, value = on_grid(folder, case, "--seed", seed, "--threads", 1, "--time-limit", limit)
        if value >= target:
            return seconds
    return float("inf")


def race(folder):
    rows = []
    for case, (factors, levels, runs, repeats) in list(GRIDS.items())[1:]:
        table = write_table(folder, grid(factors, levels))
        theirs, target = map(median, zip(*(algdesign(table, runs, repeats, seed) for seed in SEEDS)))
        ours = median(seconds_to_reach(folder, case, target, seed) for seed in SEEDS)
        rows.append([case, f"{target:.6f}", f"{theirs:.2f} s", f"{ours:.3f} s", f"{theirs / ours:.0f}"])
    print_table(["case", "AlgDesign's median D", "its time", "Inflow's time to that D", "times sooner"], rows)


def lists(folder):
    draw = random.Random(1).uniform

    def scattered(factors, count):
        # Two opposite corners make the coding the same in both programs.
        return [[-1] * factors, [1] * factors] + [[round(draw(-1, 1), 4) for _ in range(factors)] for _ in range(count)]

    cases = {
        "4 x 7 grid, cut twice": ([x for x in grid(4, 7) if sum(x) <= 1.01 and x[0] - x[1] <= 1.01], 20),
        "6 x 3 grid, cut to a band": ([x for x in grid(6, 3) if abs(sum(x)) <= 2], 36),
        "5 x 5 grid, cut to a ball": ([x for x in grid(5, 5) if sum(v * v for v in x) <= 2.3], 28),
        "scattered in 3 factors": (scattered(3, 500), 14),
        "scattered in 5 factors": (scattered(5, 3000), 30),
        "scattered in 7 factors": (scattered(7, 2000), 45),
    }
    rows = []
    for name, (points, runs) in cases.items():
        table = write_table(folder, points)
        (theirs, best), (ours, report) = algdesign(table, runs, 100, 1), inflow("design", table, "--runs", runs)
        rows.append([name, len(points), runs, f"{report['d_value'] / best - 1:+.2%}", f"{ours:.1f} s", f"{theirs:.1f} s"])
    print_table(["candidates", "count", "runs", "D over AlgDesign's best of 100", "Inflow", "AlgDesign"], rows)


build()
with tempfile.TemporaryDirectory() as scratch:
    for part in sys.argv[1:] or ["grids", "race", "lists"]:
        {"grids": grids, "race": race, "lists": lists}[part](scratch)
