#!/usr/bin/env python3
"""How soon input past each limit is refused, with memory capped at 2 GB. It writes up to 250 MB at a time."""
import gzip
import struct
import tempfile
import zipfile
from pathlib import Path

from common import ROOT, build, measured, print_table

MIB = 1 << 20


def repeated(head, part=b"", count=0):
    def write(path):
        with open(path, "wb") as file:
            file.write(head)
            for done in range(0, count, 10_000):
                file.write(part * min(10_000, count - done))

    return write


def sparse(head, size):
    def write(path):
        with open(path, "wb") as file:
            file.write(head)
            file.truncate(size)

    return write


def workbook(lies):
    """One cell that unpacks to 1 GiB. If the archive lies, it declares 1,000 bytes."""

    def write(path):
        with zipfile.ZipFile(ROOT / "tests/data/points.xlsx") as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target:
            for name in source.namelist():
                with target.open(name, "w") as file:
                    before, mark, after = source.read(name).partition(b"<v>")
                    for part in [before + mark, *[b"1" * MIB] * (1024 if mark else 0), after]:
                        file.write(part)
            sizes = [entry.file_size for entry in target.infolist() if entry.file_size > 1024 * MIB]
        for size in sizes if lies else []:
            path.write_bytes(path.read_bytes().replace(struct.pack("<I", size), struct.pack("<I", 1000)))

    return write


def names(count, between):
    return between.join(f"x{j}" for j in range(count)).encode()


PACKED, CHECK, POINTS = gzip.compress(b" " * MIB), ["check"], ["run", "paint", "--candidates"]
CASES = {
    "a problem of 65 MiB": ("a.lp", repeated(b"max x", b" + x", 17 * MIB), CHECK),
    "a gzip of 20 GiB": ("a.mps.gz", repeated(b"", PACKED, 20 * 1024), CHECK),
    "a table in a gzip of 20 GiB": ("a.csv", repeated(b"", PACKED, 20 * 1024), POINTS),
    "a table of 2 GiB": ("a.csv", sparse(b"1,1\n", 2048 * MIB), POINTS),
    "a session of 2 GiB": ("a.ron", sparse(b"(version: 1,", 2048 * MIB), ["replay"]),
    "a workbook of 1 GiB": ("a.xlsx", workbook(False), POINTS),
    "the same, declaring 1 kB": ("a.xlsx", workbook(True), POINTS),
    "a million brackets": ("a.lp", repeated(b"max ", b"(", 10**6), CHECK),
    "a million brackets in a session": ("a.ron", repeated(b"(version: 1, studies: ", b"[", 10**6), ["replay"]),
    "6,000 variables": ("a.lp", repeated(b"max " + names(6000, " + ")), CHECK),
    "a million rows": ("a.lp", repeated(b"max x\n", b"x + y <= 1\n", 10**6), CHECK),
    "50 million products": ("a.lp", repeated(b"max 0", b" + (" + names(1000, " + ") + b")^2", 50), CHECK),
    "a row of 100 MB": ("a.csv", repeated(b"", b"1,", 50 * 10**6), POINTS),
    "11 million candidates": ("a.csv", repeated(b"", b"1,1\n", 11 * 10**6), POINTS),
    "120 million cells": ("a.csv", repeated(b"", b"1," * 19 + b"1\n", 6 * 10**6), ["design"]),
    "a model of 5,151 terms": ("a.lp", repeated(b"st 0 <= " + names(100, ", ") + b" <= 1"), ["design"]),
    "a grid of 3.5 billion nodes": ("a.lp", repeated(b"max " + names(20, " + ") + b"\nst 0 <= " + names(20, ", ") + b" <= 1"), ["run", "--candidates", "grid:3"]),
}

build()
rows = []
for case, (name, write, command) in CASES.items():
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder) / name)
        seconds, megabytes, status, messages = measured(*command, Path(folder) / name, memory_cap=2 * 10**9)
        rows.append([case, status, f"{seconds:.2f} s", f"{megabytes:.0f} MB", messages.replace(folder, "").splitlines()[0][:90]])
print_table(["input", "exit status", "time", "peak memory", "message"], rows)
