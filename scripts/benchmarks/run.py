"""Runs every `bench_*.py` here, or those named: run.py TABLE.csv [portfolio ...]."""

import csv
import os
import sys
from importlib import import_module
from pathlib import Path

for library in ("OMP", "OPENBLAS", "MKL"):
    os.environ[f"{library}_NUM_THREADS"] = "1"

import numpy as np  # noqa: E402
from measure import Benchmark, measure  # noqa: E402

COLUMNS = ["kind", "what", "baseline", "speedup", "target", "peak_mb", "growth_at_10x"]


def row_of(benchmark: Benchmark) -> list[object]:
    clock = benchmark.by_the_clock
    ours, theirs = measure(benchmark.ours, 1, clock), measure(benchmark.theirs, 1, clock)
    same_part = ours.numbers[: len(theirs.numbers)]
    np.testing.assert_allclose(same_part, theirs.numbers, rtol=benchmark.tolerance, atol=1e-9)
    larger = measure(benchmark.ours, 10, clock)
    speedup, growth = theirs.seconds / benchmark.share / ours.seconds, larger.seconds / ours.seconds
    print(
        f"{benchmark.kind}, {benchmark.what}: {ours.seconds:.3g} s and {ours.peak_mb:.0f} MB, "
        f"{speedup:.1f} times faster than {benchmark.baseline}; "
        f"at ten times the size {larger.seconds:.3g} s and {larger.peak_mb:.0f} MB",
        flush=True,
    )
    figures = [round(speedup, 2), benchmark.target, round(ours.peak_mb), round(growth, 1)]
    return [benchmark.kind, benchmark.what, benchmark.baseline, *figures]


def main(table: Path, names: list[str]) -> None:
    files = sorted(Path(__file__).parent.glob("bench_*.py"))
    modules = [f"bench_{name}" for name in names] or [file.stem for file in files]
    rows = [row_of(one) for module in modules for one in import_module(module).BENCHMARKS]
    table.parent.mkdir(parents=True, exist_ok=True)
    with table.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([COLUMNS, *rows])


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
