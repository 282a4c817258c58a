"""`bidding`'s optimised dispatch against PyPSA's rolling horizon, for a farm with a battery.

PyPSA, of the extra `bench`, has no bids. So both get the true prices, deviations cost nothing, and
the battery may charge from the grid: then the wind's forecast plays no part. PyPSA plans once a
day for 48 hours, and Skerry every three hours. The series are synthetic.
"""

import logging
import warnings
from typing import Any

import numpy as np
from measure import Benchmark, Work

from skerry.components.offshore_system import OffshoreSystem
from skerry.jobs.execute import arguments_in_memory, run_in_memory
from skerry.runs.plan import Run
from skerry.studies.bidding.optimised import Operator
from skerry.studies.bidding.plan import RUN
from skerry.studies.bidding.settlement import settle

FARM_MW, BATTERY_MW, HOURS, EFFICIENCY = 1000, 200, 4, 0.92
BLOCK_DAYS, BLOCKS = 30, 3
WIND = {"speed": "wind", "turbine": "IEA_Reference_15MW_240", "hub_height_m": 150}
PLANT = {
    "farms": {"Bank": WIND | {"rating_mw": FARM_MW}},
    "landings": {"Shore": {}},
    "cables": {"export": {"between": ["Bank", "Shore"], "length_km": 100, "rating_mw": 1200}},
    "cable": {"resistance_ohm_per_km": 0},
    "batteries_mw": {"Shore": BATTERY_MW},
    "battery": {
        "duration_hours": HOURS,
        "efficiency": EFFICIENCY,
        "daily_mwh_per_mw": None,
        "grid_charging": True,
    },
    "market": {
        "day_ahead_price": "prices.day_ahead",
        "real_time_price": "prices.day_ahead",
        "real_time_step_minutes": 60,
    },
}


def _arguments(size: int) -> dict[str, Any]:
    years = BLOCK_DAYS * BLOCKS * size // 365 + 2
    inputs = {
        "wind": {"synthetic": {"kind": "wind", "height_m": 150, "years": years}},
        "prices": {"synthetic": {"kind": "prices", "years": years}},
    }
    study = {"kind": "bidding", "dispatch": "optimised", "designs": {"own": {"plant": PLANT}}}
    run = Run({"run": "bench", "inputs": inputs, "studies": {"year": study}})
    (job,) = (job for job in run.graph if job.step is RUN)
    return arguments_in_memory(job, run_in_memory(job.upstream))


def _by_block(revenue: np.ndarray, blocks: int) -> np.ndarray:
    """Of hourly or daily revenue."""
    return revenue.reshape(blocks, -1).sum(axis=1)


def in_skerry(size: int) -> Work:
    given, count = _arguments(size), BLOCKS * size
    plant, days = OffshoreSystem.stored_in(given["design"]), given["days"]
    forecasts = given["forecasts"].sel(strategy="perfect").isel(day=slice(count * BLOCK_DAYS))
    rules = given["rules"], given["gate_closure_hour"], given["solver"]

    def work() -> np.ndarray:
        done = Operator(plant, None, days, *rules).trade(forecasts)
        revenue = settle(plant, days.sel(day=forecasts["day"]), done)["revenue"]
        return _by_block(revenue.sum("source").to_numpy(), count)

    return work


def in_pypsa(size: int) -> Work:
    """The first block alone."""
    import pypsa

    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", FutureWarning)
    given = _arguments(size)
    days = given["days"].sel(day=given["forecasts"]["day"][:BLOCK_DAYS])
    price, wind = (days[name].values.ravel() for name in ("day_ahead_price", "capacity_factor"))

    def work() -> np.ndarray:
        network = pypsa.Network(snapshots=range(len(price)))
        network.add("Bus", "shore")
        network.add("Generator", "wind", bus="shore", p_nom=FARM_MW, p_max_pu=wind)
        network.add(
            "Generator", "market", bus="shore", p_nom=2 * FARM_MW, p_min_pu=-1, marginal_cost=price
        )
        network.add(
            "StorageUnit",
            "battery",
            bus="shore",
            p_nom=BATTERY_MW,
            max_hours=HOURS,
            efficiency_store=EFFICIENCY,
            efficiency_dispatch=EFFICIENCY,
            state_of_charge_initial=BATTERY_MW * HOURS / 2,
        )
        network.optimize.optimize_with_rolling_horizon(
            horizon=48, overlap=24, io_api="direct", log_to_console=False
        )
        return _by_block(-price * network.generators_t.p["market"].to_numpy(), 1)

    return work


BENCHMARKS = [
    Benchmark(
        "bidding",
        f"{BLOCK_DAYS * BLOCKS} days of a farm and its battery on a rolling horizon",
        "PyPSA",
        in_skerry,
        in_pypsa,
        share=1 / BLOCKS,
        tolerance=5e-3,
        target=10,
        grows="days",
    )
]
