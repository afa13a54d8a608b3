"""What the benchmarks share: the release binary, timing, and seeded random problems."""
import json
import random
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BINARY = ROOT / "target" / "release" / "inflow"


def build():
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)


def timed(work):
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def inflow(*arguments, form="json"):
    """The seconds that the whole process takes, and its output."""
    command = [BINARY, *map(str, arguments), "--format", form]
    seconds, ran = timed(lambda: subprocess.run(command, capture_output=True, text=True, check=True))
    return seconds, json.loads(ran.stdout) if form == "json" else ran.stdout


def write_dense_problem(path, variables, rows, seed):
    """A bounded problem in CPLEX LP, with every coefficient drawn at random."""
    draw = random.Random(f"{variables} {rows} {seed}").uniform
    total = lambda low: " ".join(f"{draw(low, 1):+.6f} x{j}" for j in range(variables))
    lines = [f" c{i}: {total(-0.5 if i else 0.1)} <= {draw(1, 2):.6f}" for i in range(rows)]
    Path(path).write_text("\n".join(["Maximize", f" z: {total(0)}", "Subject To", *lines, "End\n"]))


def print_table(header, rows):
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
