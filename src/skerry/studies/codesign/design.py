"""Solving for one farm's design on its tree."""

import numpy as np
import xarray as xr

from skerry.studies.codesign.branches import solve_by_branch
from skerry.studies.codesign.check import check_solution, revenue_kusd
from skerry.studies.codesign.curtailment import Solved, solve_without_waste, worth_kusd
from skerry.studies.codesign.system import REVENUES, Scenarios, System, scenarios_of
from skerry.studies.codesign.terms import DesignSolver, Site, Terms

_BY_INTERVAL = ("wind", "trade", "charge", "discharge", "wind_gain", "battery_gain")
_LAYOUT = {
    "battery_mw": ((), "MW"),
    "cable_mw": ((), "MW"),
    "bid": (("branch", "period"), "MW"),
    "available": (("leaf", "period"), "MW"),
    **dict.fromkeys(_BY_INTERVAL, (("leaf", "interval"), "MW")),
    "stored": (("leaf", "interval"), "MWh"),
    "revenue": (("source", "leaf"), "kUSD/day"),
    "probability": (("leaf",), "1"),
    "parent": (("leaf",), "1"),
}


def design_farm(tree: xr.Dataset, site: Site, terms: Terms, solver: DesignSolver) -> xr.Dataset:
    """The optimal sizes, bids and operation, with each leaf's revenue."""
    return optimise(System(site, terms), scenarios_of(tree, site.rating_mw), solver)


def optimise(system: System, scenarios: Scenarios, solver: DesignSolver) -> xr.Dataset:
    def solve(scenarios: Scenarios) -> Solved:
        if solver.method == "decomposition":
            return solve_by_branch(system, scenarios, solver)
        from skerry.studies.codesign.model import solve_in_full  # Pyomo is slow to import.

        return solve_in_full(system, scenarios, solver)

    solution, report = solve_without_waste(solve, system, scenarios)
    arrays: dict[str, np.ndarray] = solution | {
        # Rounding in the solve must not show in a size that was given.
        "battery_mw": np.clip(solution["battery_mw"], *system.battery_mw),
        "cable_mw": np.clip(solution["cable_mw"], *system.cable_mw),
        "revenue": revenue_kusd(system, scenarios, solution),
        "available": scenarios.available_mw,
        "probability": scenarios.probability,
        "parent": scenarios.parent,
    }
    design = xr.Dataset(
        {name: (dims, arrays[name], {"units": units}) for name, (dims, units) in _LAYOUT.items()},
        {"source": list(REVENUES)},
    )
    battery_musd = system.battery_usd_per_mw * float(solution["battery_mw"]) / 1e6
    cable_musd = system.cable_usd_per_mw * float(solution["cable_mw"]) / 1e6
    investment_musd = battery_musd + cable_musd + system.fixed_usd / 1e6
    promised = float(arrays["revenue"].sum(axis=0) @ scenarios.probability)
    return design.assign_attrs(
        report,
        max_residual=check_solution(system, scenarios, solution, "The design"),
        objective_kusd_per_day=worth_kusd(system, scenarios, solution),
        promised_kusd_per_day=promised,
        net_value_musd=system.annuity_days * promised / 1000 - investment_musd,
        rating_mw=system.rating_mw,
        discount_rate=system.discount_rate,
        annuity_days=system.annuity_days,
        battery_cost_musd=battery_musd,
        cable_cost_musd=cable_musd,
        laying_cost_musd=system.laying_usd / 1e6,
        investment_musd=investment_musd,
    )
