"""Replaying a design on days that its tree does not hold.

Once a day's day-ahead prices are known, the farm bids as the tree does on the nearest branch.
It then runs the day as well as it can. The battery must end each day as it began, and what the
wind cannot deliver of the bid may be bought back at the real-time price.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyomo.environ as pyo
import xarray as xr

from skerry.jobs.streams import Stream
from skerry.scenarios.density import DayDensity
from skerry.solve.linear import LinearSolver
from skerry.solve.settings import LinearSolverSettings
from skerry.studies.codesign.check import check_solution, revenue_kusd
from skerry.studies.codesign.model import DATA, Model, build_model, by_index, solution_of
from skerry.studies.codesign.settings import Site, Terms
from skerry.studies.codesign.system import REVENUES, Scenarios, System, mean_by_branch, scenarios_of


def replay_samples(
    days: xr.Dataset,
    tree: xr.Dataset,
    design: xr.Dataset,
    site: Site,
    terms: Terms,
    solver: LinearSolverSettings,
    bandwidth: float | None,
    samples: tuple[int, int],
    stream: Stream,
) -> xr.Dataset:
    """One shard of the Monte Carlo replay."""
    paths = DayDensity(days, bandwidth).sample_each(map(stream.generator, range(*samples)))
    replay = replay_days(paths, tree, design, System(site, terms), solver)
    return replay.assign_coords(sample=list(range(*samples)))


def replay_days(
    paths: xr.Dataset,
    tree: xr.Dataset,
    design: xr.Dataset,
    system: System,
    settings: LinearSolverSettings,
) -> xr.Dataset:
    """The revenue of each day along `path`. One model is built, and re-solved warm."""
    revenues, residuals, reports, solver = [], [], [], None
    for day, bid in days_with_bids(paths, tree, design, system):
        if solver is None:
            model = operating_model(system, day, design)
            solver = LinearSolver(model, settings, "simplex")
        set_day(model, day, bid)
        reports.append(solver.solve("A replayed day"))
        solution = solution_of(model, day)
        residuals.append(check_solution(system, day, solution, "A replayed day"))
        revenues.append(revenue_kusd(system, day, solution)[:, 0])
    return xr.Dataset(
        {"revenue": (("sample", "source"), np.array(revenues), {"units": "kUSD/day"})},
        {"source": list(REVENUES)},
        {**max(reports, key=lambda report: report["solver_gap"]), "max_residual": max(residuals)},
    )


def days_with_bids(
    paths: xr.Dataset, tree: xr.Dataset, design: xr.Dataset, system: System
) -> Iterator[tuple[Scenarios, np.ndarray]]:
    """Each day as a tree of one leaf, with the bid that the farm is bound to."""
    count, nodes = paths.sizes["path"], tree["day_ahead_price"].to_numpy()
    prices = paths["day_ahead_price"].to_numpy()
    nearest = np.array([((nodes - price) ** 2).sum(axis=1).argmin() for price in prices])
    bids = design["bid"].to_numpy()[nearest]
    fan = paths.assign(parent=("path", np.arange(count)), probability=("path", np.ones(count)))
    days = scenarios_of(fan, system.rating_mw, mean_by_branch(tree, "capacity_factor")[nearest])
    shortfall = _firm_mw(system, design, days.available_mw) - bids
    days = replace(days, least_trade_mw=np.minimum(days.least_trade_mw, shortfall))
    for n in range(count):
        data = {name: getattr(days, name)[n : n + 1] for name in DATA}
        yield Scenarios(np.ones(1), np.zeros(1, dtype=int), **data), bids[n : n + 1]


def _firm_mw(system: System, design: xr.Dataset, available_mw: np.ndarray) -> np.ndarray:
    """What can be landed with the battery at rest and no more reserve than is required."""
    battery_gain = float(design["battery_mw"]) * min(
        system.battery_gain[1], 1 / max(system.up, system.down)
    )
    wind_gain = np.maximum(
        system.wind_gain[0] * available_mw, system.joint_gain * available_mw - battery_gain
    )
    wind = np.minimum(available_mw, float(design["cable_mw"]) / system.cable.margin)
    wind = wind - system.up * wind_gain
    return wind - system.loss_per_mw * wind**2


def operating_model(system: System, day: Scenarios, design: xr.Dataset) -> Model:
    """The design model with its first two stages decided."""
    model = build_model(system, day, mutable=True)
    for size in ("battery_mw", "cable_mw"):
        model.component(size).bounds = (float(design[size]),) * 2
    model.bid_made = pyo.Param(model.bids, initialize=0.0, mutable=True)
    for index, bid in model.bid.items():
        bid.bounds = (model.bid_made[index],) * 2
    return model


def set_day(model: Model, day: Scenarios, bid: np.ndarray) -> None:
    for name in DATA:
        model.component(name).store_values(by_index(getattr(day, name)), check=False)
    model.bid_made.store_values(by_index(bid), check=False)
