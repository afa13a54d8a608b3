#!/usr/bin/env python3
"""The variance scan of 1,000,000 candidates x 20 terms beside numpy, and a step beside a plain pass.

It needs `pip install numpy threadpoolctl`.
"""
import json
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from statistics import median

# Either of these would hold OpenBLAS to an older kernel than the processor's own.
for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
    os.environ.pop(name, None)

import numpy as np
from common import ROOT, print_table, timed
from threadpoolctl import threadpool_info, threadpool_limits

CANDIDATES, TERMS, CORES = 1_000_000, 20, len(os.sched_getaffinity(0))
ROWS = np.random.default_rng(1).random((CANDIDATES, TERMS))
WHITENING = np.linalg.inv(np.linalg.qr(ROWS[:42], mode="r"))


def scanner(by_columns, chunk, threads):
    """A scan in chunks, which are shared among Python's threads or else among those of OpenBLAS."""
    blocks = [ROWS[first : first + chunk] for first in range(0, CANDIDATES, chunk)]
    blocks = [np.ascontiguousarray(block.T) for block in blocks] if by_columns else blocks
    leverages, pool = np.empty(CANDIDATES), ThreadPoolExecutor(threads)

    def share(thread):
        for number in range(thread, len(blocks), threads):
            white = WHITENING.T @ blocks[number] if by_columns else blocks[number] @ WHITENING
            np.einsum("ji,ji->i" if by_columns else "ij,ij->i", white, white, out=leverages[number * chunk :][:chunk])

    return lambda: list(pool.map(share, range(threads)))


def numpy_seconds(variant, repeats):
    scan = scanner(*variant)
    with threadpool_limits(CORES // variant[2]):
        return median(timed(scan)[0] for _ in range(repeats))


variants = product((False, True), (512, 1024, 2048, 4096, 16384), {1, CORES})
best = min(variants, key=lambda variant: numpy_seconds(variant, 7))
ours = json.loads(subprocess.run(["cargo", "bench", "--quiet", "--bench", "kernels"], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout)
theirs = numpy_seconds(best, 101)
kernel = threadpool_info()[0]["architecture"]
print(f"numpy {np.__version__}, kernel {kernel}, by {'columns' if best[0] else 'rows'}, chunks of {best[1]}, {best[2]} of its own threads\n")
milliseconds = lambda seconds: f"{1000 * seconds:.1f} ms"
rows = [
    ["full scan", milliseconds(ours["scan"]), f"numpy, {milliseconds(theirs)}", f"{theirs / ours['scan']:.1f} times as fast"],
    ["one step", milliseconds(ours["step"]), f"a plain pass, {milliseconds(ours['pass'])}", f"{ours['step'] / ours['pass']:.1f} times as long"],
]
print_table(["work", "Inflow", "beside", "ratio"], rows)
