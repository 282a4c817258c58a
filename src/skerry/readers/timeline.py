"""The rows of one or many files on one regular UTC axis."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from skerry.errors import DataError
from skerry.readers.reading import NeedsSetting
from skerry.series.axis import DAY, spoken

MAX_STEPS = 50_000_000
_STEADY_RUN = 6


def interval_lengths(times: pd.DatetimeIndex, stamps: str) -> pd.TimedeltaIndex:
    """How long each row lasts. A step that is kept up counts as the step; a lone one is a gap."""
    distinct, position = np.unique(times.as_unit("ns").asi8, return_inverse=True)
    if len(distinct) < 2:
        raise DataError("it needs at least two different times.")
    moves = np.diff(distinct)
    starts = np.flatnonzero(np.diff(moves, prepend=0))
    run_lengths = np.diff(starts, append=len(moves))
    steady = np.repeat(run_lengths >= _STEADY_RUN, run_lengths)
    if not steady.any():
        steady = moves == pd.Series(moves).mode().iloc[0]
    latest = np.maximum.accumulate(np.where(steady, np.arange(len(moves)), np.argmax(steady)))
    lengths = moves[latest]
    # A shorter move is a change of step only if it leads into a steady run of that step.
    shorter = (moves < lengths) & np.isin(moves, moves[steady])
    lengths = np.where(shorter, moves, lengths)
    lengths = np.r_[lengths[0], lengths] if stamps == "end" else np.r_[lengths, lengths[-1]]
    if lengths.max() > DAY.value:
        longest = spoken(pd.Timedelta(int(lengths.max())))
        raise DataError(f"its rows are {longest} apart. The longest step that is read is one day.")
    return pd.to_timedelta(lengths[position], "ns")


def on_one_axis(
    pieces: Sequence[pd.DataFrame],
    lengths: Sequence[pd.TimedeltaIndex],
    duplicates: str,
    notes: list[str],
) -> pd.DataFrame:
    """Rows, indexed by their starts, at the finest of their steps. Longer rows are repeated."""
    rows = pd.concat(pieces)
    spans = np.concatenate([length.as_unit("ns").asi8 for length in lengths])
    starts = pd.DatetimeIndex(rows.index).as_unit("ns").asi8
    step = int(np.gcd.reduce(np.unique(spans)))
    phases = starts % step
    stray = phases != pd.Series(phases).mode().iloc[0]
    if stray.any():
        raise DataError(
            f"{pd.Timestamp(starts[stray][0])} UTC falls between the steps of "
            f"{spoken(pd.Timedelta(step))} that the other rows keep. Correct or remove that row."
        )
    first = int(starts.min())
    count = (int((starts + spans).max()) - first) // step
    if count > MAX_STEPS:
        raise DataError(
            f"from {pd.Timestamp(first)} to {pd.Timestamp(starts.max())} there are {count:,} steps "
            f"of {spoken(pd.Timedelta(step))}, and the limit is {MAX_STEPS:,}. Check those dates."
        )
    repeats = spans // step
    if (repeats > 1).any():
        notes.append(
            f"The step changes. {(repeats > 1).sum():,} longer rows were held over steps of "
            f"{spoken(pd.Timedelta(step))}."
        )
    source = np.repeat(np.arange(len(rows)), repeats)
    within = np.arange(len(source)) - np.repeat(np.cumsum(repeats) - repeats, repeats)
    rows = rows.iloc[source].set_axis(pd.DatetimeIndex(starts[source] + within * step))
    axis = pd.date_range(pd.Timestamp(first), periods=count, freq=pd.Timedelta(step), unit="ns")
    return _one_row_per_time(rows, duplicates, notes).reindex(axis)


def _one_row_per_time(rows: pd.DataFrame, duplicates: str, notes: list[str]) -> pd.DataFrame:
    repeated = rows.index.duplicated(keep=False)
    if not repeated.any():
        return rows
    groups = rows[repeated].groupby(level=0)
    low, high = groups.min(), groups.max()
    differs = (high - low) > 1e-9 * high.abs()
    clashes = int(differs.any(axis=1).sum())
    if clashes and duplicates == "refuse":
        time = differs.any(axis=1).idxmax()
        name = differs.loc[time].idxmax()
        raise NeedsSetting(
            f"{time:%Y-%m-%d %H:%M} UTC has both {low.at[time, name]:g} and "
            f"{high.at[time, name]:g} for {name} ({clashes:,} times clash). Check {{timezone}}, "
            "and that the rows are of one place; or set {duplicates} to first, last or mean."
        )
    if clashes:
        notes.append(f"{clashes:,} times had different values; the {duplicates} was kept.")
    if echoes := int((groups.count() > 1).any(axis=1).sum()) - clashes:
        notes.append(f"{echoes:,} times were repeated with the same values; one of each was kept.")
    return pd.concat([rows[~repeated], groups.agg(duplicates if clashes else "first")])
