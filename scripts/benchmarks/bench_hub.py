"""Princess Elisabeth's 160 turbines on synthetic series: the fast model against the full one."""

from collections.abc import Callable
from functools import partial

import numpy as np
from demo import arguments_of
from measure import Benchmark, Work

from skerry.jobs.streams import Stream
from skerry.studies.hub.accounts import accounts_of, day_names, day_of
from skerry.studies.hub.fast import FastModel
from skerry.studies.hub.forecast_errors import sampled_day
from skerry.studies.hub.full import FullModel
from skerry.studies.hub.plan import YEAR
from skerry.studies.hub.settings import Errors
from skerry.studies.hub.system import Day, Hub

FAST_DAYS, FULL_DAYS = 10, 2
STUDY = {
    "kind": "hub",
    "network": {"shipped": "princess_elisabeth"},
    "wind": {
        "speed": "sea_wind",
        "turbine": "IEA_Reference_15MW_240",
        "rotor_diameter_m": 240,
        "hub_height_m": 150,
    },
    "prices": {"BE": "prices.day_ahead", "GB": "far_prices.day_ahead", "DK": "prices.real_time"},
    "eur_per": {"USD": 0.9},
    "battery": {"power_mw": 1155, "energy_mwh": 3500},
    "electrolyser": {"power_mw": 150, "quota_kg": 43448},
    "step_minutes": 60,
    "risk": None,
    "year": {},
}
Days = Callable[[int], tuple[Hub, list[Day]]]


def days_of_a_year(count: int) -> tuple[Hub, list[Day]]:
    """The same first days, whatever their number."""
    given = arguments_of(YEAR, {"studies.benchmark": STUDY})
    hub = Hub(given["network"], given["equipment"])
    names = np.random.default_rng(1).permutation(day_names(given["series"]))[:count]
    return hub, [day_of(hub, given["series"], name) for name in names]


def samples_of_a_day(count: int) -> tuple[Hub, list[Day]]:
    hub, (day,) = days_of_a_year(1)
    draw = partial(sampled_day, hub, day, np.empty(0), Errors(), Stream(seed=1, name="benchmark"))
    return hub, [draw(sample, "combined")[0] for sample in range(count)]


def _revenues(model: FullModel | FastModel, days: list[Day]) -> list[float]:
    return [accounts_of(model.hub, day, model.dispatch(day))["revenue_million"] for day in days]


def built_once(kind: type[FullModel | FastModel], days_of: Days, count: int, size: int) -> Work:
    """A first dispatch, which is not timed, builds the model."""
    hub, (first, *days) = days_of(count * size + 1)
    model = kind(hub)
    model.dispatch(first)
    return lambda: _revenues(model, days)


BENCHMARKS = [
    Benchmark(
        "hub",
        f"the fast model on {FAST_DAYS} {what} by the hour, with 160 turbines",
        "the full model, built once",
        partial(built_once, FastModel, days_of, FAST_DAYS),
        partial(built_once, FullModel, days_of, FULL_DAYS),
        share=FULL_DAYS / FAST_DAYS,
        tolerance=2e-4,
        grows="days",
    )
    for what, days_of in (("days of a year", days_of_a_year), ("sampled days", samples_of_a_day))
]
