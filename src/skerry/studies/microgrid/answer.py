"""The verdict of a `microgrid` study in words, and the doubts that its runs raise."""

from collections.abc import Iterator
from math import isfinite

import pandas as pd

from skerry import wording
from skerry.studies.microgrid import failure
from skerry.studies.microgrid.endurance import Outlook
from skerry.studies.microgrid.settings import Components, Criteria

_CAUSES = {
    failure.FULL: "the battery is full",
    failure.EMPTY: "the battery is empty",
    failure.CURRENT_LIMIT: "the battery is at its current limit",
    failure.WEAK_SOURCE: "the sources are too weak",
    failure.OVERLOADED: "the electrolyser is overloaded",
    failure.AT_ITS_LIMIT: "the electrolyser can take no more",
    failure.TRANSIENT: "the power changes too fast for the bus's capacitance and controllers",
}
_LARGE_DRIFT = 0.1
"""A plant that takes this share of its load from the battery's charge is living on it."""
_SPANS = ((2 * 86400, 86400, "days"), (2 * 3600, 3600, "hours"), (120, 60, "minutes"), (0, 1, "s"))
"""From how many seconds on a unit is used, its length, and its name."""


def answer_of(seeds: pd.DataFrame, parts: Components, outlook: Outlook, criteria: Criteria) -> str:
    """The verdict, and why the plant fails or what it makes."""
    store = "no battery"
    if parts.battery:
        store = f"a battery of {wording.energy(parts.battery.capacity_kwh / 1000)}"
    if failed := (~seeds["passes"]).sum():
        cause = _first_cause(seeds) or _lack(parts, outlook, criteria)
        return f"With {store}, the plant fails in {failed} of {len(seeds)} runs. {cause}".strip()
    return (
        f"With {store}, the plant passes all {len(seeds)} runs. Its bus stays within "
        f"{parts.bus.band_percent:g} % of {parts.bus.voltage_v:g} V, and it makes "
        f"{seeds['hydrogen_nm3_h'].mean():,.1f} Nm3/h of hydrogen."
    )


def findings_of(
    cases: pd.DataFrame,
    seeds: pd.DataFrame,
    parts: Components,
    outlook: Outlook,
    criteria: Criteria,
) -> Iterator[str]:
    """What stands behind the verdict, as notes."""
    assert parts.electrolyser
    bus = parts.bus
    # A bus that is out of its band may still be so when the run ends.
    settling_s = seeds["settling_s"].max() if seeds["within_band"].all() else 0
    yield _outlook(parts, outlook, criteria)
    yield (
        f"The bus stays within {bus.band_percent:g} % of {bus.voltage_v:g} V in "
        f"{seeds['within_band'].sum()} of {len(seeds)} runs, ranging from "
        f"{seeds['bus_min_v'].min():,.1f} to {seeds['bus_max_v'].max():,.1f} V"
        + (f" and settling within {settling_s:.3g} s." if settling_s else ".")
    )
    if overloaded := seeds["overloaded"].sum():
        yield f"The electrolyser is overloaded in {overloaded} of the runs."
    if parts.battery:
        peak_kw, rating_kw = cases["electrolyser_peak_kw"].iloc[-1], parts.electrolyser.rating_kw
        yield (
            f"Without the battery, the electrolyser peaks at {_kilowatts(peak_kw)}, "
            f"{100 * peak_kw / rating_kw:.0f} % of its rating."
        )


def warnings_of_a_pass(
    parts: Components, outlook: Outlook, criteria: Criteria, is_endurance_given: bool
) -> Iterator[str]:
    """Where a longer run in the same weather would fail."""
    if outlook.drift_kw < -_LARGE_DRIFT * parts.load_kw and not is_endurance_given:
        yield (
            f"The pass rests on the battery's charge, which is gone in {_span(outlook.empty_s)}. "
            "Give endurance_minutes, the time for which this weather can last, or larger sources."
        )
    curtailed_percent = parts.bus.droop_percent[1]
    fills = outlook.full_s < 60 * criteria.endurance_minutes
    if fills and parts.bus.band_percent < curtailed_percent:
        yield (
            f"The battery is full in {_span(outlook.full_s)}. The sources are then curtailed by a "
            f"rise of the bus of up to {curtailed_percent:g} %, which is outside its band. Narrow "
            "bus.droop_percent, widen bus.band_percent, or raise electrolyser.power_kw."
        )


def _first_cause(seeds: pd.DataFrame) -> str:
    """Empty if every run held its bus, and the plant fails on its outlook alone."""
    failed = seeds[~seeds["passes"]]
    broken = failed[~failed["within_band"] | (failed["failure"] != failure.WEAK_SOURCE)]
    if not len(broken):
        return ""
    first = broken.loc[broken["failure_s"].idxmin()]
    return (
        f"It first fails at {wording.number(first['failure_s'])} s, with seed "
        f"{first['seed']}, because {_CAUSES[first['failure']]}."
    )


def _lack(parts: Components, outlook: Outlook, criteria: Criteria) -> str:
    supply = f"The sources give {outlook.supply_percent:.0f} % of the electrolyser's power"
    if parts.battery and outlook.endurance_s < 60 * criteria.endurance_minutes:
        return (
            f"{supply}, so the battery is empty in {_span(outlook.endurance_s)}, where it must "
            f"last {_span(60 * criteria.endurance_minutes)}."
        )
    if not outlook.is_supplied(criteria):
        return f"{supply}, where a pass needs {criteria.least_supply_percent:g} %."
    return f"It cannot go on, because {_CAUSES[failure.WEAK_SOURCE]}."


def _outlook(parts: Components, outlook: Outlook, criteria: Criteria) -> str:
    words = (
        f"The sources give {outlook.supply_percent:.0f} % of the electrolyser's "
        f"{_kilowatts(parts.load_kw)}"
    )
    if not outlook.is_supplied(criteria):
        words += f", where a pass needs {criteria.least_supply_percent:g} %"
    if not parts.battery:
        return f"{words}."
    change = "loses" if outlook.drift_kw < 0 else "gains"
    words += f". The battery {change} {_kilowatts(abs(outlook.drift_kw))} on average"
    if outlook.emptied_s < outlook.empty_s:
        words += f", and in its worst run is empty in {_span(outlook.emptied_s)}"
    elif isfinite(outlook.empty_s):
        words += f", and is empty in {_span(outlook.empty_s)}"
        if _span(outlook.worst_empty_s) != _span(outlook.empty_s):
            words += f" (in {_span(outlook.worst_empty_s)} at its worst run's rate)"
    elif isfinite(outlook.full_s):
        words += f", so it does not run out, and is full in {_span(outlook.full_s)}"
    if outlook.endurance_s < 60 * criteria.endurance_minutes:
        words += f", where it must last {_span(60 * criteria.endurance_minutes)}"
    return f"{words}."


def _kilowatts(power_kw: float) -> str:
    return wording.power(round(power_kw, 3) / 1000) if power_kw >= 0.001 else "0 kW"


def _span(seconds: float) -> str:
    unit_s, name = next((unit_s, name) for least_s, unit_s, name in _SPANS if seconds >= least_s)
    return f"{wording.number(float(f'{seconds / unit_s:.2g}'))} {name}"
