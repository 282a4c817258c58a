"""Shards of the Monte Carlo analysis and of the year, and their audit by the full model."""

import logging
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.errors import SolveError
from skerry.jobs.streams import Stream
from skerry.studies.hub.accounts import accounts_of, as_rows, day_names, day_of, rows_of, units_of
from skerry.studies.hub.check import stored_mwh
from skerry.studies.hub.equipment import Equipment
from skerry.studies.hub.fast import FastModel
from skerry.studies.hub.forecast_errors import cases_of, sampled_day
from skerry.studies.hub.full import FullModel
from skerry.studies.hub.settings import Errors
from skerry.studies.hub.system import Day, Dispatch, Hub

MAX_ERROR_PERCENT = 0.02
_LOGGED_EVERY = 10
_SLIGHT_REVENUE = 0.01
"""As a share of a day at full output. The error of a day that earns less is set against this."""
MODELS: dict[str, Any] = {"fast": FastModel, "full": FullModel}
_Sampler = Callable[[int, str], tuple[Day, np.ndarray]]


def solved_days(
    model: Any, days: Iterable[tuple[dict[str, Any], Day, Any]], with_flows: bool = False
) -> xr.Dataset:
    """A row for every day, `with_flows` also by step. One that cannot be solved fails the job."""
    rows, reports, flows = [], [], []
    for labels, day, paid in days:
        dispatch = model.dispatch(day)
        rows.append(labels | accounts_of(model.hub, day, dispatch, paid))
        reports.append(model.report)
        if with_flows:
            flows.append(_flows(model.hub, day, dispatch))
        if len(rows) % _LOGGED_EVERY == 0:
            logging.getLogger("skerry").info("%d days are solved", len(rows))
    solved = as_rows(rows, reports, model.hub.currency)
    for name in flows[0] if flows else ():
        values = np.concatenate([one[name] for one in flows], dtype=np.float32)
        units = f"{model.hub.currency}/MWh" if name == "price_per_mwh" else units_of(name)
        solved[name] = ("step", "market")[: values.ndim], values, {"units": units}
    if flows:
        counts = [len(one["stored_mwh"]) for one in flows]
        solved.coords["day_of_step"] = "step", solved["day"].to_numpy().repeat(counts)
    return solved


def _flows(hub: Hub, day: Day, dispatch: Dispatch) -> dict[str, np.ndarray]:
    """Of the island as a whole, for the report's time explorer."""
    kept = ("export_mw", "charge_mw", "discharge_mw", "electrolyser_mw")
    return {name: dispatch[name] for name in kept} | {
        "available_mw": day.available_mw.sum(axis=1),
        "stored_mwh": stored_mwh(hub, day, dispatch),
        "price_per_mwh": day.price_per_mwh,
    }


def every_so_many(names: list[str], every_days: int) -> list[str]:
    return names[min(every_days, len(names)) // 2 :: every_days]


def _sampler(
    hub: Hub, days: xr.Dataset, dispatch: xr.Dataset, errors: Errors, stream: Stream
) -> _Sampler:
    focus = dispatch.attrs["focus"]
    planned = dispatch["export_mw"].to_numpy()[dispatch["day"].to_numpy() == focus]
    return partial(sampled_day, hub, day_of(hub, days, focus), planned, errors, stream)


def dispatch_samples(
    network: xr.Dataset,
    days: xr.Dataset,
    dispatch: xr.Dataset,
    equipment: Equipment,
    errors: Errors,
    model: str,
    samples: tuple[int, int],
    stream: Stream,
) -> xr.Dataset:
    hub = Hub(network, equipment)
    draw = _sampler(hub, days, dispatch, errors, stream)
    wanted = ((case, sample) for case in cases_of(errors) for sample in range(*samples))
    drawn = (({"case": case, "sample": n}, *draw(n, case)) for case, n in wanted)
    return solved_days(MODELS[model](hub), drawn)


def dispatch_year(
    network: xr.Dataset,
    series: xr.Dataset,
    equipment: Equipment,
    model: str,
    every_days: int,
    shard: tuple[int, int],
) -> xr.Dataset:
    """`shard` is this one's number, and how many there are."""
    hub, names = Hub(network, equipment), day_names(series)
    seasons = dict(zip(series["day"].values, series["season"].values, strict=True))
    names = every_so_many(names, every_days)[shard[0] :: shard[1]]
    days = (({"day": n, "season": str(seasons[n])}, day_of(hub, series, n), None) for n in names)
    return solved_days(MODELS[model](hub), days, with_flows=True)


def audit(
    network: xr.Dataset,
    equipment: Equipment,
    count: int,
    risk: dict[str, Any],
    year: dict[str, Any],
    errors: Errors,
    stream: Stream,
) -> pd.DataFrame:
    """Solves a few of the fast model's days with the full one, and fails if they disagree."""
    hub = Hub(network, equipment)
    checked: list[tuple[Day, np.ndarray | None, Any]] = []
    if risk:
        draw = _sampler(hub, risk["days"], risk["dispatch"], errors, stream)
        samples = rows_of(risk["shards"]).set_index(["case", "sample"])
        cases, size = list(cases_of(errors)), len(samples) // len(cases_of(errors))
        # The cases with both errors come first, and the one that is most unlike the others.
        cases = list(dict.fromkeys(["combined", cases[-1], *cases]))
        for case, n in dict.fromkeys((cases[k % len(cases)], k % size) for k in range(count)):
            checked.append((*draw(n, case), samples.loc[case, n]))
    if year:
        days = rows_of(year["shards"]).set_index("day").sort_index()
        by_wind = days["available_mwh"].sort_values(kind="stable").index
        # Full feeders test the fast model most, and curtailment and calm come next.
        names = [by_wind[-1], days["curtailed_mwh"].idxmax(), by_wind[0]]
        names += list(by_wind[np.linspace(len(days) - 1, 0, count, False)[::-1].astype(int)])
        for name in list(dict.fromkeys(names))[:count]:
            checked.append((day_of(hub, year["series"], name), None, days.loc[name]))
    model, rows = FullModel(hub), []
    for day, paid, quick in checked:
        exact = accounts_of(hub, day, model.dispatch(day), paid)
        # Trade is judged by its balance, and its error set against the larger of its two sides.
        fast, full = (
            one["revenue_million"] - hub.may_import * one["purchases_million"]
            for one in (quick, exact)
        )
        most = (
            hub.turbines["turbine_mw"].sum() * day.hours * abs(day.price_per_mwh).max(axis=1).sum()
        )
        turnover = max(
            abs(exact["revenue_million"]), hub.may_import * abs(exact["purchases_million"])
        )
        error = 100 * abs(fast - full) / max(turnover, _SLIGHT_REVENUE * most / 1e6, 1e-6)
        if not error < MAX_ERROR_PERCENT:
            raise SolveError(
                f"{day.called} earns {1e6 * fast:,.0f} {hub.currency} in the fast model and "
                f"{1e6 * full:,.0f} in the full one, "
                f"{error:.3f} % apart (allowed: {MAX_ERROR_PERCENT} %). "
                "Set sample_model to full for this network."
            )
        rows.append((day.called, fast, full, error))
    return pd.DataFrame(rows, columns=["solved", "fast_million", "full_million", "error_percent"])
