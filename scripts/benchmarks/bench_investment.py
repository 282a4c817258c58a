"""The search and the bound against PyPSA with HiGHS, which sizes Ouessant exactly under four caps.

PyPSA is in the extra `bench`. The series are Ouessant's where SKERRY_MIRROR has them, and else
synthetic. Run on its own, this file prints how far from PyPSA's optimum the search ends, beside
pymoo's stock NSGA-II.
"""

import logging
import tempfile
import warnings
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from bench_operation import CASE, OPERATED, hours_of_the_case
from measure import Benchmark, Work, alone, measure

from skerry.jobs.execute import run_in_memory
from skerry.runs.plan import Run
from skerry.settings import overridden

CAPS_KT = [None, 0.5, 0.25, 0.1]
BOUND_CAP_KT = 0.25
T_PER_MWH = 2.4 * 3.6 * 74.1 / 1000
SHORT = {"population": 60, "generations": 40, "seeds": 1}
STUDY = {
    "kind": "portfolio",
    "demand": "site.demand_kw",
    "technologies": {
        "pv": {
            "kind": "solar",
            "output": "site.pv_cf",
            "capacity_mw": [0, 10],
            "cost": {"per_kw": 1200, "upkeep_per_kw_year": 20},
        },
        "wind": {
            "kind": "wind",
            "output": "site.wind_cf",
            "capacity_mw": [0, 5],
            "cost": {"per_kw": 3500, "upkeep_per_kw_year": 100},
        },
    },
    "battery": {
        "capacity_mwh": [0, 30],
        "cost": {"per_kwh": 350, "lifetime_years": 15, "upkeep_percent": 100 / 35},
    },
    "plant": {
        "rating_mw": 1.8,
        "efficiency": 1 / 2.4,
        "fuel_price_per_mwh": 100,
        "cost": {"per_kw": 400},
    },
    "objectives": ["co2_kt", "annual_cost_million"],
    "co2_steps_kt": CAPS_KT[1:],
    "search": SHORT,
}
FRONT_ALONE = {"alternatives.count": 0, "validation.folds": 0, "monte_carlo.samples": 2}
"""Without the analyses that PyPSA's four solves have no part in."""
WHOLE = {
    "plant": None,
    "battery": None,
    "generators": OPERATED["generators"],
    "stores": OPERATED["stores"],
    "stores.battery": {"capacity_mwh": [0, 30], "fade_percent_year": 2},
    "stores.lake": {"capacity_mwh": [0, 100], "cost": {"per_kwh": 60, "per_kw": 1500}},
    "generators.diesel.rating_mw": 0.9,
    "reserve": OPERATED["reserve"],
    "demand_growth": 0.015,
    "technologies.pv.fade_percent_year": 0.5,
    "objectives": ["co2_kt", "net_present_cost_million"],
    "co2_steps_kt": None,
    "futures": {
        "fuel_price_factor": [0.7, 1.6],
        "demand_growth": [0.005, 0.025],
        "cost_factor": {"pv": [0.8, 1.2], "wind": [0.9, 1.3], "battery": [0.6, 1.2]},
        "resource_factor": {"pv": [0.95, 1.03], "wind": [0.9, 1.05]},
    },
}


def config_of(changes: dict[str, Any], years: int = 1) -> dict[str, Any]:
    """Further years are synthetic: the first one's wind and sun, each moved by some days."""
    import pandas as pd

    year, rng = hours_of_the_case(), np.random.default_rng(0)
    times = pd.date_range("2001", str(2001 + years), freq="h", inclusive="left", name="time_utc")
    table = pd.DataFrame(index=times)
    for name, values in year.items():
        shifts = np.r_[0, rng.integers(-15, 16, years - 1)] * 24 * (name != "demand_kw")
        table[name] = values.to_numpy()[
            (24 * (times.day_of_year - 1) + times.hour + shifts[times.year - 2001]) % 8760
        ]
    table.to_csv(path := Path(tempfile.mkdtemp()) / "site.csv")
    columns = {"demand_kw": {"units": "kW"}, "pv_cf": {"units": "1"}, "wind_cf": {"units": "1"}}
    inputs = {"site": {"file": str(path), "columns": columns}}
    return {"run": "r", "inputs": inputs, "studies": {"s": overridden(STUDY, changes)}}


def results_of(config: dict[str, Any]) -> dict[str, Any]:
    job = Run(config).studies["s"].outcome.results
    made = run_in_memory([job])
    return {name: made[output.path] for name, output in job.outputs.items()}


def least_under_each_cap(config: dict[str, Any]) -> np.ndarray:
    """On the front of a study, which is run but for its figures."""
    designs = results_of(config)["front"].query("approach == 'robust'")
    under = (designs[designs["co2_kt"] <= (cap or np.inf)] for cap in CAPS_KT)
    return np.array([one["annual_cost_million"].min() for one in under])


def front(size: int) -> Work:
    return partial(least_under_each_cap, config_of(FRONT_ALONE, size))


def bound(size: int) -> Work:
    changes = {"bound": True, "co2_steps_kt": [], "co2_cap_kt": BOUND_CAP_KT}
    config = config_of(FRONT_ALONE | changes, size)
    return lambda: [results_of(config)["summary"]["quantities"]["bound.annual_cost_million"]]


def in_pypsa(caps_kt: list[float | None], _: int) -> Work:
    import pypsa

    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", FutureWarning)
    hours = hours_of_the_case().reset_index(drop=True)

    def annuity(years: int) -> float:
        return 0.05 / (1 - 1.05**-years)

    def least_cost(cap_kt: float | None) -> float:
        network = pypsa.Network(snapshots=hours.index)
        network.add("Bus", "island")
        network.add("Carrier", "diesel", co2_emissions=T_PER_MWH)
        network.add("Load", "demand", bus="island", p_set=hours["demand_kw"] / 1000)
        network.add(
            "Generator", "diesel", bus="island", carrier="diesel", p_nom=1.8, marginal_cost=240
        )
        sized = {"bus": "island", "p_nom_extendable": True}
        for name, per_kw, upkeep, most_mw in (("pv", 1200, 20, 10), ("wind", 3500, 100, 5)):
            yearly = 1000 * (per_kw * annuity(25) + upkeep)
            network.add(
                "Generator",
                name,
                p_max_pu=hours[f"{name}_cf"],
                capital_cost=yearly,
                p_nom_max=most_mw,
                **sized,
            )
        battery = {
            "efficiency_store": 0.95,
            "efficiency_dispatch": 0.95,
            "cyclic_state_of_charge": True,
        }
        yearly = 1000 * (350 * annuity(15) + 10)
        network.add(
            "StorageUnit",
            "battery",
            max_hours=1,
            capital_cost=yearly,
            p_nom_max=30,
            **battery,
            **sized,
        )
        if cap_kt:
            limit = {"carrier_attribute": "co2_emissions", "sense": "<=", "constant": 1000 * cap_kt}
            network.add("GlobalConstraint", "co2", **limit)
        quiet = {"log_to_console": False, "progress": False}
        network.optimize(solver_name="highs", solver_options={"threads": 1}, **quiet)
        return (network.objective + 400 * 1800 * annuity(25)) / 1e6

    return lambda: [least_cost(cap) for cap in caps_kt]


def whole_study(size: int) -> Work:
    config = config_of(WHOLE, 20 * size)
    return lambda: [results_of(config)["summary"]["quantities"]["robust.net_present_cost_million"]]


BENCHMARKS = [
    Benchmark(
        "portfolio",
        f"the cheapest design of {CASE} under four caps on CO2, by search",
        "PyPSA",
        front,
        partial(in_pypsa, CAPS_KT),
        tolerance=3e-3,
        target=10,
        grows="years",
    ),
    Benchmark(
        "portfolio",
        f"a study of {CASE} under one cap, with its proven bound",
        "PyPSA",
        bound,
        partial(in_pypsa, [BOUND_CAP_KT]),
        tolerance=1e-4,
        grows="years",
    ),
    alone("portfolio", "a whole study of 20 weather years", whole_study, grows=None, slow=True),
]

if __name__ == "__main__":
    exact = measure(partial(in_pypsa, CAPS_KT), 1)
    print(
        f"PyPSA: {exact.seconds:.3g} s and {exact.peak_mb:.0f} MB for {exact.numbers}", flush=True
    )
    for what, changes in {
        "stock NSGA-II": {"search.algorithm": "nsga2", "search.polish": False},
        "with differential evolution": {"search.polish": False},
        "and polished": {},
    }.items():
        gaps = []
        for seed in range(10):
            config = config_of(changes | FRONT_ALONE) | {"seed": seed}
            gaps.append(100 * (least_under_each_cap(config) / exact.numbers - 1))
        print(
            f"{what}: mean gaps {np.mean(gaps, axis=0).round(3)} %, worst {np.max(gaps):.3f} %",
            flush=True,
        )
