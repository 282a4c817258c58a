"""The page of speeds, from the table that the benchmarks keep: write_speed.py PAGE.md."""

import sys
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from benchmarks.record import TABLE
from markdown_pages import filled, table

PEERS = ["PyPSA", "Microgrids.py", "PYPOWER", "ngspice", "SAM"]
# A quicker study of a whole run is left to the total.
LISTED_FROM_SECONDS = 30


def rounded(value: float, digits: int = 2) -> str:
    return f"{float(f'{value:.{digits}g}'):,g}"


def cost(seconds: float, peak_mb: float) -> str:
    time = f"{rounded(1000 * seconds)} ms" if seconds < 0.1 else f"{rounded(seconds)} s"
    return time if pd.isna(peak_mb) else f"{time}, {peak_mb:,.0f} MB"


def ratio(row: Any, as_what: str = "") -> str:
    """With the target, if that is missed."""
    speedup = row.baseline_seconds / row.seconds
    if speedup >= 1:
        words = f"{rounded(speedup)} times as fast{as_what}"
    else:
        words = f"{rounded(1 / speedup)} times as slow{as_what}"
    if speedup < row.target:
        aim = f"{rounded(row.target)} times as fast"
        if row.target < 1:
            aim = f"{rounded(1 / row.target)} times as slow"
        words += f" (**misses** the aim of {aim})"
    return words


def agreement(percent: float) -> str:
    return "0.001 %" if percent < 0.001 else f"{rounded(percent)} %"


def work(row: Any) -> str:
    return row.what[0].upper() + row.what[1:] + " †" * row.slow


def against(row: Any) -> str:
    if pd.isna(row.baseline):
        return ""
    if row.baseline in PEERS:
        return f"[{row.baseline}](#against-other-tools)"
    return ratio(row, f" as {row.baseline}")


def larger(row: Any) -> str:
    if pd.isna(row.larger_seconds):
        return "Not run"
    return f"{cost(row.larger_seconds, row.larger_peak_mb)} ({row.grows})"


def peers(measured: pd.DataFrame) -> str:
    rows = [
        [
            peer,
            work(row),
            ratio(row),
            cost(row.baseline_seconds, row.baseline_peak_mb),
            agreement(row.difference_percent),
        ]
        for peer in PEERS
        for row in measured[measured["baseline"] == peer].itertuples()
    ]
    return table(["Tool", "Work", "Skerry is", "The tool takes", "Results within"], rows)


def works(measured: pd.DataFrame, kind: str) -> str:
    rows = [
        [work(row), cost(row.seconds, row.peak_mb), against(row), larger(row)]
        for row in measured[measured["kind"] == kind].itertuples()
    ]
    return table(["Work", "Skerry takes", "Against", "At ten times the size"], rows)


def whole_run(measured: pd.DataFrame, run: str) -> str:
    studies = measured[(measured["kind"] == run) & (measured["seconds"] >= LISTED_FROM_SECONDS)]
    rows = [
        [work(row), f"{row.seconds / 60:.1f}", f"{row.peak_mb:,.0f}"]
        for row in studies.itertuples()
    ]
    return table([f"Study of `config/{run}.yaml`", "Minutes", "Peak memory, MB"], rows)


def page() -> str:
    measured = pd.read_csv(TABLE)
    tables = {one.__name__: partial(one, measured) for one in (peers, works, whole_run)}
    return filled("speed.md", **tables)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(page(), "utf-8")
