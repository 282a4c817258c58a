"""Runs the benchmarks, and records what they measure in measured.csv.

A run of some files replaces only their rows. scripts/write_speed.py makes a page of the table.
"""

import os
import time
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

for library in ("OMP", "OPENBLAS", "MKL"):
    os.environ[f"{library}_NUM_THREADS"] = "1"

import numpy as np  # noqa: E402
from measure import Benchmark, Measurement, measure  # noqa: E402
from record import Row, update  # noqa: E402

NOTHING = 1e-9


def difference_percent(ours: Measurement, theirs: Measurement, tolerance: float) -> float:
    """A ratio of times counts only where both works gave the same numbers."""
    if not len(theirs.numbers):
        raise ValueError("The baseline gave no numbers to compare. Time the work `alone`.")
    same_part = ours.numbers[: len(theirs.numbers)]
    np.testing.assert_allclose(same_part, theirs.numbers, rtol=tolerance, atol=NOTHING)
    sizable = np.abs(theirs.numbers) > NOTHING
    return 100 * np.abs(same_part[sizable] / theirs.numbers[sizable] - 1).max(initial=0)


def row_of(benchmark: Benchmark) -> Row:
    clock = benchmark.by_the_clock
    ours = measure(benchmark.ours, 1, clock)
    figures = {"peak_mb": ours.peak_mb, "slow": benchmark.slow}
    if benchmark.theirs:
        theirs = measure(benchmark.theirs, 1, clock)
        figures |= {
            "baseline": benchmark.baseline,
            "baseline_seconds": theirs.seconds / benchmark.share,
            "baseline_peak_mb": theirs.peak_mb,
            "difference_percent": difference_percent(ours, theirs, benchmark.tolerance),
            "target": benchmark.target,
        }
    if benchmark.grows:
        larger = measure(benchmark.ours, 10, clock)
        figures |= {
            "grows": benchmark.grows,
            "larger_seconds": larger.seconds,
            "larger_peak_mb": larger.peak_mb,
        }
    return Row(benchmark.kind, benchmark.what, ours.seconds, **figures)


def run_file(module: str, slow: bool) -> None:
    started, rows, kept = time.perf_counter(), [], []
    for benchmark in import_module(module).BENCHMARKS:
        if benchmark.slow == slow:
            rows.append(row_of(benchmark))
            print(rows[-1], flush=True)
        else:
            kept.append(benchmark.what)
    if rows:
        update(module, rows, tuple(kept))
        print(f"{module} took {time.perf_counter() - started:.0f} s.", flush=True)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="such as hub, for bench_hub.py; by default, all")
    parser.add_argument("--slow", action="store_true", help="run the slow works, and no others")
    given = parser.parse_args()
    files = sorted(Path(__file__).parent.glob("bench_*.py"))
    for module in [f"bench_{name}" for name in given.names] or [file.stem for file in files]:
        run_file(module, given.slow)


if __name__ == "__main__":
    main()
