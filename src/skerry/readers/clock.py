"""From a file's own clock to UTC, through the days on which the clocks change."""

import numpy as np
import pandas as pd

from skerry.readers.options import time_zone
from skerry.readers.reading import NeedsSetting
from skerry.readers.stamps import Stamps


def to_utc(
    stamps: Stamps, zone_name: str | None, has_values: pd.Series, notes: list[str]
) -> pd.DatetimeIndex:
    """UTC times, with NaT for rows that cannot be placed. `has_values` is indexed by line."""
    if stamps.offsets is not None:
        return stamps.wall - stamps.offsets
    if zone_name is None:
        raise NeedsSetting(
            "its times name no time zone. Set {timezone} to UTC, to a zone such as "
            "Europe/Madrid, or to a fixed offset such as UTC-8."
        )
    wall, zone = stamps.wall, time_zone(zone_name)
    one, other = (
        wall.tz_localize(zone, ambiguous=np.full(len(wall), summer), nonexistent="NaT")
        .tz_convert(None)
        .to_numpy()
        for summer in (True, False)
    )
    skipped = np.isnat(one) & has_values.to_numpy()
    if skipped.any():
        raise NeedsSetting(
            f"line {has_values.index[skipped][0]} has values for "
            f"{wall[skipped][0]:%Y-%m-%d %H:%M}, a time that the clocks skip in {zone_name}. "
            "If the file ignores summer time, set {timezone} to a fixed offset such as UTC+1."
        )
    earlier, later = np.minimum(one, other), np.maximum(one, other)
    utc = earlier.copy()
    twice = np.flatnonzero(earlier < later)
    for _, rows in pd.Series(twice).groupby(wall[twice].normalize()):
        second = _second_time_round(wall, rows.to_numpy())
        if second is None:
            utc[rows] = np.datetime64("NaT")
            notes.append(
                f"Dropped {len(rows)} rows in the hour that the clocks repeat on "
                f"{wall[rows.iloc[0]]:%Y-%m-%d}: the file does not show which of the two they are."
            )
        else:
            utc[rows] = np.where(second, later[rows], earlier[rows])
    return pd.DatetimeIndex(utc)


def _second_time_round(wall: pd.DatetimeIndex, rows: np.ndarray) -> np.ndarray | None:
    """Which rows of one repeated hour are its second pass. Only the rows' order can tell."""
    times = wall[rows]
    around = np.diff(wall.to_numpy()[max(rows[0] - 6, 0) : rows[-1] + 7]).astype(np.int64)
    forwards, backwards = (around > 0).sum(), (around < 0).sum()
    in_order = rows[-1] - rows[0] + 1 == len(rows) and min(forwards, backwards) <= 1
    if not in_order:
        return None
    newest_first = backwards > forwards
    if set(times.value_counts()) == {2}:
        return times.duplicated(keep="last" if newest_first else "first")
    moves = np.diff(times.to_numpy()).astype(np.int64) * (-1 if newest_first else 1)
    if (moves <= 0).sum() != 1:
        return None
    return np.r_[False, np.cumsum(moves <= 0) > 0] != newest_first
