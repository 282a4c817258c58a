"""The table of what the benchmarks last measured, from which docs/speed.md is written."""

from dataclasses import asdict, dataclass
from pathlib import Path

import pandas as pd

TABLE = Path(__file__).with_name("measured.csv")


@dataclass(frozen=True)
class Row:
    """One piece of work. What was not measured is None."""

    kind: str
    """The section of the page: a kind of study, `shared`, `readers` or `workflow`."""
    what: str
    seconds: float
    peak_mb: float | None = None
    baseline: str | None = None
    baseline_seconds: float | None = None
    """For all of the work, also where the baseline did only a share of it."""
    baseline_peak_mb: float | None = None
    difference_percent: float | None = None
    """The largest between the two results."""
    target: float | None = None
    """How many times the baseline's speed the work is meant to have."""
    grows: str | None = None
    """What there is ten times as much of in the larger run."""
    larger_seconds: float | None = None
    larger_peak_mb: float | None = None
    slow: bool = False


def update(source: str, rows: list[Row], kept: tuple[str, ...] = (), table: Path = TABLE) -> None:
    """Replaces the rows that came from that script, but for those whose `what` is in `kept`."""
    records = [{"source": source, **asdict(row)} for row in rows]
    if table.exists():
        old = pd.read_csv(table)
        records += old[(old["source"] != source) | old["what"].isin(kept)].to_dict("records")
    new = pd.DataFrame(records).sort_values(["source", "slow"], kind="stable")
    new.to_csv(table, index=False, float_format="%.4g")
