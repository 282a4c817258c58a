"""Reading a million rows, and inspecting a small file."""

import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from measure import Benchmark, Work, alone

from skerry.readers.options import ReadOptions
from skerry.readers.series import read_series

ROWS = 1_000_000


def wind_table(rows: int, day_first: bool = False) -> tuple[TemporaryDirectory[str], Path]:
    """Five-minute wind and power. The folder lasts as long as the work holds on to it."""
    folder, rng = TemporaryDirectory(), np.random.default_rng(0)
    path = Path(folder.name) / "site.csv"
    with path.open("w") as file:
        file.write("time_utc,wind_speed_m_s,power_mw\n")
        for first in range(0, rows, 100_000):
            steps = np.arange(first, min(first + 100_000, rows))
            times = (np.datetime64("1950-01-01T00:00:00") + 300 * steps).astype(str)
            if day_first:
                times = [f"{t[8:10]}/{t[5:7]}/{t[:4]} {t[11:16]}" for t in times.tolist()]
            values = rng.uniform(0, 25, (len(steps), 2)).round(2).tolist()
            file.writelines(f"{t},{a},{b}\n" for t, (a, b) in zip(times, values, strict=True))
    return folder, path


def ours(day_first: bool, size: int) -> Work:
    made = wind_table(ROWS * size, day_first)
    return lambda: float(read_series([made[1]], ReadOptions())["power_mw"].mean())


def bare(day_first: bool, size: int) -> Work:
    made = wind_table(ROWS * size, day_first)
    return lambda: pd.read_csv(made[1], parse_dates=["time_utc"], dayfirst=day_first)[
        "power_mw"
    ].mean()


def _python(*words: str) -> int:
    return subprocess.run([sys.executable, *words], capture_output=True, check=True).returncode


def inspect(size: int) -> Work:
    made = wind_table(1000 * size)
    return lambda: _python("-c", "from skerry.cli import main; main()", "inspect", str(made[1]))


BENCHMARKS = [
    *(
        Benchmark(
            "readers",
            f"a million rows with {dates} dates",
            "pandas.read_csv",
            partial(ours, day_first),
            partial(bare, day_first),
            target=0.33,
            grows="rows",
        )
        for dates, day_first in (("ISO", False), ("day-first", True))
    ),
    alone("readers", "`skerry inspect` on 1,000 rows, with its start-up", inspect, grows="rows"),
]
