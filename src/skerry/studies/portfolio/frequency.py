"""The frequency after the trip of a set, a store or a feeder, in every step of one design.

Each kind of set and each store loses one unit in turn, and so does the grid its largest feeder.
What still runs gives its inertia, and answers by its droop as far as its headroom goes.
docs/frequency.md has more.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from skerry import wording
from skerry.artifacts.summary import Summary
from skerry.devices.many_trips import LONGEST_S, falls
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.operation import as_run
from skerry.studies.portfolio.operation_settings import Frequency
from skerry.studies.portfolio.system_settings import IslandSystem

_COLUMNS = ["weather_year", "lowest_nadir_hz", "highest_rocof_hz_per_s", "hours_past_limits"]
_COLUMNS += ["hours_past_nadir", "hours_past_rocof", "hours_without_inertia", "largest_trip_mw"]
_ROUNDING = 1e-9
_REMEDIES = {
    "set": "Raise reserve, or keep more sets on with minimum_running.",
    "store": "Give that store its number of units, or keep sets on with minimum_running.",
    "feeder": "Put less behind one breaker, with frequency.feeder_mw, or raise reserve.",
}
_CAUSES = list(_REMEDIES)


class _Machines(NamedTuple):
    """A kind of set or a store, by step. Its units share alike."""

    what: str
    units: Any
    output_mw: np.ndarray
    connected_mw: np.ndarray
    headroom_mw: np.ndarray
    inertia_s: float
    droop: float
    response_s: float

    @property
    def each_mw(self) -> np.ndarray:
        return np.asarray(self.output_mw / self.units)

    def less_one(self) -> "_Machines":
        left = 1 - 1 / self.units
        return self._replace(
            connected_mw=left * self.connected_mw, headroom_mw=left * self.headroom_mw
        )


def run_trips(
    profiles: xr.Dataset,
    system: IslandSystem,
    frequency: Frequency,
    replay: xr.Dataset | None = None,
) -> xr.Dataset:
    """By step, the worst of its trips."""
    island, design = as_run(Island(profiles, system), replay)
    years = [_year(island, design, hours, frequency) for hours in island.years.values()]
    fall, rate, trip_mw, kinetic_mws, cause = np.concatenate(years, axis=1)
    return xr.Dataset(
        {
            "nadir_hz": ("time", frequency.nominal_hz * (1 - fall), {"units": "Hz"}),
            "rocof_hz_per_s": ("time", frequency.nominal_hz * rate, {"units": "Hz/s"}),
            "trip_mw": ("time", trip_mw, {"units": "MW"}),
            "kinetic_energy_mws": ("time", kinetic_mws, {"units": "MW s"}),
            "cause": ("time", cause.astype("i1"), {"flag_meanings": " ".join(_CAUSES)}),
        },
        {name: profiles[name] for name in ("time", "weather_year")},
        {
            "limit_hz": frequency.limit_hz,
            "collapse_hz": frequency.collapse_hz,
            "nominal_hz": frequency.nominal_hz,
            "limit_hz_per_s": frequency.rocof_hz_per_s,
            "year_hours": island.year_hours,
            "data_labels": profiles.attrs["data_labels"],
        },
    )


def _year(island: Island, design: np.ndarray, hours: slice, frequency: Frequency) -> np.ndarray:
    """By step: the fall, its rate, the MW, the kinetic energy left, and which of `_CAUSES`."""
    flows = {key: one[:, 0] for key, one in island.hourly(design[None], hours).items()}
    damping_mw = frequency.load_damping * (island.demand_mw[hours] - flows["unserved"])
    machines = [*_sets(island, design, flows), *_stores(island, design, flows)]
    deadband = frequency.deadband_hz / frequency.nominal_hz
    deepest = 1 - frequency.collapse_hz / frequency.nominal_hz
    rounding = _ROUNDING * island.demand_mw.max()
    events = []
    for lost in (*machines, None):
        left = [one.less_one() if one is lost else one for one in machines]
        trip_mw = (
            _feeder_mw(island, design, hours, flows, frequency) if lost is None else lost.each_mw
        )
        trip_mw = trip_mw * (trip_mw > rounding)
        kinetic_mws = sum(one.inertia_s * one.connected_mw for one in left)
        droops = np.empty((len(trip_mw), len(left), 3))
        for number, one in enumerate(left):
            droops[:, number] = np.column_stack(
                np.broadcast_arrays(one.connected_mw / one.droop, one.headroom_mw, one.response_s)
            )
        found = falls(
            np.column_stack([trip_mw, kinetic_mws, damping_mw]), droops, deadband, deepest
        )
        cause = np.full(len(trip_mw), _CAUSES.index("feeder" if lost is None else lost.what))
        events.append([*found.T, trip_mw, kinetic_mws, cause])
    by_event = np.array(events)
    deepest_event = np.lexsort((by_event[:, 1], by_event[:, 0]), axis=0)[-1]
    worst = np.take_along_axis(by_event, deepest_event[None, None], axis=0)[0]
    worst[1] = by_event[:, 1].max(axis=0)
    return np.asarray(worst)


def _sets(island: Island, design: np.ndarray, flows: dict) -> Iterator[_Machines]:
    for name, kind in island.system.generators.items():
        running, output_mw = flows["running", name][1:], flows["output", name]
        connected_mw = running * island.sizes(design).sets[name].rating_mw
        headroom_mw = np.maximum(connected_mw - output_mw, 0)
        response = (kind.inertia_s, kind.droop, kind.response_s)
        yield _Machines(
            "set", np.maximum(running, 1), output_mw, connected_mw, headroom_mw, *response
        )


def _stores(island: Island, design: np.ndarray, flows: dict) -> Iterator[_Machines]:
    """Each can stop charging, and discharge what its energy sustains until sets have started."""
    for name, store in island.system.all_stores.items():
        capacity, charge_mw, discharge_mw = island.sizes(design).stores[name]
        charge, discharge, stored = (flows[way, name] for way in ("charge", "discharge", "stored"))
        usable = np.minimum(stored[:-1], stored[1:]) - store.minimum_share * capacity
        sustained = discharge + np.maximum(usable, 0) * store.way_out * 3600 / LONGEST_S
        can_discharge = store.responds_when_idle | (discharge > 0)
        rising = can_discharge * np.maximum(np.minimum(discharge_mw, sustained) - discharge, 0)
        connected_mw = np.where(can_discharge, discharge_mw, (charge > 0) * charge_mw)
        response = store.inertia_s, store.droop, store.response_s
        yield _Machines("store", store.units, discharge, connected_mw, charge + rising, *response)


def _feeder_mw(
    island: Island, design: np.ndarray, hours: slice, flows: dict, frequency: Frequency
) -> np.ndarray:
    """The cable's import, or one technology's output after its share of the curtailment."""
    output = island.factors[hours] * island.sizes(design).technologies_mw
    available = output.sum(axis=1)
    kept = np.maximum(available - flows["excess"], 0) / np.where(available > 0, available, 1)
    largest = (kept * output.max(axis=1, initial=0)).clip(max=frequency.feeder_mw)
    return np.asarray(np.maximum(largest, flows["import"]))


def add_frequency(summary: Summary, trips: xr.Dataset | None) -> pd.DataFrame:
    """Gives the table by weather year, and tells the summary of its worst year."""
    if trips is None:
        return pd.DataFrame(columns=_COLUMNS)
    limits, steps = trips.attrs, trips.to_dataframe()
    is_past = pd.DataFrame(
        {
            "hours_past_nadir": steps["nadir_hz"] < limits["limit_hz"],
            "hours_past_rocof": steps["rocof_hz_per_s"] > limits["limit_hz_per_s"],
            "hours_without_inertia": np.isinf(steps["rocof_hz_per_s"]),
        }
    )
    is_past["hours_past_limits"] = is_past.any(axis=1)
    by_year = steps.replace(np.inf, 0).groupby("weather_year")
    table = limits["year_hours"] * is_past.groupby(steps["weather_year"]).mean()
    table["lowest_nadir_hz"] = by_year["nadir_hz"].min()
    table["highest_rocof_hz_per_s"] = by_year["rocof_hz_per_s"].max()
    table["largest_trip_mw"] = by_year["trip_mw"].max()
    worst = table.max()
    worst["lowest_nadir_hz"] = table["lowest_nadir_hz"].min()
    summary.quantities |= worst.add_prefix("frequency.").to_dict()

    has_collapsed = worst["lowest_nadir_hz"] <= limits["collapse_hz"] + _ROUNDING
    outcome = "collapses" if has_collapsed else f"falls to {worst['lowest_nadir_hz']:.2f} Hz"
    if not worst["hours_without_inertia"]:
        outcome += f", at up to {wording.number(worst['highest_rocof_hz_per_s'])} Hz/s"
    past = f"{wording.number(worst['hours_past_limits'])} hours a year"
    summary.notes.insert(
        0, f"After the worst trip the frequency {outcome}, and {past} are past its limits."
    )
    if worst["hours_past_limits"]:
        causes = steps.loc[is_past["hours_past_limits"], "cause"].value_counts(normalize=True)
        cause = _CAUSES[causes.index[0]]
        summary.warnings.append(
            f"In {past}, a trip takes the frequency under {limits['limit_hz']:g} Hz or changes it "
            f"faster than {limits['limit_hz_per_s']:g} Hz/s. A {cause}'s trip is the worst in "
            f"{100 * causes.iloc[0]:.0f} % of them. {_REMEDIES[cause]}"
        )
    if hours := worst["hours_without_inertia"]:
        summary.warnings.append(
            f"In {wording.number(hours)} hours a year a trip leaves no inertia at all, and they "
            "count as a collapse. If a battery's inverter forms the grid, give it its inertia_s."
        )
    return table.reset_index()[_COLUMNS]
