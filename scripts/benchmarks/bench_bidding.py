"""A season of a meshed grid by the quarter-hour, against a new model at each step."""

from functools import partial

from demo import arguments_of
from measure import Benchmark, Work
from rebuilding import RebuildingTrader

from skerry.components.offshore_system import OffshoreSystem
from skerry.studies.bidding.plan import RUN
from skerry.studies.bidding.settlement import settle
from skerry.studies.bidding.trading import Trader, _as_run, trade

DAYS, REBUILT_DAYS = 90, 10


def season(kind: type[Trader], size: int) -> Work:
    """The demo's mesh, with its batteries, under the forecast. The result is each day's revenue."""
    changes = {
        f"inputs.{name}.synthetic.years": DAYS * size // 365 + 2
        for name in ("pacific_wind", "prices", "northern_prices")
    }
    changes |= {
        "studies.daily_bidding.designs.radial": {
            "study": "offshore_grid",
            "changes": {"market": {"real_time_step_minutes": 15}},
        },
        "studies.offshore_grid.data_year": 2001,
        "studies.offshore_grid.chosen_on": "tree",  # Which makes the set-up quick.
        "studies.daily_bidding.designs.radial.changes.data_year": None,
        "studies.daily_bidding.first_day": None,
        "studies.daily_bidding.last_day": None,
        "studies.daily_bidding.surplus": "curtail",
    }
    given = arguments_of(RUN, changes)
    plant = _as_run(OffshoreSystem.stored_in(given["design"]), given["rules"], None)
    days = given["days"].sel(landing=plant.grid.landings)
    forecasts = given["forecasts"].sel(landing=plant.grid.landings, strategy="forecast")
    forecasts = forecasts.isel(day=slice(DAYS * size if kind is Trader else REBUILT_DAYS))

    def work() -> object:
        trader = kind(plant, {**days.sizes, **forecasts.sizes}, given["rules"], given["solver"])
        done = trade(trader, days, forecasts, given["gate_closure_hour"])
        return settle(plant, days.sel(day=forecasts["day"]), done)["revenue"].sum("source")

    return work


BENCHMARKS = [
    Benchmark(
        "bidding",
        f"{DAYS} days of five meshed farms with batteries, by the quarter-hour",
        "a new model at each step",
        partial(season, Trader),
        partial(season, RebuildingTrader),
        share=REBUILT_DAYS / DAYS,
        tolerance=1e-4,
        target=10,
        grows="days",
    )
]
