#!/usr/bin/env python3
"""The time from a key to its finished frame, and the memory held, in a 140x40 pseudo-terminal on Linux."""
import fcntl
import os
import pty
import random
import select
import struct
import subprocess
import tempfile
import termios
import time
from contextlib import contextmanager
from pathlib import Path

from common import BINARY, build, print_table, write_dense_problem

# Work in progress redraws more often than this, so a silence this long means that the frame is finished.
SILENCE = 0.12
KEYS = "     +++bbdaDAjjk\t\t\rsr"


def finished(terminal):
    """When the last byte of the next frame came."""
    last = time.perf_counter()
    while select.select([terminal], [], [], SILENCE)[0]:
        os.read(terminal, 1 << 16)
        last = time.perf_counter()
    return last


@contextmanager
def workbench(folder, *arguments):
    terminal, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 40, 140, 0, 0))
    environment = {**os.environ, "TERM": "xterm-256color", "INFLOW_STATE_DIR": tempfile.mkdtemp(dir=folder)}
    began, seen = time.perf_counter(), b""
    process = subprocess.Popen([BINARY, *arguments], stdin=theirs, stdout=theirs, env=environment, start_new_session=True)
    os.close(theirs)
    try:
        while b"quit" not in seen:
            seen += os.read(terminal, 1 << 16)
        first_frame = time.perf_counter() - began
        finished(terminal)
        yield terminal, process, first_frame
    finally:
        process.kill()
        process.wait()
        os.close(terminal)


def row(folder, candidates):
    path, choose, times = Path(folder) / "ten.lp", random.Random(1).choice, []
    write_dense_problem(path, 10, 20, 1)
    with workbench(folder, path, "--candidates", f"sample:{candidates}", "--keep-going") as (terminal, process, first_frame):
        for _ in range(400):
            key, began = choose(KEYS), time.perf_counter()
            os.write(terminal, key.encode())
            times.append(1000 * (finished(terminal) - began))
        peak = int(Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) * 1024
    times.sort()
    percentiles = [f"{times[len(times) * share // 100]:.1f} ms" for share in (50, 99)]
    return [f"{candidates:,}", f"{first_frame:.2f} s", *percentiles, f"{peak / 1e6:.0f} MB", f"{candidates * 80 / 1e6:.0f} MB"]


def opening(folder, example):
    with workbench(folder, example) as (_, _, first_frame):
        return first_frame


build()
with tempfile.TemporaryDirectory() as scratch:
    header = ["candidates x 10", "opening", "median key", "99th percentile", "peak memory", "candidate matrix"]
    print_table(header, [row(scratch, candidates) for candidates in (100_000, 1_000_000)])
    names = [line.split()[0] for line in subprocess.check_output([BINARY, "examples"], text=True).splitlines()[1:]]
    seconds, name = max((sorted(opening(scratch, name) for _ in range(3))[1], name) for name in names)
    print(f"\nThe slowest first frame of the {len(names)} examples: {1000 * seconds:.0f} ms ({name})")
