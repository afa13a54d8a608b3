"""What the benchmarks share: the release binary, timing, and seeded random problems."""
import json
import os
import random
import resource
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


def measured(*arguments, memory_cap=None):
    """The seconds, the peak megabytes, the exit status and the messages of one process, on Linux."""
    cap = (lambda: resource.setrlimit(resource.RLIMIT_AS, (memory_cap, memory_cap))) if memory_cap else None
    began = time.perf_counter()
    process = subprocess.Popen([BINARY, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, preexec_fn=cap)
    messages, (_, status, usage) = process.stderr.read().decode(), os.wait4(process.pid, 0)
    return time.perf_counter() - began, usage.ru_maxrss * 1024 / 1e6, os.waitstatus_to_exitcode(status), messages
