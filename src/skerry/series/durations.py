"""Lengths of time. Readers use these, so this module does not import xarray."""

import pandas as pd

HOUR = pd.Timedelta(hours=1)
DAY = pd.Timedelta(days=1)


def spoken(length: pd.Timedelta) -> str:
    """A length of time in the largest unit that suits it."""
    for name, unit in (("day", DAY), ("hour", HOUR), ("minute", pd.Timedelta(minutes=1))):
        count = length / unit
        if count >= 2 or count == 1:
            return f"{round(count, 1):,g} {name}" + ("" if count == 1 else "s")
    return f"{length.total_seconds():g} seconds"
