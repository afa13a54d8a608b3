#!/usr/bin/env python3
"""How the time and memory of `inflow run` grow with the candidates and with the steps, for 10 variables."""
import tempfile
from pathlib import Path

from common import build, measured, print_table, write_dense_problem

build()
rows = []
with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "ten.lp"
    write_dense_problem(path, 10, 20, 1)
    for method in ("elimination", "mqcia"):
        for candidates, steps in ((100_000, 1000), (1_000_000, 1000), (100_000, 10_000)):
            flags = ["--method", method, "--candidates", f"sample:{candidates}", "--keep-going", "--max-iterations", steps]
            seconds, megabytes, status, messages = min(measured("run", path, *flags) for _ in range(3))
            assert status == 0, messages
            rows.append([method, f"{candidates:,}", f"{steps:,}", f"{seconds:.2f} s", f"{megabytes:.0f} MB"])
print_table(["method", "candidates", "steps", "time", "peak memory"], rows)
