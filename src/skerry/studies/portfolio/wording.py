"""A design in words."""

import pandas as pd

from skerry.studies.portfolio.settings import BATTERY, CHARGER, DISCHARGER


def in_words(capacities: pd.Series) -> str:
    """The capacities that matter, which are those above a two-hundredth of the largest."""
    capacities = capacities.drop([CHARGER, DISCHARGER], errors="ignore")
    built = capacities[capacities > capacities.max() / 200]
    parts = [
        f"{size:,.1f} MWh of battery"
        if column == BATTERY
        else f"{size:,.1f} MW of {str(column).removesuffix('_mw').replace('_', ' ')}"
        for column, size in built.items()
    ]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]])) or "no renewables"


def weather_years(count: int) -> str:
    return f"the worst of {count} weather years" if count > 1 else "the one weather year"
