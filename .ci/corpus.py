#!/usr/bin/env python3
"""Holds `inflow check` to a folder of problem files and the answers in its expected.tsv.

Usage: corpus.py BINARY FOLDER
"""
import csv
import json
import subprocess
import sys
from pathlib import Path


def fault(binary, folder, row):
    ran = subprocess.run([binary, "check", folder / row["file"], "--format", "json"], capture_output=True, text=True)
    if not ran.stdout:
        return None if ran.returncode == 2 and row["refusal_ok"] == "yes" else f"exit {ran.returncode}: {ran.stderr}"
    reference = json.loads(ran.stdout)["reference"]
    if reference["status"] != row["status"]:
        return f"{reference['status']}, not {row['status']}"
    if row["objective"]:
        expected = float(row["objective"])
        if abs(reference["objective"] - expected) > 1e-8 * max(1, abs(expected)):
            return f"{reference['objective']}, not {expected}"
    return None


binary, folder = sys.argv[1], Path(sys.argv[2])
rows = list(csv.DictReader((folder / "expected.tsv").open(), delimiter="\t"))
faults = [f"{row['file']}: {cause}" for row in rows if (cause := fault(binary, folder, row))]
print(*faults, f"{len(rows) - len(faults)} of {len(rows)} files match", sep="\n")
sys.exit(1 if faults or not rows else 0)
